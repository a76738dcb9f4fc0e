import { readFileSync } from 'node:fs';
import { isPolarkitError } from '@polarkit/core';
import { bplDecoder, formatPermutationSet, parsePermutationSet } from '@polarkit/ensemble';
import { crc } from '@polarkit/outer-codes';
import { polarCode } from '@polarkit/polar-construct';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { damaged } from '../../formats/test/damage.js';
import { paperCode, shortCode } from './frames.js';

const permutations = bplDecoder(shortCode, { list: 3 })
  .graphs()
  .map((graph) => graph.permutation);
const text = formatPermutationSet(shortCode, permutations);
const parse = (contents, code = shortCode) =>
  parsePermutationSet(Buffer.from(contents), 'set.json', code);

test('a set reads back as it was written, also after an editor has saved it', () => {
  expect(parse(text)).toEqual(permutations);
  expect(parse(`\ufeff${text.replaceAll('\n', '\r\n')}`)).toEqual(permutations);
});

test('a stored file of format 1 opens whole', () => {
  const stored = readFileSync(new URL('fixtures/permutations-format-1.json', import.meta.url));
  const rows = parse(stored, paperCode).map((permutation) => Array.from(permutation));
  expect(rows).toHaveLength(8);
  expect(rows).toEqual(JSON.parse(stored).permutations);
});

test('a set is refused for a code that differs only in its CRC', () => {
  const other = polarCode({ length: 32, dimension: 10, outer: crc(0b1101) });
  expect(() => parse(text, other)).toThrow(/set.json was made for another code.*x\^3\+x\+1/);
});

test.each([
  ['{"format": 1}', /no permutation set/],
  [text.replace('"format": 1', '"format": 2'), /format 2.*Upgrade/],
  [text.replace('[0,1,', '[1,1,'), /permutation 0/],
  [text.replace('"fingerprint"', '"print"'), /damaged at code.fingerprint/],
])('a wrong file is refused with its cause (%#)', (contents, message) => {
  expect(() => parse(contents)).toThrow(message);
});

test('a damaged file gives permutations or our own error', () => {
  fc.assert(
    fc.property(damaged(text), (bytes) => {
      try {
        return parse(bytes).every((row) => `${row.toSorted()}` === `${permutations[0]}`);
      } catch (error) {
        return isPolarkitError(error);
      }
    }),
  );
});
