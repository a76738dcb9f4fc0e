import type { Bits, DecodingGraph } from '@polarkit/core';
import { BitMatrix } from '@polarkit/gf2';
import type { Constraints } from './constraints.js';

/** The wiring with every element in place. */
export function fullWiring(length: number): Uint8Array {
  return new Uint8Array(length);
}

/** The wiring without the elements inside any aligned block that is all frozen or all not. */
export function relaxedWiring(frozen: Bits): Uint8Array {
  const wiring = fullWiring(frozen.length);
  for (let stage = 0, half = 1; half < frozen.length; stage++, half *= 2) {
    for (let upper = 0; upper < frozen.length; upper += 2 * half) {
      const lower = upper + half;
      const halvesRelaxed = wiring[upper] === stage && wiring[lower] === stage;
      if (!halvesRelaxed || frozen[upper] !== frozen[lower]) continue;
      for (let i = upper; i < lower + half; i++) wiring[i]++;
    }
  }
  return wiring;
}

/** matrix · Rᵀ: each removed element adds its upper column to its lower. */
function timesTransposedRelaxation(matrix: BitMatrix, wiring: Uint8Array): BitMatrix {
  const product = matrix.clone();
  const { words, stride } = product;
  const removed = new Uint32Array(stride);
  for (let stage = 0, span = 1; span < wiring.length; stage++, span *= 2) {
    removed.fill(0);
    for (let i = 0; i < wiring.length; i++) {
      if (!(i & span) && wiring[i] > stage) removed[i >>> 5] |= 1 << (i & 31);
    }
    for (let w = 0; w < stride; w++) {
      if (removed[w] === 0) continue;
      for (let at = w; at < words.length; at += stride) {
        words[at + (span >>> 5)] ^= (words[at] & removed[w]) << (span & 31);
      }
    }
  }
  return product;
}

/** V·Rᵀ: the removed elements move into the outer code. A frozen block stays frozen. */
export function absorbRemovedElements(
  { frozen, checks }: Constraints,
  wiring: Uint8Array,
): Constraints {
  return { frozen, checks: timesTransposedRelaxation(checks, wiring) };
}

/**
 * R, the elements that relaxation removed from a graph: R·G_N^(R) = G_N, and the graph's inputs
 * are v·R. It is its own inverse.
 */
export function relaxationMatrix({ wiring }: Pick<DecodingGraph, 'wiring'>): BitMatrix {
  return timesTransposedRelaxation(BitMatrix.identity(wiring.length), wiring).transpose();
}
