import { seededRandom } from '@polarkit/channel';
import type { Code, GroupOf, PermutationGroup } from '@polarkit/core';
import { requirePermutation } from '@polarkit/permutations';
import { type Check, checksOf, ensure, ensureEqual, type Facts } from './check.js';
import { conformanceCodes } from './codes.js';

/** A group up to this size is drawn whole. Each member is then expected `DRAWS_EACH` times. */
const SMALL_GROUP = 200;
const DRAWS_EACH = 40;

interface Subject {
  readonly length: number;
  readonly create: () => PermutationGroup;
}

function draw(group: PermutationGroup, count: number): Uint32Array[] {
  const random = seededRandom(1);
  return Array.from({ length: count }, () => group.sample(random));
}

function drawsPermutations({ length, create }: Subject): void {
  for (const permutation of draw(create(), 16)) requirePermutation(permutation, length);
}

function followsItsSeed({ create }: Subject): void {
  const [first, second] = [draw(create(), 8), draw(create(), 8)];
  for (const [d, permutation] of first.entries()) {
    ensureEqual(`Draw ${d} from the same seed`, second[d], permutation);
  }
}

/** By Pearson's χ², with a bound that a uniform sampler passes but once in a million runs. */
function drawsUniformly({ create }: Subject): void {
  const group = create();
  const { size } = group;
  ensure(size >= 1, `The group gives its size as ${size}.`);
  const counts = new Map<string, number>();
  const isSmall = size <= SMALL_GROUP;
  for (const permutation of draw(group, isSmall ? DRAWS_EACH * size : SMALL_GROUP / 2)) {
    const key = permutation.join();
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  // 100 draws from more than 200 give about 79 different ones or more.
  const isRight = isSmall ? counts.size === size : counts.size >= 60;
  ensure(isRight, `The group gives its size as ${size}, but its draws hold ${counts.size}.`);
  if (!isSmall) return;
  let chiSquare = 0;
  for (const count of counts.values()) chiSquare += (count - DRAWS_EACH) ** 2 / DRAWS_EACH;
  // Laurent and Massart: P(χ² > k + 2√(k·x) + 2x) ≤ e^(−x), here with x = 14.
  const bound = size + 2 * Math.sqrt(14 * size) + 28;
  ensure(chiSquare < bound, `The draws are not uniform: χ² is ${chiSquare} for ${size} members.`);
}

const FACTS: Facts<Subject> = {
  'draws permutations of the right length': drawsPermutations,
  'draws the same from the same seed': followsItsSeed,
  'draws uniformly from as many permutations as it says': drawsUniformly,
};

/** What an ensemble needs of a permutation group, on every kind of code or on the given ones. */
export function groupChecks(
  groupOf: GroupOf,
  { codes = conformanceCodes() }: { readonly codes?: Readonly<Record<string, Code>> } = {},
): Check[] {
  return Object.entries(codes).flatMap(([kind, { blocks }]) => {
    const subject = { length: blocks[0].length, create: () => groupOf(blocks[0]) };
    return checksOf(FACTS, () => subject).map(({ name, run }) => ({
      name: `${kind}: ${name}`,
      run,
    }));
  });
}
