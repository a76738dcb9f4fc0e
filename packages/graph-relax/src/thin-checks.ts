import type { SparseRows } from '@polarkit/core';
import { type BitMatrix, independentRows, popcount, weight } from '@polarkit/gf2';
import type { ReducedConstraints } from './constraints.js';
import { minimumWeightBasis } from './minimum-weight-basis.js';

/** Up to this many checks, every sum of them is tried. */
const MOST_EXACT = 16;

function rowWeights(matrix: BitMatrix): number[] {
  return Array.from({ length: matrix.rows }, (_, r) => weight(matrix.row(r)));
}

/** The lightest basis that can be picked from the rows as they are. */
function lightestRows(rows: BitMatrix): BitMatrix {
  const weights = rowWeights(rows);
  const sorted = rows.selectRows([...weights.keys()].sort((a, b) => weights[a] - weights[b]));
  return sorted.selectRows(independentRows(sorted));
}

function overlap({ words, stride }: BitMatrix, first: number, second: number): number {
  let shared = 0;
  for (let w = 0; w < stride; w++) {
    const both = words[first * stride + w] & words[second * stride + w];
    if (both !== 0) shared += popcount(both);
  }
  return shared;
}

/** Adds one row to another, in place, for as long as that makes some row lighter. */
function addPairwise(rows: BitMatrix): BitMatrix {
  const weights = rowWeights(rows);
  for (let improved = true; improved; ) {
    improved = false;
    for (let first = 1; first < rows.rows; first++) {
      for (let second = 0; second < first; second++) {
        const [heavy, light] = weights[first] < weights[second] ? [second, first] : [first, second];
        const change = weights[light] - 2 * overlap(rows, heavy, light);
        if (change >= 0) continue;
        rows.addRow(heavy, light);
        weights[heavy] += change;
        improved = true;
      }
    }
  }
  return rows;
}

/**
 * A basis of the checks with few edges: the lightest there is for few checks. For many, a local
 * minimum, from the lightest among the code's own rows and their echelon form.
 */
export function thinChecks({ checks, basis }: ReducedConstraints): SparseRows {
  if (basis.rows <= MOST_EXACT) return minimumWeightBasis(basis).toSupports();
  return addPairwise(lightestRows(checks.stack(basis))).toSupports();
}
