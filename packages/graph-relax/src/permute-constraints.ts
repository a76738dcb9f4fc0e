import type { Bits, Permutation } from '@polarkit/core';
import { BitMatrix, transposedButterfly } from '@polarkit/gf2';
import { keepsFrozenSet } from '@polarkit/permutations';
import { type Constraints, freezeUnitRows } from './constraints.js';

/** Replaces each row by its product with G_Nᵀ: checks on v become checks on c, and back. */
export function timesTransposedTransform(matrix: BitMatrix): BitMatrix {
  for (let r = 0; r < matrix.rows; r++) {
    transposedButterfly(matrix.words, matrix.columns, r * matrix.stride);
  }
  return matrix;
}

/** V_T = H[:, π]·G_Nᵀ with H = V·G_Nᵀ, row for row. */
export function permuteRows(rows: BitMatrix, permutation: Permutation): BitMatrix {
  const parityChecks = timesTransposedTransform(rows.clone());
  return timesTransposedTransform(parityChecks.selectColumns(permutation));
}

/** Row k holds bit k of each π(i). A last row is all ones. */
function bitPlanes(permutation: Permutation): BitMatrix {
  const { length } = permutation;
  const planes = new BitMatrix(32 - Math.clz32(length), length);
  const { words, stride, rows } = planes;
  for (let k = 0; k < rows; k++) {
    for (let i = 0; i < length; i++) {
      words[k * stride + (i >>> 5)] |= (((permutation[i] | length) >>> k) & 1) << (i & 31);
    }
  }
  return planes;
}

/**
 * As `permuteRows` on the unit vectors of `positions`, a word at a time: the row of H for f has
 * ones at the indices with all the bits of f, so permuted it is a product of bit planes.
 */
function permuteUnitRows(positions: number[], permutation: Permutation): BitMatrix {
  const planes = bitPlanes(permutation);
  const permuted = new BitMatrix(positions.length, permutation.length);
  const { words, stride } = permuted;
  words.fill(0xffffffff);
  positions.forEach((position, r) => {
    for (let k = 0; k < planes.rows; k++) {
      if (!(((position | permutation.length) >>> k) & 1)) continue;
      for (let w = 0; w < stride; w++) words[r * stride + w] &= planes.words[k * stride + w];
    }
  });
  return timesTransposedTransform(permuted);
}

function positionsOf(mask: Bits): number[] {
  const positions: number[] = [];
  for (let i = 0; i < mask.length; i++) if (mask[i]) positions.push(i);
  return positions;
}

/** The constraints of the permuted code, whose words are c'[i] = c[permutation[i]]. */
export function permuteConstraints(
  { frozen, checks }: Constraints,
  permutation: Permutation,
): Constraints {
  const permuted = permuteRows(checks, permutation);
  if (keepsFrozenSet(permutation, frozen)) return { frozen, checks: permuted };
  const units = permuteUnitRows(positionsOf(frozen), permutation);
  return freezeUnitRows({ frozen: new Uint8Array(frozen.length), checks: units.stack(permuted) });
}
