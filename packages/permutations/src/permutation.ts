import { type Permutation, PolarkitError } from '@polarkit/core';

/** The permutation that leaves a word as it is. */
export function identityPermutation(length: number): Permutation {
  const permutation = new Uint32Array(length);
  for (let i = 0; i < length; i++) permutation[i] = i;
  return permutation;
}

/** Refuses a list that does not hold each of 0 to `length` − 1 once. */
export function requirePermutation(permutation: ArrayLike<number>, length: number): void {
  if (permutation.length !== length) {
    throw new PolarkitError(
      `The permutation has ${permutation.length} entries, but the code needs ${length}.`,
    );
  }
  const seen = new Uint8Array(length);
  for (let i = 0; i < length; i++) {
    const position = permutation[i];
    if (!Number.isInteger(position) || seen[position] !== 0) {
      const fault = seen[position] === 1 ? `${position} again` : position;
      throw new PolarkitError(
        `A permutation holds each of 0 to ${length - 1} once, but entry ${i} is ${fault}.`,
      );
    }
    seen[position] = 1;
  }
}

/** n, for a length of 2^n. */
export function stageCount(length: number): number {
  return 31 - Math.clz32(length);
}
