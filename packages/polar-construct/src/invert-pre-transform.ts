import { PolarkitError, type SparseRows } from '@polarkit/core';
import { BitMatrix, support } from '@polarkit/gf2';

/** What a decoder needs to know of v = u·W. */
export interface Inversion {
  /** For each message bit, the positions of v whose sum it is. */
  readonly readout: SparseRows;
  /** A basis of the checks on the positions that are not frozen. */
  readonly checks: SparseRows;
}

/** Where every message bit stands alone at some position, each other position gives a check. */
function invertSystematic(inputs: SparseRows, dimension: number): Inversion | undefined {
  const home = new Int32Array(dimension).fill(-1);
  inputs.forEach((bits, position) => {
    if (bits.length === 1 && home[bits[0]] < 0) home[bits[0]] = position;
  });
  if (home.includes(-1)) return undefined;
  const checks = inputs.flatMap((bits, position) =>
    bits.length === 0 || home[bits[0]] === position
      ? []
      : [Uint32Array.from([...bits.map((bit) => home[bit]), position]).sort()],
  );
  return { readout: Array.from(home, (position) => Uint32Array.of(position)), checks };
}

/** The highest one of a packed vector that has none above `from`, or −1. */
function highestOne(words: Uint32Array, from: number): number {
  let w = from >>> 5;
  while (w >= 0 && words[w] === 0) w--;
  return w < 0 ? -1 : 32 * w + 31 - Math.clz32(words[w]);
}

/**
 * Elimination, one position after another. Row k is an equation "these message bits, of which k
 * is the highest, sum to these positions". Of two equations for one bit, the one whose positions
 * start later is kept, so each check spans as few positions as it can.
 */
function invertByElimination(inputs: SparseRows, dimension: number): Inversion {
  const carried = dimension;
  const bitSides = new BitMatrix(dimension + 1, dimension);
  const positionSides = new BitMatrix(dimension + 1, inputs.length);
  const starts = new Int32Array(dimension).fill(-1);
  const checks: Uint32Array[] = [];

  inputs.forEach((bits, position) => {
    if (bits.length === 0) return;
    for (const bit of bits) bitSides.flip(carried, bit);
    positionSides.flip(carried, position);
    let start = position;
    for (let k = bits[bits.length - 1]; k >= 0; k = highestOne(bitSides.row(carried), k)) {
      if (starts[k] < start) {
        for (const side of [bitSides, positionSides]) side.swapRows(k, carried);
        [starts[k], start] = [start, starts[k]];
        if (start < 0) return;
      }
      for (const side of [bitSides, positionSides]) side.addRow(carried, k);
    }
    checks.push(support(positionSides.row(carried)));
    positionSides.row(carried).fill(0);
  });

  const lost = starts.indexOf(-1);
  if (lost >= 0) {
    throw new PolarkitError(
      `The pre-transform is not one-to-one: v does not determine message bit ${lost}. ` +
        `Its inputs must have rank K = ${dimension}.`,
    );
  }
  const readout = Array.from({ length: dimension }, (_, k) => {
    for (const lower of support(bitSides.row(k))) if (lower < k) positionSides.addRow(k, lower);
    return support(positionSides.row(k));
  });
  return { readout, checks };
}

/** The way back from v to the message, and the checks on v. Refuses a map that loses a bit. */
export function invertPreTransform(inputs: SparseRows, dimension: number): Inversion {
  return invertSystematic(inputs, dimension) ?? invertByElimination(inputs, dimension);
}
