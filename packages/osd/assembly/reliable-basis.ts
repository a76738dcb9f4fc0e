// Finds the most reliable basis without sorting. Positions rank by magnitude, then by index, and
// the rows must become the lowest-ranking independent set. That set is unique, so any sequence of
// exchanges that reaches it agrees with the textbook's elimination. The positions below a
// threshold become rows first, as far as they are independent; the few rows left are then closed.
import * as code from './code';
import { gather } from './gather';
import { lowestColumn } from './lowest-column';
import {
  COLUMN_POSITIONS,
  COLUMN_POSTERIORS,
  columnPosition,
  columnStart,
  columnWord,
  exchange,
  PIVOT,
  ROOM,
  ROW_POSITIONS,
  rowPosition,
  SLOTS,
  signBits,
  TABLEAU,
} from './tableau';

/** By position. */
const MAGNITUDES = memory.data(ROOM, 64);
const ROW_MAGNITUDES = memory.data(ROOM, 64);
/** Columns, in 16 bits. */
const ENTERING = memory.data(2 * ROOM, 64);
/** A bit for each row that has yet to be given its final position. */
const OPEN = memory.data(ROOM / 8, 64);

// @inline
function copy(to: usize, from: usize, bytes: u32): void {
  for (let at: u32 = 0; at < bytes; at += 64) {
    v128.store(to + at, v128.load(from + at));
    v128.store(to + at, v128.load(from + at, 16), 16);
    v128.store(to + at, v128.load(from + at, 32), 32);
    v128.store(to + at, v128.load(from + at, 48), 48);
  }
}

// @inline
function startFrame(posteriors: usize, length: u32, words: u32, strips: u32): void {
  const saturation = i8x16.splat(127);
  const rowLanes = code.rowLanes;
  const isColumn = code.isColumn;
  for (let at: u32 = 0, row: u32 = 0; at < length; at += 16) {
    const magnitudes = i8x16.min_u(i8x16.abs(v128.load(posteriors + at)), saturation);
    v128.store(at, magnitudes, MAGNITUDES);
    v128.store(row, i8x16.swizzle(magnitudes, v128.load(rowLanes + at)), ROW_MAGNITUDES);
    row += 16 - popcnt<u32>(load<u16>(isColumn + (at >> 3)));
  }
  copy(TABLEAU, code.tableau, (strips * words) << 9);
  copy(ROW_POSITIONS, code.rowPositions, words << 7);
  copy(COLUMN_POSITIONS, code.columnPositions, strips << 7);
  copy(SLOTS, code.slots, length << 1);
}

/** A bit for each of the 64 magnitudes at `at` that is below `level`: their difference is negative. */
// @inline
function below(at: usize, level: v128): u64 {
  return signBits(
    i8x16.sub(v128.load(at), level),
    i8x16.sub(v128.load(at, 16), level),
    i8x16.sub(v128.load(at, 32), level),
    i8x16.sub(v128.load(at, 48), level),
  );
}

/** The bits of a word that count, where `remaining` bits are left from its start. */
// @inline
function firstBits(remaining: u32): u64 {
  return remaining >= 64 ? ~(<u64>0) : ((<u64>1) << remaining) - 1;
}

/** The highest level with at most `most` magnitudes below it, by bisection. */
// @inline
function findThreshold(length: u32, most: i32): u32 {
  let threshold: u32 = 0;
  for (let step: u32 = 64; step > 0; step >>= 1) {
    const level = i8x16.splat(<i8>(threshold + step));
    let count = 0;
    for (let at: u32 = 0; at < length; at += 64) {
      count += <i32>popcnt(below(MAGNITUDES + at, level) & firstBits(length));
    }
    threshold += step & ((count - most - 1) >> 31);
  }
  return threshold;
}

/** Opens the rows at or above the threshold. */
// @inline
function openRows(threshold: v128, rows: u32, words: u32): void {
  for (let word: u32 = 0; word < words; word++) {
    const open = ~below(ROW_MAGNITUDES + (word << 6), threshold) & firstBits(rows - (word << 6));
    store<u64>(word << 3, open, OPEN);
  }
}

// @inline
function flipBit(bits: usize, index: u32, words: u32): void {
  const at = words === 1 ? bits : bits + ((index >> 6) << 3);
  store<u64>(at, load<u64>(at) ^ ((<u64>1) << index));
}

// @inline
function readPivot(column: u32, words: u32): void {
  const start = columnStart(column, words);
  for (let word: u32 = 0; word < words; word++) {
    store<u64>(word << 3, columnWord(start, word), PIVOT);
  }
}

