import { transposedButterfly, wordCount } from '@polarkit/gf2';
import type { InputRoles } from './input-roles.js';

/** As `Step` in assembly/index.ts. */
const STEP = {
  firstHalf: 0,
  secondHalf: 1,
  combine: 2,
  skip: 3,
  frozen: 4,
  repetition: 5,
  free: 6,
  dynamic: 7,
  record: 8,
  normalise: 9,
} as const;

/** The positions that one lane of the kernel packs. */
const LANE_BITS = 16;

/** The walk through a code's decoding tree, as the kernel reads it. */
export interface Schedule {
  /** Four integers a step: its kind, its node's size and first position, and an argument. */
  readonly steps: Int32Array;
  /** The final checks, on the codeword; then those of the dynamic frozen bits, on v. */
  readonly checks: Uint32Array;
}

/** Appends a packed check: its count of terms, then each nonzero 16 bits under their index. */
function appendCheck(table: number[], check: Uint32Array): void {
  const head = table.push(0) - 1;
  for (let row = 0; row < 2 * check.length; row++) {
    const mask = (check[row >> 1] >>> (LANE_BITS * (row & 1))) & 0xffff;
    if (mask !== 0) table.push((row << 16) | mask);
  }
  table[head] = table.length - head - 1;
}

function packPositions(positions: Uint32Array, length: number): Uint32Array {
  const packed = new Uint32Array(wordCount(length));
  for (const position of positions) packed[position >>> 5] |= 1 << (position & 31);
  return packed;
}

/** For each position, the first bit of v that a dynamic frozen bit from there on reads, or N. */
function oldestNeeded({ length, dynamic }: InputRoles): Uint32Array {
  const oldest = new Uint32Array(length + 1).fill(length);
  for (let i = length - 1; i >= 0; i--) {
    oldest[i] = Math.min(oldest[i + 1], dynamic.get(i)?.[0] ?? length);
  }
  return oldest;
}

/** Lists the steps that decode a code, with rate-0, repetition and rate-1 nodes taken whole. */
export function schedule(roles: InputRoles, list: number): Schedule {
  const { length, frozen, dynamic, finalChecks } = roles;
  const oldest = oldestNeeded(roles);
  const firstUnfrozen = frozen.indexOf(0);
  const steps: number[] = [];
  const checks: number[] = [];
  for (const check of finalChecks) {
    const onCodeword = packPositions(check, length);
    transposedButterfly(onCodeword, length);
    appendCheck(checks, onCodeword);
  }

  const allFrozen = (start: number, end: number): boolean =>
    !frozen.subarray(start, end).includes(0);
  const allFree = (start: number, end: number): boolean =>
    frozen.subarray(start, end).every((isFrozen, i) => !isFrozen && !dynamic.has(start + i));
  /** The metric of a rate-0 node matters only where there are paths to compare. */
  const isSkipped = (start: number, end: number): boolean =>
    list === 1 ? allFrozen(start, end) : end <= firstUnfrozen;

  function emit(kind: number, size: number, start: number, argument = 0): void {
    steps.push(kind, size, start, argument);
  }

  /** Emits the steps of a node that is decided at once, if it is one. */
  function visitLeaf(size: number, start: number): boolean {
    const end = start + size;
    const isRead = oldest[end] < end;
    const earlier = size === 1 && dynamic.get(start);
    if (earlier) {
      emit(STEP.dynamic, size, start, checks.length);
      appendCheck(checks, packPositions(earlier, start));
      return true;
    }
    if (allFrozen(start, end)) {
      emit(STEP.frozen, size, start);
      return true;
    }
    const isFree = allFree(start, end);
    const isRepetition = allFrozen(start, end - 1) && allFree(end - 1, end);
    const fits = size <= LANE_BITS || (isFree && list === 1 && !isRead);
    if (!fits || !(isFree || isRepetition)) return false;
    emit(isFree ? STEP.free : STEP.repetition, size, start);
    if (isRead) emit(STEP.record, size, start, oldest[end]);
    return true;
  }

  function visit(size: number, start: number): void {
    const half = size / 2;
    const isLeaf = visitLeaf(size, start);
    if (!isLeaf) {
      if (!isSkipped(start, start + half)) {
        emit(STEP.firstHalf, size, start);
        visit(half, start);
      } else if (list > 1) emit(STEP.skip, half, start);
      if (!isSkipped(start + half, start + size)) {
        emit(STEP.secondHalf, size, start);
        visit(half, start + half);
      }
      emit(STEP.combine, size, start);
    }
    const endsLane = size === LANE_BITS || (isLeaf && size > LANE_BITS);
    if (list > 1 && endsLane) emit(STEP.normalise, size, start);
  }

  visit(length, 0);
  return { steps: Int32Array.from(steps), checks: Uint32Array.from(checks) };
}
