// The tableau is the code in systematic form. Each of its K columns is a position of the basis,
// and each of its N − K rows another position: the sum of the columns at which it has a one.
//
// A byte holds 8 rows of one column, so a vector holds them for 16 columns. A plane is those 8 rows
// for a strip of 64 columns; a strip's planes lie end to end. Both sides are padded with zeros to
// multiples of 64. Functions take `words`, the 64-bit words in a column, and `strips`, so that
// they fold to constants for short codes.

/** The longest code, and room to run a vector over its end. */
export const ROOM = 4096 + 192;

export const TABLEAU = memory.data((ROOM * ROOM) / 32, 64);
/** The position that each row and each column stands for, in 16 bits. */
export const ROW_POSITIONS = memory.data(2 * ROOM, 64);
export const COLUMN_POSITIONS = memory.data(2 * ROOM, 64);
/** For each position, in 16 bits: its column, or the complement of its row. */
export const SLOTS = memory.data(2 * ROOM, 64);
/** The posterior of each column, once the basis is found. */
export const COLUMN_POSTERIORS = memory.data(ROOM, 64);
/** The column that is about to be exchanged, packed. */
export const PIVOT = memory.data(ROOM / 8, 64);

/** Zeros around one byte of ones: a window on it picks out one column of a strip. */
const ONE_COLUMN = memory.data(128, 64) + 64;
store<u8>(ONE_COLUMN, 0xff);

// @inline
export function rowPosition(row: u32): u32 {
  return load<u16>(row << 1, ROW_POSITIONS);
}

// @inline
export function columnPosition(column: u32): u32 {
  return load<u16>(column << 1, COLUMN_POSITIONS);
}

/** Where a column's first byte lies, counted from `TABLEAU`. */
// @inline
export function columnStart(column: u32, words: u32): u32 {
  return (column >> 6) * (words << 9) + (column & 63);
}

/** The rows 64·word to 64·word + 63 of the column at `start`. */
// @inline
export function columnWord(start: u32, word: u32): u64 {
  const at = start + (word << 9);
  const low: u32 =
    <u32>load<u8>(at, TABLEAU) |
    ((<u32>load<u8>(at, TABLEAU + 64)) << 8) |
    (((<u32>load<u8>(at, TABLEAU + 128)) << 16) | ((<u32>load<u8>(at, TABLEAU + 192)) << 24));
  const high: u32 =
    <u32>load<u8>(at, TABLEAU + 256) |
    ((<u32>load<u8>(at, TABLEAU + 320)) << 8) |
    (((<u32>load<u8>(at, TABLEAU + 384)) << 16) | ((<u32>load<u8>(at, TABLEAU + 448)) << 24));
  return <u64>low | ((<u64>high) << 32);
}

/** The top bits of 64 bytes. */
// @inline
export function signBits(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = <u32>(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
  const high = <u32>(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16));
  return <u64>low | ((<u64>high) << 32);
}

// @inline
export function signsAt(at: usize): u64 {
  return signBits(v128.load(at), v128.load(at, 16), v128.load(at, 32), v128.load(at, 48));
}

/** Adds the pivot's byte to the chosen columns of the plane `plane` after `at`. */
// @inline
function addToPlane(at: u32, pivot: u32, plane: u32, a: v128, b: v128, c: v128, d: v128): void {
  const byte = v128.load8_splat(pivot + plane, PIVOT);
  const to = at + (plane << 6);
  v128.store(to, v128.xor(v128.load(to, TABLEAU), v128.and(a, byte)), TABLEAU);
  v128.store(to, v128.xor(v128.load(to, TABLEAU + 16), v128.and(b, byte)), TABLEAU + 16);
  v128.store(to, v128.xor(v128.load(to, TABLEAU + 32), v128.and(c, byte)), TABLEAU + 32);
  v128.store(to, v128.xor(v128.load(to, TABLEAU + 48), v128.and(d, byte)), TABLEAU + 48);
}

/** All ones in the lanes that have `bit`, but for the lane that `spared` marks. */
// @inline
function lanesWith(bytes: v128, bit: v128, spared: v128): v128 {
  return i8x16.eq(v128.and(bytes, bit), v128.or(bit, spared));
}

/**
 * Swaps the positions of a row and a column that meet in a one. `PIVOT` holds the column less that
 * one, and is added to every other column with a one in the row.
 */
// @inline
export function exchange(row: u32, column: u32, words: u32, strips: u32): void {
  const bit = i8x16.splat(<i8>((<u32>1) << (row & 7)));
  let strip: u32 = 0;
  do {
    const start = strip * (words << 9);
    const plane = start + ((row >> 3) << 6);
    const spared =
      ONE_COLUMN - <usize>(strips === 1 || strip === column >> 6 ? column & 63 : <u32>64);
    const a = lanesWith(v128.load(plane, TABLEAU), bit, v128.load(spared));
    const b = lanesWith(v128.load(plane, TABLEAU + 16), bit, v128.load(spared, 16));
    const c = lanesWith(v128.load(plane, TABLEAU + 32), bit, v128.load(spared, 32));
    const d = lanesWith(v128.load(plane, TABLEAU + 48), bit, v128.load(spared, 48));
    let word: u32 = 0;
    do {
      const at = start + (word << 9);
      addToPlane(at, word << 3, 0, a, b, c, d);
      addToPlane(at, word << 3, 1, a, b, c, d);
      addToPlane(at, word << 3, 2, a, b, c, d);
      addToPlane(at, word << 3, 3, a, b, c, d);
      addToPlane(at, word << 3, 4, a, b, c, d);
      addToPlane(at, word << 3, 5, a, b, c, d);
      addToPlane(at, word << 3, 6, a, b, c, d);
      addToPlane(at, word << 3, 7, a, b, c, d);
    } while (words > 1 && ++word < words);
  } while (strips > 1 && ++strip < strips);

  const toColumn = rowPosition(row);
  const toRow = columnPosition(column);
  store<u16>(row << 1, toRow, ROW_POSITIONS);
  store<u16>(column << 1, toColumn, COLUMN_POSITIONS);
  store<i16>(toRow << 1, ~row, SLOTS);
  store<i16>(toColumn << 1, column, SLOTS);
}
