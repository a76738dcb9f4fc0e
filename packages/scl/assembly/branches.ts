// The three steps of an inner node, which covers `size` positions of v from `start` on.
import { boxPlus, loadKnee, negateWhere } from './arithmetic';
import {
  copyRow,
  gather,
  llrsOf,
  Mode,
  originOf,
  placesOf,
  reorder,
  rowBytes,
  wordRow,
} from './rows';

/** The LLRs of the first half: a ⊞ b. */
// @inline
export function firstHalf(mode: Mode, size: i32): void {
  const upper = llrsOf(mode, size);
  const bytes = (size >> 1) * rowBytes(mode);
  const knee = loadKnee();
  let row = upper - bytes;
  do {
    v128.store(row, boxPlus(v128.load(row + bytes), v128.load(row + 2 * bytes), knee));
    row += 16;
  } while (row < upper);
}

/** The LLRs of the second half: b ± a, by the first half's word. */
// @inline
export function secondHalf(mode: Mode, size: i32, start: i32): void {
  const half = size >> 1;
  const stride = rowBytes(mode);
  const bytes = half * stride;
  const origin = originOf(mode, half);
  const run = min(half, 16);
  for (let i = 0; i < half; i += 16) {
    for (let k = 0; k < stride; k += 16) {
      const first = llrsOf(mode, half) + i * stride + k;
      // From the run's last position to its first, each bit in turn is the lane's sign.
      let bits = i16x8.shl(v128.load(wordRow(mode, start + i) + k), 16 - run - (start & 15));
      let row = first + run * stride;
      do {
        row -= stride;
        const a = gather(mode, row - k + bytes, origin + k);
        const b = gather(mode, row - k + 2 * bytes, origin + k);
        v128.store(row, i16x8.add_sat_s(b, negateWhere(a, i16x8.shr_s(bits, 15))));
        bits = i16x8.add(bits, bits);
      } while (row > first);
    }
  }
  if (mode != Mode.Frames) copyRow(mode, originOf(mode, size), origin);
}

/** The node's word, (first ⊕ second, second). Forks keep the row that they write to in order. */
// @inline
export function combine(mode: Mode, size: i32, start: i32): void {
  const half = size >> 1;
  const stride = rowBytes(mode);
  const origin = originOf(mode, half);
  const first = wordRow(mode, start);
  reorder(mode, originOf(mode, size), origin);
  if (size <= 16) {
    const firstBits = i16x8.splat(<i16>placesOf(half, start));
    for (let k = 0; k < stride; k += 16) {
      const bits = v128.load(first + k);
      v128.store(first + k, v128.xor(bits, v128.and(i16x8.shr_u(bits, half), firstBits)));
    }
    return;
  }
  const bytes = (half >> 4) * stride;
  for (let row = first; row < first + bytes; row += stride) {
    reorder(mode, row, origin);
    for (let k = 0; k < stride; k += 16) {
      v128.store(row + k, v128.xor(v128.load(row + k), v128.load(row + bytes + k)));
    }
  }
}
