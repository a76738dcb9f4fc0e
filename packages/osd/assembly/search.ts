// Finds the cheapest candidate. Sixteen at a time get a lower bound from tables that saturate, and
// only those whose bound does not exceed the best cost so far are costed exactly.
import { DISAGREEMENT, NO_COLUMN, PRICE_BIAS, PRICES, ROW_COSTS } from './candidates';
import * as code from './code';
import { leastLane } from './least-lane';
import { columnPosition, columnStart, columnWord, ROOM, TABLEAU } from './tableau';

/** For each 4 rows, the costs of their 16 patterns of disagreement, up to 255. */
const TABLES = memory.data(4 * ROOM, 64);
/** `DISAGREEMENT` after the first flip. */
const PATTERN = memory.data(ROOM / 8, 64);

/** The columns that the best candidate flips. */
export let bestFirst: i32 = NO_COLUMN;
export let bestSecond: i32 = NO_COLUMN;
/** Its cost in the high half; in the low half its flipped positions, which break ties. */
let bestKey: i64 = 0;

/** The bound that stands for "this or more". One more marks a lane as done. */
const HIGHEST_BOUND = 0xfffe;

const CONSTANTS = memory.data(128, 64);
for (let lane = 0; lane < 16; lane++) {
  for (let bit = 0; bit < 4; bit++) store<i8>(CONSTANTS + 16 * bit + lane, -((lane >> bit) & 1));
  store<u8>(CONSTANTS + 64 + lane, <u8>((<i32>1) << (lane & 7)));
  store<u8>(CONSTANTS + 80 + lane, 0x0f);
  store<u16>(CONSTANTS + 96 + 2 * lane, lane);
}
const LANE_BITS = CONSTANTS + 64;
const LOW_NIBBLES = CONSTANTS + 80;
const LANE_NUMBERS = CONSTANTS + 96;

// @inline
function buildTables(words: u32): void {
  const with0 = v128.load(CONSTANTS);
  const with1 = v128.load(CONSTANTS, 16);
  const with2 = v128.load(CONSTANTS, 32);
  const with3 = v128.load(CONSTANTS, 48);
  for (let row: u32 = 0; row < words << 6; row += 4) {
    const low = i8x16.add(
      v128.and(v128.load8_splat(row, ROW_COSTS), with0),
      v128.and(v128.load8_splat(row, ROW_COSTS + 1), with1),
    );
    const high = i8x16.add(
      v128.and(v128.load8_splat(row, ROW_COSTS + 2), with2),
      v128.and(v128.load8_splat(row, ROW_COSTS + 3), with3),
    );
    v128.store(row << 2, i8x16.add_sat_u(low, high), TABLES);
  }
}

/** The costs of the 16 rows from `row` on, where `twice` has a one: 8 rows' bits in each half. */
// @inline
function chosenCosts(row: u32, twice: v128, bits: v128): v128 {
  return v128.and(i8x16.eq(v128.and(twice, bits), bits), v128.load(row, ROW_COSTS));
}

/** The exact cost of the 64 rows from `row` on, where `pattern` has a one. */
// @inline
function patternCost(pattern: u64, row: u32): i32 {
  const bits = v128.load(LANE_BITS);
  const x1 = i64x2.splat(pattern);
  const x2 = i8x16.shuffle(x1, x1, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7);
  const low = v128.shuffle<u16>(x2, x2, 0, 0, 1, 1, 2, 2, 3, 3);
  const high = v128.shuffle<u16>(x2, x2, 4, 4, 5, 5, 6, 6, 7, 7);
  const first = i8x16.add(
    chosenCosts(row, v128.shuffle<u32>(low, low, 0, 0, 1, 1), bits),
    chosenCosts(row + 16, v128.shuffle<u32>(low, low, 2, 2, 3, 3), bits),
  );
  const second = i8x16.add(
    chosenCosts(row + 32, v128.shuffle<u32>(high, high, 0, 0, 1, 1), bits),
    chosenCosts(row + 48, v128.shuffle<u32>(high, high, 2, 2, 3, 3), bits),
  );
  const sums = i16x8.add(
    i16x8.extadd_pairwise_i8x16_u(first),
    i16x8.extadd_pairwise_i8x16_u(second),
  );
  const fields = <u64>(i64x2.extract_lane(sums, 0) + i64x2.extract_lane(sums, 1));
  return <i32>((fields * 0x0001000100010001) >> 48);
}

// @inline
function priceOf(column: u32): i32 {
  return <i32>load<u8>(column, PRICES) - PRICE_BIAS;
}

