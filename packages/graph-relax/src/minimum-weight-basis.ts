import { BitMatrix } from '@polarkit/gf2';

/**
 * The weight of every sum of rows, indexed by the set of rows as a bit mask. The Walsh-Hadamard
 * transform of the counts of each column pattern gives, for each sum, its zeros less its ones.
 */
function weightsOfSums(basis: BitMatrix): Int32Array {
  const spectrum = new Int32Array(1 << basis.rows);
  for (const pattern of basis.transpose().words) spectrum[pattern]++;
  for (let span = 1; span < spectrum.length; span *= 2) {
    for (let lower = span; lower < spectrum.length; lower = (lower + 1) | span) {
      const first = spectrum[lower - span];
      const second = spectrum[lower];
      spectrum[lower - span] = first + second;
      spectrum[lower] = first - second;
    }
  }
  for (let sum = 0; sum < spectrum.length; sum++) {
    spectrum[sum] = (basis.columns - spectrum[sum]) >> 1;
  }
  return spectrum;
}

/** The indices of `weights`, the lightest first, by a counting sort. */
function byWeight(weights: Int32Array, most: number): Int32Array {
  const starts = new Int32Array(most + 2);
  for (let sum = 0; sum < weights.length; sum++) starts[weights[sum] + 1]++;
  for (let weight = 0; weight < most; weight++) starts[weight + 1] += starts[weight];
  const order = new Int32Array(weights.length);
  for (let sum = 0; sum < weights.length; sum++) order[starts[weights[sum]]++] = sum;
  return order;
}

/** The lightest basis of a row space: of all 2^rows sums by weight, each that is independent. */
export function minimumWeightBasis(basis: BitMatrix): BitMatrix {
  const lightest = new BitMatrix(basis.rows, basis.columns);
  if (basis.rows === 0) return lightest;
  const sums = byWeight(weightsOfSums(basis), basis.columns);
  const reduced: number[] = [];
  for (let k = 0; reduced.length < basis.rows; k++) {
    let rest = sums[k];
    for (const other of reduced) rest = Math.min(rest, rest ^ other);
    if (rest === 0) continue;
    for (let r = 0; r < basis.rows; r++) {
      if ((sums[k] >>> r) & 1) lightest.addRow(reduced.length, r, basis);
    }
    reduced.push(rest);
  }
  return lightest;
}
