// A candidate flips up to two columns of the re-encoded word. Its cost, up to a constant, is the
// price of those flips and the channel's magnitudes at the rows where it disagrees with the channel.
import * as code from './code';
import { gather } from './gather';
import {
  COLUMN_POSITIONS,
  COLUMN_POSTERIORS,
  columnPosition,
  columnStart,
  columnWord,
  ROOM,
  ROW_POSITIONS,
  rowPosition,
  signsAt,
  TABLEAU,
} from './tableau';

/** LLRs in the tableau's order; zero in its padding. */
const ROW_CHANNEL = memory.data(ROOM, 64);
const COLUMN_CHANNEL = memory.data(ROOM, 64);
/** The magnitudes of `ROW_CHANNEL`. */
export const ROW_COSTS = memory.data(ROOM, 64);
/** What flipping a column adds, plus `PRICE_BIAS`: it gains where the posterior overrules the channel. */
export const PRICES = memory.data(ROOM, 64);
export const PRICE_BIAS = 127;
/** A bit for each row at which the re-encoded word disagrees with the channel. */
export const DISAGREEMENT = memory.data(ROOM / 8, 64);

export const NO_COLUMN = -1;

/** One plane's sum over the columns that are 1 in the hard decision, still spread over 16 lanes. */
// @inline
function planeSum(at: u32, a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.xor(
    v128.xor(v128.and(v128.load(at, TABLEAU), a), v128.and(v128.load(at, TABLEAU + 16), b)),
    v128.xor(v128.and(v128.load(at, TABLEAU + 32), c), v128.and(v128.load(at, TABLEAU + 48), d)),
  );
}

/** Two planes' sums, interleaved by bytes and folded to one vector. */
// @inline
function foldTwo(at: u32, a: v128, b: v128, c: v128, d: v128): v128 {
  const x = planeSum(at, a, b, c, d);
  const y = planeSum(at + 64, a, b, c, d);
  return v128.xor(
    i8x16.shuffle(x, y, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23),
    i8x16.shuffle(x, y, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31),
  );
}

// @inline
function foldFour(at: u32, a: v128, b: v128, c: v128, d: v128): v128 {
  const x = foldTwo(at, a, b, c, d);
  const y = foldTwo(at + 128, a, b, c, d);
  return v128.xor(
    v128.shuffle<u16>(x, y, 0, 8, 1, 9, 2, 10, 3, 11),
    v128.shuffle<u16>(x, y, 4, 12, 5, 13, 6, 14, 7, 15),
  );
}

/** What one strip's hard decisions add to the 64 rows at `at`. */
// @inline
function encodeStrip(at: u32, strip: u32): u64 {
  const zero = i8x16.splat(0);
  const a = i8x16.lt_s(v128.load(strip << 6, COLUMN_POSTERIORS), zero);
  const b = i8x16.lt_s(v128.load(strip << 6, COLUMN_POSTERIORS + 16), zero);
  const c = i8x16.lt_s(v128.load(strip << 6, COLUMN_POSTERIORS + 32), zero);
  const d = i8x16.lt_s(v128.load(strip << 6, COLUMN_POSTERIORS + 48), zero);
  const x = foldFour(at, a, b, c, d);
  const y = foldFour(at + 256, a, b, c, d);
  const halves = v128.xor(v128.shuffle<u32>(x, y, 0, 4, 1, 5), v128.shuffle<u32>(x, y, 2, 6, 3, 7));
  return i64x2.extract_lane(halves, 0) ^ i64x2.extract_lane(halves, 1);
}

/** Re-encodes the posteriors' hard decisions on the basis, and prices every row and column. */
// @inline
export function reencode(channel: usize, words: u32, strips: u32): void {
  const dimension = code.dimension;
  gather(COLUMN_CHANNEL, channel, COLUMN_POSITIONS, dimension);
  gather(ROW_CHANNEL, channel, ROW_POSITIONS, code.length - dimension);
  const bias = i8x16.splat(<i8>PRICE_BIAS);
  const lowest = i8x16.splat(-127);
  for (let at: u32 = 0; at < strips << 6; at += 16) {
    const isOne = i8x16.lt_s(v128.load(at, COLUMN_POSTERIORS), i8x16.splat(0));
    const llrs = i8x16.max_s(v128.load(at, COLUMN_CHANNEL), lowest);
    v128.store(at, i8x16.add(i8x16.sub(v128.xor(llrs, isOne), isOne), bias), PRICES);
  }
  for (let at: u32 = 0; at < words << 6; at += 16) {
    v128.store(at, i8x16.abs(i8x16.max_s(v128.load(at, ROW_CHANNEL), lowest)), ROW_COSTS);
  }
  for (let word: u32 = 0; word < words; word++) {
    let rows = signsAt(ROW_CHANNEL + (word << 6));
    for (let strip: u32 = 0; strip < strips; strip++) {
      rows ^= encodeStrip((strip * words + word) << 9, strip);
    }
    store<u64>(word << 3, rows, DISAGREEMENT);
  }
}

// @inline
function flipPosition(word: usize, position: u32): void {
  const at = word + ((position >> 5) << 2);
  store<u32>(at, load<u32>(at) ^ (1 << position));
}

/** Writes a candidate as the channel's hard decisions with its few disagreements flipped. */
// @inline
export function writeCandidate(
  to: usize,
  channel: usize,
  first: i32,
  second: i32,
  length: u32,
  words: u32,
  strips: u32,
): void {
  for (let at: u32 = 0; at < length; at += 64) store<u64>(to + (at >> 3), signsAt(channel + at));
  if (length < 32) store<u32>(to, load<u32>(to) & ((1 << length) - 1));
  if (first !== NO_COLUMN) flipPosition(to, columnPosition(first));
  if (second !== NO_COLUMN) flipPosition(to, columnPosition(second));
  for (let at: u32 = 0; at < strips << 6; at += 64) {
    let rest = signsAt(COLUMN_POSTERIORS + at) ^ signsAt(COLUMN_CHANNEL + at);
    for (; rest !== 0; rest &= rest - 1) flipPosition(to, columnPosition(at + <u32>ctz(rest)));
  }
  for (let word: u32 = 0; word < words; word++) {
    let rest = load<u64>(word << 3, DISAGREEMENT);
    if (first !== NO_COLUMN) rest ^= columnWord(columnStart(first, words), word);
    if (second !== NO_COLUMN) rest ^= columnWord(columnStart(second, words), word);
    for (; rest !== 0; rest &= rest - 1)
      flipPosition(to, rowPosition((word << 6) + <u32>ctz(rest)));
  }
}