/** The last open row in which `PIVOT` has a one, or −1. Ties favour late positions for the basis. */
// @inline
function findOpenRow(words: u32): i32 {
  let row = -1;
  for (let word: u32 = 0; word < words; word++) {
    const open = load<u64>(word << 3, PIVOT) & load<u64>(word << 3, OPEN);
    if (open !== 0) row = (word << 6) + 63 - <i32>clz(open);
  }
  return row;
}

// @inline
function rankOf(position: u32): u32 {
  return ((<u32>load<u8>(position, MAGNITUDES)) << 16) | position;
}

/**
 * A column and the rows of its ones, which `PIVOT` holds, are a dependent set, whose highest
 * position belongs in the basis. Gives its row, or −1 where it is the column.
 */
function highestRow(column: u32, words: u32): i32 {
  let highest = rankOf(columnPosition(column));
  for (let word: u32 = 0; word < words; word++) {
    for (let ones = load<u64>(word << 3, PIVOT); ones !== 0; ones &= ones - 1) {
      highest = max(highest, rankOf(rowPosition((word << 6) + <u32>ctz(ones))));
    }
  }
  return max(~(<i32>load<i16>((highest & 0xffff) << 1, SLOTS)), -1);
}

/** Lists the columns below the threshold in `ENTERING`, and counts them. */
// @inline
function listEntering(threshold: v128, length: u32): u32 {
  let count: u32 = 0;
  for (let at: u32 = 0; at < length; at += 64) {
    const columns = load<u64>(code.isColumn + (at >> 3));
    for (let rest = below(MAGNITUDES + at, threshold) & columns; rest !== 0; rest &= rest - 1) {
      store<u16>(count++ << 1, load<u16>((at + <u32>ctz(rest)) << 1, SLOTS), ENTERING);
    }
  }
  return count;
}

/** Makes rows of the entering columns, in any order. */
// @inline
function placeBelow(count: u32, words: u32, strips: u32): void {
  for (let k: u32 = 0; k < count; k++) {
    const column = <u32>load<u16>(k << 1, ENTERING);
    readPivot(column, words);
    let row = findOpenRow(words);
    if (row >= 0) {
      flipBit(OPEN, row, words);
    } else {
      row = highestRow(column, words);
      if (row < 0) continue;
    }
    flipBit(PIVOT, row, words);
    exchange(row, column, words, strips);
  }
}

/**
 * As `placeBelow`, for a tableau of 64 × 64. An exchange is so short there that waiting for its
 * result would set the pace, so the next column is read early and updated on its own.
 */
// @inline
function placeBelowAhead(count: u32): void {
  let open = load<u64>(OPEN);
  let next = columnWord(load<u16>(ENTERING), 0);
  for (let k: u32 = 0; k < count; k++) {
    const column = <u32>load<u16>(k << 1, ENTERING);
    let pivot = next;
    next = columnWord(load<u16>(k << 1, ENTERING + 2), 0);
    let row = 63 - <i32>clz(pivot & open);
    if ((pivot & open) === 0) {
      store<u64>(PIVOT, pivot);
      row = highestRow(column, 1);
      if (row < 0) continue;
    }
    open &= ~((<u64>1) << row);
    pivot ^= (<u64>1) << row;
    next ^= pivot & -((next >> row) & 1);
    store<u64>(PIVOT, pivot);
    exchange(row, column, 1, 1);
  }
  store<u64>(OPEN, open);
}

/**
 * Closes the rows that are still open. A row and the columns of its ones form a parity check, so
 * no basis holds them all, and the one of lowest rank belongs in the row.
 */
// @inline
function closeRows(posteriors: usize, words: u32, strips: u32): void {
  for (let word: u32 = 0; word < words; word++) {
    for (let open = load<u64>(word << 3, OPEN); open !== 0; open &= open - 1) {
      const row = (word << 6) + <u32>ctz(open);
      const lowest = lowestColumn(row, words, strips);
      const position = rowPosition(row);
      if (lowest > rankOf(position)) continue;
      const column = <u32>load<u16>((lowest & 0xffff) << 1, SLOTS);
      store<u8>(column, load<u8>(posteriors + position), COLUMN_POSTERIORS);
      readPivot(column, words);
      flipBit(PIVOT, row, words);
      exchange(row, column, words, strips);
    }
  }
}

/** Leaves the tableau with the most reliable basis as its columns. */
// @inline
export function findReliableBasis(posteriors: usize, length: u32, words: u32, strips: u32): void {
  const rows = length - code.dimension;
  startFrame(posteriors, length, words, strips);
  const threshold = i8x16.splat(<i8>findThreshold(length, rows));
  openRows(threshold, rows, words);
  const count = listEntering(threshold, length);
  if (words * strips === 1) placeBelowAhead(count);
  else placeBelow(count, words, strips);
  gather(COLUMN_POSTERIORS, posteriors, COLUMN_POSITIONS, code.dimension);
  closeRows(posteriors, words, strips);
}
