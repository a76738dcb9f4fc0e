import type { PolarSubcode } from '@polarkit/core';
import { BitMatrix, butterfly, transposedButterfly } from '@polarkit/gf2';

/** Multiplies each row by F^⊗n, in place. */
export function transformRows(matrix: BitMatrix): BitMatrix {
  for (let r = 0; r < matrix.rows; r++) butterfly(matrix.row(r), matrix.columns);
  return matrix;
}

/** Multiplies each row by the transpose of F^⊗n, in place: it turns V into H, and H into V. */
export function transformChecks(matrix: BitMatrix): BitMatrix {
  for (let r = 0; r < matrix.rows; r++) transposedButterfly(matrix.row(r), matrix.columns);
  return matrix;
}

/** V, (N − K) × N, with V·vᵀ = 0: a unit row for each frozen position, then the checks. */
export function constraintMatrix({ length, frozen, checks }: PolarSubcode): BitMatrix {
  const units = [...frozen.keys()].filter((position) => frozen[position]).map((unit) => [unit]);
  return BitMatrix.fromSupports([...units, ...checks], length);
}

/** W, K × N, with v = u·W. */
export function preTransformMatrix({ length, dimension, inputs }: PolarSubcode): BitMatrix {
  const matrix = new BitMatrix(dimension, length);
  inputs.forEach((bits, position) => {
    for (const bit of bits) matrix.flip(bit, position);
  });
  return matrix;
}

/** G = W·F^⊗n, K × N, with c = u·G. */
export function generatorMatrix(subcode: PolarSubcode): BitMatrix {
  return transformRows(preTransformMatrix(subcode));
}

/** H = V·(F^⊗n)ᵀ, (N − K) × N, with H·cᵀ = 0. */
export function parityCheckMatrix(subcode: PolarSubcode): BitMatrix {
  return transformChecks(constraintMatrix(subcode));
}
