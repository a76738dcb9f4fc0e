import { seededNoise } from '@polarkit/channel';
import { BitMatrix } from '@polarkit/gf2';
import { subcodeFromConstraints } from '@polarkit/polar-construct';

/**
 * A subcode of any shape: runs of frozen and free positions, dynamic frozen bits among them, and
 * `trailing` checks at the end. One position is always free.
 */
export function randomSubcode({ length, seed, dynamicShare = 0, trailing = 0, mostFree = length }) {
  const draws = seededNoise(seed).uniform(length * (length + 3));
  let next = 0;
  const draw = () => draws[next++];
  const end = length - Math.min(trailing, length - 1);
  const surelyFree = Math.floor(draw() * end);
  const persistence = draw();
  const rows = [];
  let isFrozen = true;
  for (let i = 0, free = 1; i < length; i++) {
    if (draw() > persistence) isFrozen = !isFrozen;
    if (i === surelyFree) continue;
    if (i >= end || draw() < dynamicShare) {
      const reach = seed % 2 ? i : Math.min(i, 6);
      const earlier = Array.from({ length: reach }, (_, k) => i - reach + k);
      rows.push([...earlier.filter(() => draw() < 0.5), i]);
    } else if (isFrozen || free >= mostFree) rows.push([i]);
    else free++;
  }
  return subcodeFromConstraints(BitMatrix.fromSupports(rows, length));
}
