// An entry of the table OUTPUTS is a row that is not known: the address of its last slot, the
// offset of its position in `channel`, and the offset of its row in `rowBits`.
import { plus } from './arithmetic';
import {
  channel,
  length,
  OUTPUTS,
  PERMUTATION,
  paddedLength,
  positionBits,
  rowBits,
  smoothed,
  tableEnd,
  tableStart,
  WIRING,
} from './memory';

/** Puts the channel LLRs where the L sweep starts. */
export function feedChannel(program: u32): void {
  const channelAt = channel;
  const end = tableEnd(program, OUTPUTS);
  for (let output = tableStart(program, OUTPUTS); output < end; output += 12) {
    v128.store(load<u32>(output), v128.load(channelAt + load<u32>(output, 4)));
  }
}

/** Turns v̂ in `rowBits` into v̂·G by the graph's own elements, eight rows at a time. */
export function encodeRows(program: u32): void {
  const wiring = tableStart(program, WIRING);
  const bits = rowBits;
  const bytes: u32 = 2 * paddedLength;
  const zero = i16x8.splat(0);
  const one = i16x8.splat(1);
  const two = i16x8.splat(2);
  const three = i16x8.splat(3);
  for (let at: u32 = 0; at < bytes; at += 16) {
    const firstStage = v128.load(wiring + at);
    let rows = v128.load(bits + at);
    rows = v128.xor(rows, v128.and(i32x4.shr_u(rows, 16), i16x8.gt_s(one, firstStage)));
    rows = v128.xor(rows, v128.and(i64x2.shr_u(rows, 32), i16x8.gt_s(two, firstStage)));
    const lowerHalf = v128.shuffle<u64>(rows, zero, 1, 3);
    v128.store(bits + at, v128.xor(rows, v128.and(lowerHalf, i16x8.gt_s(three, firstStage))));
  }
  for (let span: u32 = 16, stages = three; span < bytes; span *= 2) {
    stages = i16x8.add(stages, one);
    for (let at: u32 = 0; at < bytes; at = (at + 16 + span) & ~span) {
      const wired = i16x8.gt_s(stages, v128.load(wiring + at));
      const lower = v128.and(v128.load(bits + at + span), wired);
      v128.store(bits + at, v128.xor(v128.load(bits + at), lower));
    }
  }
}

/** The lanes in which ĉ, the sign of the posterior, differs from v̂·G. */
export function disagreeingLanes(program: u32): i32 {
  const channelAt = channel;
  const bitsAt = rowBits;
  const end = tableEnd(program, OUTPUTS);
  let lanes = 0;
  for (let output = tableStart(program, OUTPUTS); output < end; output += 12) {
    const own = v128.load(channelAt + load<u32>(output, 4));
    const posterior = plus(v128.load(load<u32>(output)), own);
    lanes |= i8x16.bitmask(posterior) ^ load<u16>(bitsAt + load<u32>(output, 8));
  }
  return lanes;
}

/** Averages each posterior with its past, which starts at the channel LLR. Kept plus 128. */
export function smoothPosteriors(program: u32, running: v128): void {
  const channelAt = channel;
  const smoothedAt = smoothed;
  const bias = i8x16.splat(-128);
  const end = tableEnd(program, OUTPUTS);
  for (let output = tableStart(program, OUTPUTS); output < end; output += 12) {
    const position = load<u32>(output, 4);
    const own = v128.load(channelAt + position);
    const posterior = v128.xor(plus(v128.load(load<u32>(output)), own), bias);
    const past = v128.bitselect(v128.load(smoothedAt + position), v128.xor(own, bias), running);
    v128.store(smoothedAt + position, i8x16.avgr_u(past, i8x16.avgr_u(past, posterior)));
  }
}

/** Undoes the permutation: from `rowBits` to `positionBits`. */
export function restoreOrder(program: u32): void {
  const permutation = tableStart(program, PERMUTATION);
  const from = rowBits;
  const to = positionBits;
  for (let row: u32 = 0, rows = length; row < rows; row++) {
    store<u16>(to + load<u32>(permutation + 4 * row), load<u16>(from + 2 * row));
  }
}
