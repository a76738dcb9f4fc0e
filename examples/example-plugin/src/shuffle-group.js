/** @import { GroupOf } from '@polarkit/core' */

/**
 * The maps that shuffle the highest `stages` bits of an index and then add any offset. Those bits
 * belong to the stages nearest the channel.
 * @param {number} stages
 * @returns {GroupOf}
 */
export function shuffleGroup(stages) {
  return ({ length }) => {
    const bits = Math.log2(length);
    const fixed = Math.max(bits - stages, 0);
    let size = length;
    for (let count = 2; count <= bits - fixed; count++) size *= count;
    return {
      size,
      sample(random) {
        const places = Array.from({ length: bits }, (_, bit) => bit);
        for (let last = bits - 1; last > fixed; last--) {
          const other = fixed + random.below(last - fixed + 1);
          [places[last], places[other]] = [places[other], places[last]];
        }
        const offset = random.below(length);
        return Uint32Array.from({ length }, (_, index) =>
          places.reduce((sum, place, bit) => sum ^ (((index >> bit) & 1) << place), offset),
        );
      },
    };
  };
}
