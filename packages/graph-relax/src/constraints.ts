import type { Bits } from '@polarkit/core';
import { type BitMatrix, echelonForm, pack, support } from '@polarkit/gf2';

/** The row space of a matrix V: a unit vector for each frozen bit, and the rest as checks. */
export interface Constraints {
  readonly frozen: Bits;
  /** They may be redundant. No step reduces them, so a code's sparse rows stay sparse. */
  readonly checks: BitMatrix;
}

/** Constraints in which no sum of checks is a unit vector, and no check holds a frozen bit. */
export interface ReducedConstraints extends Constraints {
  /** A basis of the checks' span. */
  readonly basis: BitMatrix;
}

function withoutColumns(matrix: BitMatrix, columns: Bits): BitMatrix {
  const cleared = matrix.clone();
  const { words, stride } = cleared;
  const mask = pack(columns);
  for (let start = 0; start < words.length; start += stride) {
    for (let w = 0; w < stride; w++) words[start + w] &= ~mask[w];
  }
  return cleared;
}

/** Moves the checks that are unit vectors to the frozen bits, and drops those that are zero. */
export function freezeUnitRows({ frozen: known, checks }: Constraints): Constraints {
  const frozen = known.slice();
  const others: number[] = [];
  checks.rowWeights().forEach((weight, r) => {
    if (weight === 1) frozen[support(checks.row(r))[0]] = 1;
    else if (weight > 1) others.push(r);
  });
  return { frozen, checks: checks.selectRows(others) };
}

/** Freezes every bit whose unit vector is in the row space. In echelon form it is a row. */
export function findFrozenBits({ frozen: known, checks }: Constraints): ReducedConstraints {
  const { basis } = echelonForm(withoutColumns(checks, known));
  const { frozen, checks: rest } = freezeUnitRows({ frozen: known, checks: basis });
  return { frozen, checks: withoutColumns(checks, frozen), basis: rest };
}
