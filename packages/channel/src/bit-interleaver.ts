import { type Permutation, requireInteger } from '@polarkit/core';
import { seededRandom } from './seeded-random.js';

/**
 * The order in which a frame's bits enter the symbols: place i takes bit `permutation[i]`. It is
 * pseudo-random, and fixed by the length alone.
 */
export function bitInterleaver(length: number): Permutation {
  requireInteger('The length of an interleaver', length, 1, 2 ** 24);
  const random = seededRandom(0, length);
  const permutation = Uint32Array.from({ length }, (_, i) => i);
  for (let i = length - 1; i > 0; i--) {
    const j = random.below(i + 1);
    [permutation[i], permutation[j]] = [permutation[j], permutation[i]];
  }
  return permutation;
}
