import { BitMatrix } from './bit-matrix.js';

export interface EchelonForm {
  /** A basis of the row space. Column `pivots[r]` is zero but for a one in row r. */
  readonly basis: BitMatrix;
  readonly pivots: readonly number[];
}

function range(length: number): number[] {
  const indices: number[] = [];
  for (let i = 0; i < length; i++) indices.push(i);
  return indices;
}

/** Gauss-Jordan elimination in place. `twin` undergoes the same row operations. */
function eliminate(matrix: BitMatrix, order: ArrayLike<number>, twin?: BitMatrix): number[] {
  const { words, stride, rows } = matrix;
  const pivots: number[] = [];
  for (let k = 0; k < order.length && pivots.length < rows; k++) {
    const column = order[k];
    const [word, bit] = [column >>> 5, 1 << (column & 31)];
    const next = pivots.length;
    let found = next;
    while (found < rows && (words[found * stride + word] & bit) === 0) found++;
    if (found === rows) continue;
    matrix.swapRows(next, found);
    twin?.swapRows(next, found);
    for (let r = 0; r < rows; r++) {
      if (r === next || (words[r * stride + word] & bit) === 0) continue;
      matrix.addRow(r, next);
      twin?.addRow(r, next);
    }
    pivots.push(column);
  }
  return pivots;
}

/**
 * The reduced row echelon form, without zero rows. Pivots are sought in `columnOrder`, which
 * lists every column: from left to right by default.
 */
export function echelonForm(
  matrix: BitMatrix,
  columnOrder: ArrayLike<number> = range(matrix.columns),
): EchelonForm {
  const reduced = matrix.clone();
  const pivots = eliminate(reduced, columnOrder);
  return { basis: reduced.selectRows(range(pivots.length)), pivots };
}

/** The rows that are no sum of earlier rows: the first basis of the row space. */
export function independentRows(matrix: BitMatrix): number[] {
  const reduced = matrix.clone();
  const { words, stride } = reduced;
  const rowWithPivot = new Int32Array(matrix.columns).fill(-1);
  const independent: number[] = [];
  for (let r = 0; r < matrix.rows; r++) {
    for (let w = stride - 1; w >= 0; ) {
      const word = words[r * stride + w];
      if (word === 0) {
        w--;
        continue;
      }
      const column = 32 * w + 31 - Math.clz32(word);
      const other = rowWithPivot[column];
      if (other < 0) {
        rowWithPivot[column] = r;
        independent.push(r);
        break;
      }
      for (let k = 0; k <= w; k++) words[r * stride + k] ^= words[other * stride + k];
    }
  }
  return independent;
}

export function rank(matrix: BitMatrix): number {
  return independentRows(matrix).length;
}

/** A basis of the vectors x with matrix · xᵀ = 0, one to a row. */
export function nullSpace(matrix: BitMatrix): BitMatrix {
  const { basis, pivots } = echelonForm(matrix);
  const isPivot = new Set(pivots);
  const free = range(matrix.columns).filter((column) => !isPivot.has(column));
  const space = new BitMatrix(free.length, matrix.columns);
  free.forEach((column, row) => {
    space.flip(row, column);
    for (let r = 0; r < pivots.length; r++) if (basis.get(r, column)) space.flip(row, pivots[r]);
  });
  return space;
}

/** The inverse of a square matrix, or `undefined` where it is singular. */
export function inverse(matrix: BitMatrix): BitMatrix | undefined {
  if (matrix.rows !== matrix.columns) {
    throw new RangeError(`A ${matrix.rows} × ${matrix.columns} matrix has no inverse.`);
  }
  const result = BitMatrix.identity(matrix.rows);
  const pivots = eliminate(matrix.clone(), range(matrix.columns), result);
  return pivots.length === matrix.rows ? result : undefined;
}
