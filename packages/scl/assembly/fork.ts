// At a fork each path has a rival that differs in some bits and has a metric no better. The best
// of all survive; among equals, paths come before rivals and lower lanes first. A surviving path
// stays in its lane, and the k-th surviving rival takes the k-th lane that falls vacant.
import {
  greatestLane,
  identity,
  leastLane,
  Mode,
  metrics,
  padding,
  rowBytes,
  scratch,
} from './rows';

/** The row in which a node leaves the rivals' metrics. */
// @inline
export function rivals(): usize {
  return scratch;
}

/** One vector of the metrics, with −1 in the padding, so that no rival takes those lanes. */
// @inline
function incumbents(k: i32): v128 {
  return v128.or(v128.load(metrics + k), v128.load(padding + k));
}

/** For each set of lanes, the swizzle that moves them to the front, and the one that moves back. */
const TO_FRONT = memory.data(256 * 16, 16);
const FROM_FRONT = memory.data(256 * 16, 16);
/** For each lane, −1 in the lanes below it and in those above it. */
const BELOW = memory.data(8 * 16, 16);
const ABOVE = memory.data(8 * 16, 16);

export function fillForkTables(): void {
  for (let set = 0; set < 256; set++) {
    for (let lane = 0, rank = 0; lane < 8; lane++) {
      if (!((set >> lane) & 1)) continue;
      store<u16>(TO_FRONT + 16 * set + 2 * rank, 0x0100 + 0x0202 * lane);
      store<u16>(FROM_FRONT + 16 * set + 2 * lane, 0x0100 + 0x0202 * rank++);
    }
  }
  for (let i = 0; i < 64; i++) {
    store<i16>(BELOW + 2 * i, (i & 7) < i >> 3 ? -1 : 0);
    store<i16>(ABOVE + 2 * i, (i & 7) > i >> 3 ? -1 : 0);
  }
}

/**
 * Eight lanes, with no branch. A path falls if more rivals beat it than paths are worse than it.
 * A rival survives if it beats more paths than rivals are better than it.
 */
// @inline
function replaceInVector(word: usize, origin: usize, bits: i32): void {
  const paths = incumbents(0);
  const challengers = v128.load(rivals());
  const row = rivals();
  v128.store(row, paths, 16);
  let falling = i16x8.splat(0);
  let rising = i16x8.splat(0);
  for (let lane = 0; lane < 8; lane++) {
    const path = v128.load16_splat(row + 2 * lane, 16);
    const rival = v128.load16_splat(row + 2 * lane);
    const isWorse = i16x8.gt_s(path, i16x8.add(paths, v128.load(16 * lane, BELOW)));
    const isBetter = i16x8.gt_s(challengers, i16x8.add(rival, v128.load(16 * lane, ABOVE)));
    falling = i16x8.add(falling, i16x8.sub(i16x8.gt_s(paths, rival), isWorse));
    rising = i16x8.add(rising, i16x8.sub(i16x8.gt_s(path, challengers), isBetter));
  }
  const vacant = i16x8.shr_s(falling, 15);
  const sources = i8x16.swizzle(
    v128.load(16 * i16x8.bitmask(rising), TO_FRONT),
    v128.load(16 * i16x8.bitmask(falling), FROM_FRONT),
  );
  const moves = v128.bitselect(sources, v128.load(identity), vacant);
  const flips = v128.and(vacant, i16x8.splat(<i16>bits));
  v128.store(
    metrics,
    v128.bitselect(i8x16.swizzle(challengers, moves), v128.load(metrics), vacant),
  );
  v128.store(word, v128.xor(i8x16.swizzle(v128.load(word), moves), flips));
  v128.store(origin, i8x16.swizzle(v128.load(origin), moves));
}

/** How many lanes of the rivals' row and the row after it are above `bound`. */
// @inline
function countAbove(bound: i32): i32 {
  const bounds = i16x8.splat(<i16>bound);
  const first = rivals();
  const bytes = rowBytes(Mode.Wide);
  let counts = i16x8.splat(0);
  for (let row = first; row < first + bytes; row += 16) {
    const above = i16x8.gt_s(v128.load(row), bounds);
    counts = i16x8.sub(counts, i16x8.add(above, i16x8.gt_s(v128.load(row + bytes), bounds)));
  }
  // A product adds up four lanes in the highest one.
  const four = i64x2.extract_lane(counts, 0) + i64x2.extract_lane(counts, 1);
  return <i32>((four * 0x0001_0001_0001_0001) >>> 48);
}

/** Any number of lanes: bisection finds the last metric that survives, between `low` and `high`. */
function replaceInRow(word: usize, origin: usize, bits: i32, low: i32, high: i32): void {
  const bytes = rowBytes(Mode.Wide);
  const lanes = bytes >> 1;
  const challengers = rivals();
  const paths = challengers + bytes;
  const vacant = paths + bytes;
  const sources = vacant + bytes;
  for (let k = 0; k < bytes; k += 16) v128.store(paths + k, incumbents(k));
  let last = low;
  for (let step = <i32>(0x8000_0000 >>> clz(high - low)); step > 0; step >>= 1) {
    const tried = min(last + step, high + 1);
    last = select(tried, last, countAbove(tried - 1) > lanes);
  }

  let roomForTies = countAbove(last - 1) - lanes;
  let count = 0;
  for (let k = 0; k < bytes; k += 2) {
    const metric = <i32>load<i16>(paths + k);
    store<u16>(vacant + count, k);
    count += 2 * <i32>(metric >= last + <i32>(roomForTies > 0));
    roomForTies -= <i32>(metric == last);
  }
  for (let k = 0, found = 0; found < count; k += 2) {
    const metric = <i32>load<i16>(challengers + k);
    store<u16>(sources + found, k);
    found += 2 * <i32>(metric < last + <i32>(roomForTies > 0));
    roomForTies -= <i32>(metric == last);
  }
  // The path of a surviving rival survives too, so no source is overwritten.
  for (let k = 0; k < count; k += 2) {
    const to = load<u16>(vacant + k);
    const from = load<u16>(sources + k);
    store<u16>(metrics + to, load<u16>(challengers + from));
    store<u16>(word + to, load<u16>(word + from) ^ bits);
    store<u16>(origin + to, load<u16>(origin + from));
  }
}

/** Keeps the best of the paths and their rivals, which differ in `bits` of the row `word`. */
// @inline
export function fork(mode: Mode, word: usize, origin: usize, bits: i32): void {
  let worstPath = incumbents(0);
  let bestRival = v128.load(rivals());
  for (let k = 16; k < rowBytes(mode); k += 16) {
    worstPath = i16x8.max_s(worstPath, incumbents(k));
    bestRival = i16x8.min_s(bestRival, v128.load(rivals() + k));
  }
  worstPath = greatestLane(worstPath);
  if (!v128.any_true(i16x8.lt_s(bestRival, worstPath))) return;
  if (mode == Mode.Narrow) {
    replaceInVector(word, origin, bits);
  } else {
    const low = i16x8.extract_lane_s(leastLane(bestRival), 0);
    replaceInRow(word, origin, bits, low, i16x8.extract_lane_s(worstPath, 0));
  }
}
