import { seededRandom } from '@polarkit/channel';

export function randomBits(count: number, seed: number) {
  const random = seededRandom(seed);
  return Uint8Array.from({ length: count }, () => random.below(2));
}
