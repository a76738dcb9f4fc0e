// Frames into the lanes, and decisions out of them.
import { HOPELESS } from './arithmetic';
import {
  length,
  list,
  llrsOf,
  Mode,
  metrics,
  oddLanes,
  packedRows,
  rowBytes,
  scratch,
  wordRow,
} from './rows';

/** Stores the four rows that four vectors hold: each has two frames, interleaved. */
// @inline
function storeFourRows(to: usize, a: v128, b: v128, c: v128, d: v128): void {
  const earlyLow = i32x4.shuffle(a, b, 0, 4, 1, 5);
  const earlyHigh = i32x4.shuffle(c, d, 0, 4, 1, 5);
  const lateLow = i32x4.shuffle(a, b, 2, 6, 3, 7);
  const lateHigh = i32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(to, i64x2.shuffle(earlyLow, earlyHigh, 0, 2));
  v128.store(to, i64x2.shuffle(earlyLow, earlyHigh, 1, 3), 16);
  v128.store(to, i64x2.shuffle(lateLow, lateHigh, 0, 2), 32);
  v128.store(to, i64x2.shuffle(lateLow, lateHigh, 1, 3), 48);
}

/** Four positions of two successive frames, interleaved. */
// @inline
function interleavePair(from: usize, frameBytes: i32): v128 {
  const first = v128.load64_zero(from);
  return i16x8.shuffle(first, v128.load64_zero(from + frameBytes), 0, 8, 1, 9, 2, 10, 3, 11);
}

/** Transposes eight frames of fixed-point LLRs into the root's rows. */
export function loadFrames(from: usize): void {
  const frameBytes = 2 * length;
  const root = llrsOf(Mode.Frames, length);
  for (let i = 0; i < frameBytes; i += 8) {
    storeFourRows(
      root + 8 * i,
      interleavePair(from + i, frameBytes),
      interleavePair(from + i + 2 * frameBytes, frameBytes),
      interleavePair(from + i + 4 * frameBytes, frameBytes),
      interleavePair(from + i + 6 * frameBytes, frameBytes),
    );
  }
}

/** Gives every lane the same frame, and the first lane the only path. */
// @inline
export function startList(mode: Mode, from: usize): void {
  const stride = rowBytes(mode);
  let row = llrsOf(mode, length);
  for (let llr = from, end = from + 2 * length; llr < end; llr += 2, row += stride) {
    for (let k = 0; k < stride; k += 16) v128.store(row + k, v128.load16_splat(llr));
  }
  for (let k = 0; k < stride; k += 16) v128.store(metrics + k, i16x8.splat(<i16>HOPELESS));
  store<i16>(metrics, 0);
}

/** Marks, in the first scratch row, the lanes whose word fails one of `count` successive checks. */
// @inline
export function markFailures(mode: Mode, checks: usize, count: i32): void {
  for (let k = 0; k < rowBytes(mode); k += 16) {
    let failing = i16x8.splat(0);
    for (let c = 0, check = checks; c < count; c++, check += 4 + 4 * load<i32>(check)) {
      failing = v128.or(failing, oddLanes(mode, wordRow(mode, 0) + k, check));
    }
    v128.store(scratch + k, failing);
  }
}

// @inline
export function passes(lane: i32): bool {
  return load<i16>(scratch + 2 * lane) == 0;
}

// @inline
export function storeWord(mode: Mode, lane: i32, to: usize): void {
  const first = wordRow(mode, 0) + 2 * lane;
  for (let r = 0, rows = packedRows(); r < rows; r++) {
    store<u16>(to + 2 * r, load<u16>(first + r * rowBytes(mode)));
  }
}

/** The sum of |y| where a lane's word disagrees with the sign of the float LLRs y. */
function discrepancy(lane: i32, llrs: usize): f64 {
  let sum: f64 = 0;
  for (let start = 0; start < length; start += 16) {
    const y = llrs + 4 * start;
    const signs =
      i32x4.bitmask(v128.load(y)) |
      (i32x4.bitmask(v128.load(y, 16)) << 4) |
      (i32x4.bitmask(v128.load(y, 32)) << 8) |
      (i32x4.bitmask(v128.load(y, 48)) << 12);
    const word = <i32>load<u16>(wordRow(Mode.Wide, start) + 2 * lane);
    for (let rest = (word ^ signs) & ((1 << min(length, 16)) - 1); rest != 0; rest &= rest - 1) {
      sum += abs(load<f32>(y + 4 * ctz(rest)));
    }
  }
  return sum;
}

/**
 * The lane of the decision. Among several paths that pass, the unquantised LLRs choose, so that a
 * full list is exactly ML. Where none passes, it is the one with the best metric.
 */
export function chooseLane(llrs: usize): i32 {
  let passing = 0;
  let chosen = 0;
  for (let lane = 0; lane < list; lane++) {
    passing += <i32>passes(lane);
    chosen = select(lane, chosen, passes(lane));
  }
  if (passing == 1) return chosen;
  let best: f64 = Infinity;
  for (let lane = 0; lane < list; lane++) {
    if (passing > 0 && !passes(lane)) continue;
    const cost = passing > 0 ? discrepancy(lane, llrs) : <f64>load<i16>(metrics + 2 * lane);
    if (cost < best) {
      best = cost;
      chosen = lane;
    }
  }
  return chosen;
}
