import { seededRandom } from '@polarkit/channel';
import { polarSubcode } from '@polarkit/polar-construct';

/** A code with K random free positions, whose other positions are frozen or sums of earlier bits. */
export function randomCode(length, dimension, seed) {
  const random = seededRandom(seed);
  const density = [0, 0.1, 0.5][random.below(3)];
  let placed = 0;
  const inputs = Array.from({ length }, (_, i) => {
    if (random.below(length - i) < dimension - placed) return [placed++];
    return [...Array(placed).keys()].filter(() => random.uniform() < density);
  });
  return polarSubcode({ length, dimension, inputs });
}

/** Ways to draw an LLR, from no ties to nothing but ties. */
export const LLR_KINDS = {
  uniform: (random) => random.below(256) - 128,
  noisy: (random) => random.below(40) + random.below(40) - 20,
  coarse: (random) => random.below(7) - 3,
  rateMatched: (random) => [0, 127, 127, random.below(61) - 30][random.below(4)],
  hard: (random) => (random.below(8) === 0 ? -127 : 127),
  garbage: (random) => (random.below(2) === 0 ? -127 : 127),
  erased: () => 0,
};

export function randomLlrs(count, kind, random) {
  return Int8Array.from({ length: count }, () => LLR_KINDS[kind](random));
}