/** Costs the candidate that adds the flip `second` to `PATTERN`, and keeps it if it is the best. */
// @inline
function consider(first: i32, second: u32, paid: i32, words: u32): void {
  let cost = paid + priceOf(second);
  const start = columnStart(second, words);
  for (let word: u32 = 0; word < words; word++) {
    cost += patternCost(load<u64>(word << 3, PATTERN) ^ columnWord(start, word), word << 6);
  }
  const one = first === NO_COLUMN ? 0 : columnPosition(first) + 1;
  const other = columnPosition(second) + 1;
  const key = ((<i64>cost) << 32) | <i64>((min(one, other) << 16) | max(one, other));
  if (key >= bestKey) return;
  bestKey = key;
  bestFirst = first;
  bestSecond = second;
}

/** A lower bound on what the 8 rows of one plane cost 16 candidates. */
// @inline
function planeBound(start: u32, plane: u32, nibbles: v128): v128 {
  const rows = v128.xor(v128.load(start + (plane << 6), TABLEAU), v128.load8_splat(plane, PATTERN));
  return i8x16.add_sat_u(
    i8x16.swizzle(v128.load(plane << 5, TABLES), v128.and(rows, nibbles)),
    i8x16.swizzle(v128.load(plane << 5, TABLES + 16), v128.and(i16x8.shr_u(rows, 4), nibbles)),
  );
}

/** The highest bound with which a candidate may still be the best. */
// @inline
function boundLimit(paid: i32): i32 {
  return min(<i32>(bestKey >> 32) - paid + PRICE_BIAS, HIGHEST_BOUND);
}

/** Tries the 16 columns from `column` on, as far as `end`, as the flip that follows `first`. */
// @inline
function searchSixteen(first: i32, paid: i32, column: u32, end: u32, words: u32): void {
  const start = columnStart(column, words);
  const nibbles = v128.load(LOW_NIBBLES);
  const limit = i16x8.splat(<i16>max(boundLimit(paid), 0));
  const highest = i16x8.splat(<i16>HIGHEST_BOUND);
  let low = v128.load8x8_u(column, PRICES);
  let high = v128.load8x8_u(column, PRICES + 8);
  for (let plane: u32 = 0; plane < words << 3; plane += 4) {
    const a = i8x16.add_sat_u(
      planeBound(start, plane, nibbles),
      planeBound(start, plane + 1, nibbles),
    );
    const b = i8x16.add_sat_u(
      planeBound(start, plane + 2, nibbles),
      planeBound(start, plane + 3, nibbles),
    );
    low = i16x8.add_sat_u(low, i16x8.add(i16x8.extend_low_i8x16_u(a), i16x8.extend_low_i8x16_u(b)));
    high = i16x8.add_sat_u(
      high,
      i16x8.add(i16x8.extend_high_i8x16_u(a), i16x8.extend_high_i8x16_u(b)),
    );
    if (i16x8.all_true(i16x8.sub_sat_u(i16x8.min_u(i16x8.min_u(low, high), highest), limit)))
      return;
  }
  const lastLane = i16x8.splat(<i16>(end - column - 1));
  low = v128.or(i16x8.min_u(low, highest), i16x8.gt_s(v128.load(LANE_NUMBERS), lastLane));
  high = v128.or(i16x8.min_u(high, highest), i16x8.gt_s(v128.load(LANE_NUMBERS, 16), lastLane));
  while (true) {
    const least = leastLane(i16x8.min_u(low, high));
    if (<i32>i16x8.extract_lane_u(least, 0) > boundLimit(paid)) return;
    const inLow = i16x8.eq(low, least);
    const inHigh = i16x8.eq(high, least);
    for (
      let lanes = i8x16.bitmask(i8x16.narrow_i16x8_s(inLow, inHigh));
      lanes;
      lanes &= lanes - 1
    ) {
      consider(first, column + ctz(lanes), paid, words);
    }
    low = v128.or(low, inLow);
    high = v128.or(high, inHigh);
  }
}

/** Leaves the cheapest candidate with up to `order` flips in `bestFirst` and `bestSecond`. */
// @inline
export function searchCandidates(order: u32, words: u32): void {
  bestFirst = NO_COLUMN;
  bestSecond = NO_COLUMN;
  if (order === 0) return;
  buildTables(words);
  let cost = 0;
  for (let word: u32 = 0; word < words; word++) {
    cost += patternCost(load<u64>(word << 3, DISAGREEMENT), word << 6);
  }
  bestKey = (<i64>cost) << 32;

  const dimension = code.dimension;
  const firsts = order === 1 ? 0 : <i32>dimension;
  for (let first = NO_COLUMN; first < firsts; first++) {
    const isSingle = first === NO_COLUMN;
    for (let word: u32 = 0; word < words; word++) {
      const flipped = isSingle ? 0 : columnWord(columnStart(first, words), word);
      store<u64>(word << 3, load<u64>(word << 3, DISAGREEMENT) ^ flipped, PATTERN);
    }
    const paid = isSingle ? 0 : priceOf(first);
    const end = isSingle ? dimension : <u32>first;
    for (let column: u32 = 0; column < end; column += 16)
      searchSixteen(first, paid, column, end, words);
  }
}
