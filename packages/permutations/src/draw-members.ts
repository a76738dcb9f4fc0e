import {
  type Permutation,
  type PermutationGroup,
  PolarkitError,
  type Random,
  requireInteger,
} from '@polarkit/core';
import { identityPermutation, requirePermutation } from './permutation.js';

/** With m members in hand, a uniform sampler repeats them 64·m times running once in e^44 tries. */
const PATIENCE = 64;

function hashOf(permutation: Permutation): number {
  return permutation.reduce(
    (hash, position) => Math.imul(hash ^ position, 0x9e3779b1) ^ (hash >>> 15),
    0,
  );
}

/**
 * The permutations of an ensemble: the identity, then distinct uniform draws, `count` in all, or
 * the whole group where that is smaller. From the same seed, a longer draw begins with a shorter.
 */
export function drawMembers(
  group: PermutationGroup,
  length: number,
  count: number,
  random: Random,
): Permutation[] {
  requireInteger('The number of members', count, 1, Number.MAX_SAFE_INTEGER);
  const members = [identityPermutation(length)];
  const hashes = members.map(hashOf);
  let repeats = 0;
  while (members.length < Math.min(count, group.size)) {
    const drawn = group.sample(random);
    requirePermutation(drawn, length);
    const hash = hashOf(drawn);
    const isKnown = members.some(
      (member, m) => hashes[m] === hash && member.every((position, i) => position === drawn[i]),
    );
    if (!isKnown) {
      members.push(Uint32Array.from(drawn));
      hashes.push(hash);
      repeats = 0;
    } else if (++repeats > PATIENCE * members.length) {
      throw new PolarkitError(
        `The permutation group gives its size as ${group.size}, but its draws hold only ${members.length} with the identity. Correct its size or its sampler.`,
      );
    }
  }
  return members;
}
