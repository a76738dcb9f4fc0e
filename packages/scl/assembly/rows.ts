// The decoder's state is rows of 16-bit lanes. A lane is a frame in SC and a path in SCL.
//
//   LLRs     2N rows: the node of size s that is being decoded has the rows s to 2s − 1.
//   words    The partial sums, 16 positions to a lane of a row. At the end, the codewords.
//   inputs   v, packed likewise, kept only for dynamic frozen bits.
//   origins  A row for each node size: the lane that each path had when that node began.
//
// A fork moves no LLRs: they are read through `origins` when they are next needed.

/** What the lanes are. Every function that takes a mode is inlined, once for each. */
export enum Mode {
  /** Eight frames with one path each. */
  Frames,
  /** Up to eight paths, in one vector. */
  Narrow,
  /** More paths, in several vectors. */
  Wide,
}

export let length = 0;
export let list = 0;
let wideRowBytes = 0;
let llrs: usize = 0;
let words: usize = 0;
let inputs: usize = 0;
let origins: usize = 0;
export let metrics: usize = 0;
/** All ones in the lanes past the list's size. */
export let padding: usize = 0;
/** Each lane's own origin: its byte offset, or for one vector its two indices in a swizzle. */
export let identity: usize = 0;
/** Four rows that no step keeps. */
export let scratch: usize = 0;

const NODE_SIZES = 16;

// @inline
export function rowBytes(mode: Mode): i32 {
  return mode == Mode.Wide ? wideRowBytes : 16;
}

// @inline
export function packedRows(): i32 {
  return (length + 15) >> 4;
}

/** Lays the rows out from `base`, and gives their size in bytes. */
export function layOutRows(base: usize, codeLength: i32, paths: i32): usize {
  length = codeLength;
  list = paths;
  wideRowBytes = 16 * ((paths + 7) >> 3);
  metrics = base;
  padding = metrics + wideRowBytes;
  identity = padding + wideRowBytes;
  scratch = identity + wideRowBytes;
  origins = scratch + 4 * wideRowBytes;
  words = origins + NODE_SIZES * wideRowBytes;
  inputs = words + packedRows() * wideRowBytes;
  llrs = inputs + packedRows() * wideRowBytes;
  // Frames are transposed eight positions at a time, also where N is less.
  return llrs + (length + max(length, 8)) * wideRowBytes - base;
}

export function fillConstantRows(): void {
  for (let lane = 0; 2 * lane < wideRowBytes; lane++) {
    store<i16>(padding + 2 * lane, lane < list ? 0 : -1);
    store<u16>(identity + 2 * lane, list > 8 ? 2 * lane : 0x0100 + 0x0202 * lane);
  }
}

// @inline
export function llrsOf(mode: Mode, size: i32): usize {
  return llrs + size * rowBytes(mode);
}

// @inline
export function originOf(mode: Mode, size: i32): usize {
  return origins + ctz(size) * rowBytes(mode);
}

// @inline
export function wordRow(mode: Mode, position: i32): usize {
  return words + (position >> 4) * rowBytes(mode);
}

// @inline
export function inputRow(mode: Mode, position: i32): usize {
  return inputs + (position >> 4) * rowBytes(mode);
}

/** The places, within a packed row, of `size` positions from `start` on. */
// @inline
export function placesOf(size: i32, start: i32): i32 {
  return ((1 << size) - 1) << (start & 15);
}

// @inline
export function clearBits(): void {
  for (let row = words; row < llrs; row += 16) v128.store(row, i16x8.splat(0));
}

// @inline
export function copyRow(mode: Mode, to: usize, from: usize): void {
  for (let k = 0; k < rowBytes(mode); k += 16) v128.store(to + k, v128.load(from + k));
}

/** One vector of `row` in the present order of the paths. `origin` points into a row of origins. */
// @inline
export function gather(mode: Mode, row: usize, origin: usize): v128 {
  if (mode == Mode.Frames) return v128.load(row);
  if (mode == Mode.Narrow) return i8x16.swizzle(v128.load(row), v128.load(origin));
  let lanes = v128.load16_splat(row + load<u16>(origin));
  lanes = v128.load16_lane(row + load<u16>(origin, 2), lanes, 1);
  lanes = v128.load16_lane(row + load<u16>(origin, 4), lanes, 2);
  lanes = v128.load16_lane(row + load<u16>(origin, 6), lanes, 3);
  lanes = v128.load16_lane(row + load<u16>(origin, 8), lanes, 4);
  lanes = v128.load16_lane(row + load<u16>(origin, 10), lanes, 5);
  lanes = v128.load16_lane(row + load<u16>(origin, 12), lanes, 6);
  return v128.load16_lane(row + load<u16>(origin, 14), lanes, 7);
}

/** Brings `row` into the present order of the paths. */
// @inline
export function reorder(mode: Mode, row: usize, origin: usize): void {
  if (mode == Mode.Narrow) v128.store(row, gather(mode, row, origin));
  if (mode != Mode.Wide) return;
  copyRow(mode, scratch, row);
  for (let k = 0; k < wideRowBytes; k += 16) v128.store(row + k, gather(mode, scratch, origin + k));
}

/** The least of eight lanes, in every lane. */
// @inline
export function leastLane(x: v128): v128 {
  const four = i16x8.min_s(x, i32x4.shuffle(x, x, 2, 3, 0, 1));
  const two = i16x8.min_s(four, i32x4.shuffle(four, four, 1, 0, 3, 2));
  return i16x8.min_s(two, i16x8.shuffle(two, two, 1, 0, 3, 2, 5, 4, 7, 6));
}

/** The greatest of eight lanes, in every lane. */
// @inline
export function greatestLane(x: v128): v128 {
  const four = i16x8.max_s(x, i32x4.shuffle(x, x, 2, 3, 0, 1));
  const two = i16x8.max_s(four, i32x4.shuffle(four, four, 1, 0, 3, 2));
  return i16x8.max_s(two, i16x8.shuffle(two, two, 1, 0, 3, 2, 5, 4, 7, 6));
}

/**
 * All ones in the lanes of one vector that fail a check on the packed rows from `rows` on. A check
 * is a count and that many terms, each a row's index times 2^16 plus a mask.
 */
// @inline
export function oddLanes(mode: Mode, rows: usize, check: usize): v128 {
  let sum = i16x8.splat(0);
  for (let term = check + 4 * load<i32>(check); term > check; term -= 4) {
    const row = v128.load(rows + <i32>load<u16>(term, 2) * rowBytes(mode));
    sum = v128.xor(sum, v128.and(row, v128.load16_splat(term)));
  }
  sum = v128.xor(sum, i16x8.shl(sum, 8));
  sum = v128.xor(sum, i16x8.shl(sum, 4));
  sum = v128.xor(sum, i16x8.shl(sum, 2));
  return i16x8.shr_s(v128.xor(sum, i16x8.shl(sum, 1)), 15);
}
