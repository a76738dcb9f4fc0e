import { packInto, popcount, support, unpack, wordCount } from './packed-bits.js';

function requireIndices(noun: string, indices: ArrayLike<number>, size: number): void {
  for (let k = 0; k < indices.length; k++) {
    if (!(indices[k] >= 0 && indices[k] < size)) {
      throw new RangeError(`${noun} ${indices[k]} is not among the ${size} of this matrix.`);
    }
  }
}

/** A dense matrix over GF(2). Row r is the packed vector at `words[r * stride]`. */
export class BitMatrix {
  readonly rows: number;
  readonly columns: number;
  /** Words in a row. */
  readonly stride: number;
  readonly words: Uint32Array;

  /** The zero matrix. */
  constructor(rows: number, columns: number) {
    if (![rows, columns].every((size) => Number.isInteger(size) && size >= 0)) {
      throw new RangeError(`A matrix cannot have ${rows} rows and ${columns} columns.`);
    }
    this.rows = rows;
    this.columns = columns;
    this.stride = wordCount(columns);
    this.words = new Uint32Array(rows * this.stride);
  }

  static identity(size: number): BitMatrix {
    const matrix = new BitMatrix(size, size);
    for (let i = 0; i < size; i++) matrix.flip(i, i);
    return matrix;
  }

  /** From rows of 0 and 1, as arrays or as strings such as `'0110'`. */
  static fromRows(rows: readonly (ArrayLike<number> | string)[]): BitMatrix {
    const matrix = new BitMatrix(rows.length, rows[0]?.length ?? 0);
    rows.forEach((row, r) => {
      const bits = Array.from<number | string, number>(row, Number);
      if (bits.length !== matrix.columns || bits.some((bit) => bit !== 0 && bit !== 1)) {
        throw new RangeError(`Row ${r} must be ${matrix.columns} entries of 0 or 1.`);
      }
      packInto(bits, matrix.words, r * matrix.stride);
    });
    return matrix;
  }

  /** From the columns at which each row has a one. */
  static fromSupports(supports: readonly ArrayLike<number>[], columns: number): BitMatrix {
    const matrix = new BitMatrix(supports.length, columns);
    supports.forEach((row, r) => {
      for (let k = 0; k < row.length; k++) {
        if (!(row[k] >= 0 && row[k] < columns)) {
          throw new RangeError(`Row ${r} names column ${row[k]}, but there are ${columns}.`);
        }
        matrix.flip(r, row[k]);
      }
    });
    return matrix;
  }

  get(row: number, column: number): number {
    return (this.words[row * this.stride + (column >>> 5)] >>> (column & 31)) & 1;
  }

  set(row: number, column: number, bit: number): void {
    if (this.get(row, column) !== bit) this.flip(row, column);
  }

  flip(row: number, column: number): void {
    this.words[row * this.stride + (column >>> 5)] ^= 1 << (column & 31);
  }

  /** A packed view of one row: writing to it changes the matrix. */
  row(row: number): Uint32Array {
    return this.words.subarray(row * this.stride, (row + 1) * this.stride);
  }

  /** Adds a row of `from`, a matrix of the same width, to the row `target`. */
  addRow(target: number, source: number, from: BitMatrix = this): void {
    const { words, stride } = this;
    const added = from.words;
    for (let w = 0, t = target * stride, s = source * stride; w < stride; w++) {
      words[t + w] ^= added[s + w];
    }
  }

  swapRows(first: number, second: number): void {
    if (first === second) return;
    this.addRow(first, second);
    this.addRow(second, first);
    this.addRow(first, second);
  }

  /** A new matrix of the given rows, in the given order. */
  selectRows(rows: ArrayLike<number>): BitMatrix {
    requireIndices('Row', rows, this.rows);
    const selected = new BitMatrix(rows.length, this.columns);
    for (let r = 0; r < rows.length; r++) selected.addRow(r, rows[r], this);
    return selected;
  }

  /** A new matrix whose column j is this one's `columns[j]`. */
  selectColumns(columns: ArrayLike<number>): BitMatrix {
    requireIndices('Column', columns, this.columns);
    const selected = new BitMatrix(this.rows, columns.length);
    const { words, stride } = this;
    for (let r = 0, next = 0; r < this.rows; r++) {
      for (let first = 0; first < columns.length; first += 32) {
        const end = Math.min(first + 32, columns.length);
        let word = 0;
        for (let j = first; j < end; j++) {
          word |= ((words[r * stride + (columns[j] >>> 5)] >>> (columns[j] & 31)) & 1) << (j & 31);
        }
        selected.words[next++] = word;
      }
    }
    return selected;
  }

  /** A new matrix of this one's rows, then those of `below`. */
  stack(below: BitMatrix): BitMatrix {
    if (this.columns !== below.columns) {
      throw new RangeError(`Cannot stack ${this.columns} columns on ${below.columns}.`);
    }
    const stacked = new BitMatrix(this.rows + below.rows, this.columns);
    stacked.words.set(this.words);
    stacked.words.set(below.words, this.words.length);
    return stacked;
  }

  clone(): BitMatrix {
    const copy = new BitMatrix(this.rows, this.columns);
    copy.words.set(this.words);
    return copy;
  }

  transpose(): BitMatrix {
    const transposed = new BitMatrix(this.columns, this.rows);
    this.forEachOne((row, column) => transposed.flip(column, row));
    return transposed;
  }

  /** The product this · other. */
  multiply(other: BitMatrix): BitMatrix {
    if (this.columns !== other.rows) {
      throw new RangeError(`Cannot multiply ${this.columns} columns by ${other.rows} rows.`);
    }
    const product = new BitMatrix(this.rows, other.columns);
    this.forEachOne((row, column) => product.addRow(row, column, other));
    return product;
  }

  /** The number of ones in each row. */
  rowWeights(): number[] {
    const { words, stride } = this;
    const weights: number[] = [];
    for (let r = 0; r < this.rows; r++) {
      let ones = 0;
      for (let w = r * stride; w < (r + 1) * stride; w++) ones += popcount(words[w]);
      weights.push(ones);
    }
    return weights;
  }

  isZero(): boolean {
    return this.words.every((word) => word === 0);
  }

  equals(other: BitMatrix): boolean {
    return (
      this.rows === other.rows &&
      this.columns === other.columns &&
      this.words.every((word, w) => word === other.words[w])
    );
  }

  /** For each row, the columns of its ones. */
  toSupports(): Uint32Array[] {
    return Array.from({ length: this.rows }, (_, r) => support(this.row(r)));
  }

  /** Each row as a string of 0 and 1. */
  toStrings(): string[] {
    return Array.from({ length: this.rows }, (_, r) => unpack(this.row(r), this.columns).join(''));
  }

  private forEachOne(visit: (row: number, column: number) => void): void {
    const { words, stride } = this;
    for (let r = 0; r < this.rows; r++) {
      for (let w = 0; w < stride; w++) {
        for (let rest = words[r * stride + w] | 0; rest !== 0; rest &= rest - 1) {
          visit(r, 32 * w + 31 - Math.clz32(rest & -rest));
        }
      }
    }
  }
}
