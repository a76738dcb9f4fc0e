import { BitMatrix, rank } from '@polarkit/gf2';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  constraintMatrix,
  generatorMatrix,
  matrixCode,
  polarCode,
  polarSubcode,
  polarTransform,
  subcodeFromConstraints,
} from '../src/index.js';
import { expectSound, sumAt, transmittedRank } from './expect-sound.js';
import { randomBits } from './random-bits.js';

function randomMatrix(rows: number, columns: number, seed: number) {
  const bits = randomBits(rows * columns, seed);
  return BitMatrix.fromRows(
    Array.from({ length: rows }, (_, r) => bits.subarray(r * columns, (r + 1) * columns)),
  );
}

test('the polar transform is the product with the Kronecker power of F', () => {
  let power = [[1]];
  for (let n = 0; n <= 7; n++) {
    const v = randomBits(power.length, n);
    const product = BitMatrix.fromRows([v]).multiply(BitMatrix.fromRows(power));
    expect(polarTransform(v).join('')).toBe(product.toStrings()[0]);
    power = [
      ...power.map((row) => [...row, ...row.map(() => 0)]),
      ...power.map((row) => [...row, ...row]),
    ];
  }
  expect(() => polarTransform([0, 1, 1])).toThrow('must be a power of two, but is 3');
});

describe('polarSubcode', () => {
  test('accepts a pre-transform exactly when it has full rank', () => {
    const sizes = fc.tuple(fc.integer({ min: 1, max: 7 }), fc.nat(), fc.nat());
    fc.assert(
      fc.property(sizes, ([n, k, seed]) => {
        const [length, dimension] = [2 ** n, 1 + (k % 2 ** n)];
        const kept = randomBits(length, seed + 1);
        const inputs = randomMatrix(length, dimension, seed)
          .toSupports()
          .map((bits, i) => (kept[i] || i % 2 ? bits : []));
        const build = () => polarSubcode({ length, dimension, inputs });
        if (rank(BitMatrix.fromSupports(inputs, dimension)) < dimension) {
          expect(build).toThrow('not one-to-one');
        } else expectSound(build(), randomBits(dimension, seed + 2));
      }),
    );
  });

  const repeated = { length: 4, dimension: 1, inputs: [[], [0], [0], [0]] };

  test('keeps given checks, less frozen positions and redundant rows', () => {
    const { checks } = polarSubcode({ ...repeated, checks: [[0], [3, 0, 1], [2, 3], [1, 2]] });
    expect(checks.map((check) => check.join())).toEqual(['1,3', '2,3']);
  });

  test.each([
    [{ length: 6 }, 'power of two'],
    [{ dimension: 0 }, 'K must be a whole number from 1 to 4'],
    [{ dimension: 2 }, 'does not determine message bit 1'],
    [{ inputs: [[0]] }, 'inputs for 1 positions'],
    [{ inputs: undefined }, 'inputs must be an array'],
    [{ inputs: [[], undefined, [0], [0]] }, 'inputs[1] must be a list'],
    [{ inputs: [[], [], [0], [1]] }, 'inputs[3] names 1, but its indices run from 0 to 0'],
    [{ inputs: [[], [], [0], [0.5]] }, 'names 0.5'],
    [{ inputs: [[], [], [0], [0, 0]] }, 'names 0 twice'],
    [{ checks: [[1, 4]] }, 'checks[0] names 4'],
    [{ checks: [[1, 2], [3]] }, 'checks[1] does not hold'],
    [
      {
        checks: [
          [1, 2],
          [2, 1],
        ],
      },
      '1 are independent, but its inputs satisfy 2',
    ],
  ])('refuses %j', (change, message) => {
    expect(() => polarSubcode({ ...repeated, ...change } as never)).toThrow(message);
  });

  test.each([16, 12])('encode refuses a message that is not K bits, at N = %i', (length) => {
    const { encode } = polarCode({ length, dimension: 2 });
    expect(() => encode([1])).toThrow('has 1 bits, but this code takes K = 2');
    expect(() => encode([1, 256])).toThrow('Bit 1 of the message is 256');
    expect(() => encode([Number.NaN, 0])).toThrow('Bit 0 of the message is NaN');
    expect(() => encode('01' as never)).toThrow('the text "0"');
  });
});

describe('codes from matrices', () => {
  test('a matrix code is the null space of H, and holds its payload', () => {
    const sizes = fc.tuple(fc.integer({ min: 2, max: 100 }), fc.nat(), fc.nat());
    fc.assert(
      fc.property(sizes, ([length, r, seed]) => {
        const rows = randomMatrix(1 + (r % (length - 1)), length, seed);
        const H = rows.selectRows([0, ...Array(rows.rows).keys()]);
        const code = matrixCode(H);
        const message = randomBits(code.dimension, seed + 1);
        const word = code.encode(message);
        expect([code.length, transmittedRank(code)]).toEqual([length, length - rank(H)]);
        expect(H.toSupports().filter((row) => sumAt(word, row))).toEqual([]);
        expectSound(code, message);
        // A position is free where its column of H is a sum of later ones.
        const all = [...Array(length).keys()];
        const rankFrom = (i: number) => rank(H.selectColumns(all.slice(i)));
        const free = length > 40 ? [] : all.filter((i) => rankFrom(i) === rankFrom(i + 1));
        expect(free.map((i) => word[i])).toEqual([...message.slice(0, free.length)]);
      }),
      { numRuns: 60 },
    );
  });

  test('the Hamming (7,4) code has seven words each of weight 3 and 4', () => {
    const code = matrixCode(BitMatrix.fromRows(['1101100', '1011010', '0111001']));
    const counts = Array(8).fill(0);
    for (let u = 0; u < 16; u++) {
      const message = [0, 1, 2, 3].map((k) => (u >> k) & 1);
      const word = code.encode(message);
      expect([...word.slice(0, 4)]).toEqual(message);
      counts[word.reduce((sum, bit) => sum + bit)]++;
    }
    expect(counts).toEqual([1, 0, 0, 7, 7, 0, 0, 1]);
  });

  test('constraints freeze every position that they force to 0', () => {
    const code = subcodeFromConstraints(BitMatrix.fromRows(['11000000', '01000000', '10010100']));
    expect(code.frozen.join('')).toBe('11000000');
    expect(constraintMatrix(code).toStrings()).toEqual(['10000000', '01000000', '00010100']);
    expectSound(code, [1, 1, 0, 1, 0]);
    expect(generatorMatrix(code).rows).toBe(5);
  });

  test('matrices without a usable code are refused', () => {
    expect(() => matrixCode(BitMatrix.identity(5))).toThrow('its only codeword is 0');
    expect(() => matrixCode(new BitMatrix(1, 4097))).toThrow('from 2 to 4096');
    expect(() => subcodeFromConstraints(new BitMatrix(1, 6))).toThrow('power of two');
  });
});
