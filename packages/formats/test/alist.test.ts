import { readFileSync } from 'node:fs';
import { formatAlist, parseAlist } from '@polarkit/formats';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hasPublicVectors, publicVector } from '../../../tools/public-vectors.js';
import { damaged, utf8, valueOrRefusal } from './damage.js';

const ROWS = [
  [0, 1, 3],
  [1, 2],
];
const PADDED = '4 2\n2 3\n1 2 1 1\n3 2\n1 0\n1 2\n2 0\n1 0\n1 2 4\n2 3 0\n';

function read(file: string | Uint8Array) {
  const { columns, rows } = parseAlist(typeof file === 'string' ? utf8(file) : file, 'sample');
  return { columns, rows: rows.map((row) => [...row]) };
}

test.each([
  PADDED,
  PADDED.replaceAll(' 0', ''),
  `My code\n# columns, rows\n${PADDED.replaceAll(' ', '\t').replaceAll('\n', '\r\n\r\n')}`,
  Buffer.from(`\ufeff${PADDED}`, 'utf16le'),
])('form %# gives the same matrix', (file) => {
  expect(read(file)).toEqual({ columns: 4, rows: ROWS });
});

test('a matrix is written padded', () => {
  expect(formatAlist({ columns: 4, rows: ROWS.map((row) => Uint32Array.from(row)) })).toBe(PADDED);
});

test('every matrix reads back, also with empty rows and columns', () => {
  fc.assert(
    fc.property(fc.array(fc.subarray([0, 1, 2, 3, 4, 5, 6]), { maxLength: 9 }), (rows) => {
      const text = formatAlist({ columns: 7, rows: rows.map((row) => Uint32Array.from(row)) });
      expect(read(text)).toEqual({ columns: 7, rows });
    }),
  );
});

test.each([
  [PADDED.replace('1 2 4', '1 3 4'), /line 9: row 1 lists column 3/],
  [PADDED.replace('1 2 4', '1 2 5'), /line 9: found the index 5, expected 1 to 4/],
  [PADDED.replace('2 3 0\n', ''), /found 8 indices, but the weights call for 10/],
  [PADDED.replace('3 2\n', '3 x\n'), /line 4: found "x"/],
  ['1 1 0 1\n0 1 1 0\n', /alist/],
  ['4000000000 2\n1 1\n', /1 to 32768/],
  ['', /empty/],
])('fault %# is refused: %2$s', (file, message) => {
  expect(() => read(file)).toThrow(message);
});

test('a damaged file gives a well-formed matrix, or a refusal', async () => {
  await fc.assert(
    fc.asyncProperty(damaged(PADDED, PADDED.replaceAll(' 0', '')), async (bytes) => {
      const matrix = await valueOrRefusal(() => read(bytes));
      if (matrix) expect(matrix).toEqual({ columns: 4, rows: ROWS });
    }),
    { numRuns: 2000 },
  );
});

describe.skipIf(!hasPublicVectors)("AFF3CT's matrices", () => {
  test.each([
    ['DEBUG_6_3', 6, 3, 8],
    ['CCSDS_64_128', 128, 64, 512],
    ['WIMAX_288_576', 576, 288, 1824],
  ])('%s loads as it is', (name, columns, height, ones) => {
    const matrix = read(readFileSync(publicVector(`formats/${name}.alist`)));
    expect([matrix.columns, matrix.rows.length, matrix.rows.flat().length]).toEqual([
      columns,
      height,
      ones,
    ]);
  });
});
