import { type BitMatrix, popcount } from '@polarkit/gf2';

/** The words of a row that are not zero. */
function occupiedWords({ words, stride }: BitMatrix, row: number): number[] {
  const occupied: number[] = [];
  for (let w = 0; w < stride; w++) if (words[row * stride + w] !== 0) occupied.push(w);
  return occupied;
}

/** The ones that two rows share, where one of them is zero outside `within`. */
function overlap(
  { words, stride }: BitMatrix,
  first: number,
  second: number,
  within: readonly number[],
): number {
  let shared = 0;
  for (let k = 0; k < within.length; k++) {
    shared += popcount(words[first * stride + within[k]] & words[second * stride + within[k]]);
  }
  return shared;
}

/** Adds one row to another, in place, for as long as that makes some row lighter. */
export function addPairwise(rows: BitMatrix): BitMatrix {
  const weights = rows.rowWeights();
  const occupied = weights.map((_, r) => occupiedWords(rows, r));
  // A row that changes goes to the back of this set, to meet the settled rows again.
  const unsettled = new Set(weights.keys());
  const isSettled = new Uint8Array(rows.rows);
  for (const row of unsettled) {
    unsettled.delete(row);
    isSettled[row] = 1;
    for (let other = 0; other < rows.rows; other++) {
      if (other === row || !isSettled[other]) continue;
      const heavy = weights[row] < weights[other] ? other : row;
      const light = row + other - heavy;
      const change = weights[light] - 2 * overlap(rows, heavy, light, occupied[light]);
      if (change >= 0) continue;
      rows.addRow(heavy, light);
      weights[heavy] += change;
      occupied[heavy] = occupiedWords(rows, heavy);
      unsettled.add(heavy);
      isSettled[heavy] = 0;
    }
  }
  return rows;
}
