import { readFileSync } from 'node:fs';
import type { CodeSpec } from '@polarkit/core';
import { createRegistry } from '@polarkit/core/plugin';
import { formatPositions, parseAlist } from '@polarkit/formats';
import nr from '@polarkit/nr/plugin';
import outerCodes from '@polarkit/outer-codes/plugin';
import { generatorMatrix } from '@polarkit/polar-construct';
import polarConstruct from '@polarkit/polar-construct/plugin';
import { describe, expect, test } from 'vitest';
import { hasPublicVectors, publicVector } from '../../../tools/public-vectors.js';
import { expectSound, sumAt } from '../../polar-construct/test/expect-sound.js';
import { randomBits } from '../../polar-construct/test/random-bits.js';
import fileProviders from '../src/providers/plugin.js';

const HAMMING = `7 3
3 4
2 2 2 3 1 1 1
4 4 4
1 2\n1 3\n2 3\n1 2 3\n1\n2\n3
1 2 4 5\n1 3 4 6\n2 3 4 7
`;

function build({ code = 'polar', ...given }: CodeSpec, file = HAMMING) {
  return createRegistry([polarConstruct, outerCodes, nr, fileProviders])
    .withFiles((path) => (path === 'F' ? Buffer.from(file) : readFileSync(publicVector(path))))
    .create('code', code, given);
}

const generatorOf = (...request: Parameters<typeof build>) =>
  generatorMatrix(build(...request).blocks[0]).toStrings();

test.each([
  [{}, 128, 64, 'polar, 5G sequence, CRC-8 x^8+x^5+x^4+x^3+1'],
  [{ length: 1024, outer: 'crc:poly=0x39,bits=8' }, 1024, 64, '5G sequence, CRC-8 x^8+x^5+x^4'],
  [{ length: 1025, outer: 'none' }, 1025, 64, 'polarization weight, no outer code, punctured'],
  [{ length: 100, outer: 'crc:poly=x^3+x+1' }, 100, 64, 'CRC-3 x^3+x+1, shortened from 128'],
  [{ construction: 'gaussian:ebn0=-1.5' }, 128, 64, 'Gaussian approximation at -1.5 dB'],
  [{ construction: 'bhattacharyya' }, 128, 64, 'Bhattacharyya bound at 2 dB above capacity'],
  [{ construction: 'rm', outer: 'pac:poly=133' }, 128, 64, 'taps 1011011'],
  [{ outer: 'ldpc:length=64,checks=24' }, 128, 64, 'LDPC (64,40)'],
  [{ outer: 'ldpc:path=F' }, 128, 64, 'LDPC (7,4) from F'],
  [{ code: 'matrix:path=F', dimension: 4 }, 7, 4, '3 checks of rank 3, shortened from 8'],
  [{ code: 'nr-uplink', dimension: 12 }, 128, 12, 'CRC-6 x^6+x^5+1, 3 parity-check bits'],
  [{ code: 'nr-downlink:rnti=0x4601' }, 128, 64, 'RNTI 17921'],
  [{ code: 'nr-broadcast', length: 864 }, 864, 32, 'length 512 repeated'],
])('%j resolves to a (%i,%i) code', (spec, length, dimension, words) => {
  const code = build(spec);
  expect([code.length, code.dimension]).toEqual([length, dimension]);
  expect(code.description).toContain(words);
  expectSound(code, randomBits(dimension, 1));
});

test.each([
  [{ code: 'nr-uplink', outer: 'none' }, 'cannot use --outer none'],
  [{ code: 'nr-downlink', construction: 'pw' }, 'cannot use --construction pw'],
  [{ code: 'nr-broadcast', length: 128 }, 'clause 7.1) has N = 864, but 128 was asked for'],
  [{ code: 'matrix:path=F', dimension: 3 }, 'has K = 4, but 3 was asked for'],
  [{ code: 'matrix:path=F', outer: 'crc' }, 'cannot use --outer crc'],
  [{ outer: 'ldpc' }, 'either a path alone, or length and checks'],
  [{ outer: 'ldpc:path=F,checks=3' }, 'either a path alone'],
  [{ construction: 'gaussian:ebn0=high' }, 'expected a number of dB'],
])('%j is refused', (spec, message) => {
  expect(() => build(spec)).toThrow(message);
});

describe('the file construction', () => {
  test.each([
    { length: 128, dimension: 64, outer: 'crc' },
    { length: 100, dimension: 20, outer: 'crc' },
    { length: 100, dimension: 64, outer: 'pac' },
  ])('reads back the exported profile of %j', (spec) => {
    const original = { ...spec, construction: 'gaussian' };
    const exported = formatPositions(build(original).blocks[0].profile);
    const imported = { ...spec, construction: 'file:path=F' };
    expect(generatorOf(imported, exported)).toEqual(generatorOf(original));
  });

  test('takes what a list means from its options, and never guesses', () => {
    const spec = { length: 8, dimension: 3, outer: 'none' };
    const told = build({ ...spec, construction: 'file:path=F,kind=information,base=1' }, '4 6 7');
    expect(told.blocks[0].frozen.join('')).toBe('11101001');
    expect(() => build({ ...spec, construction: 'file:path=F' }, '4 6 7')).toThrow('kind=frozen');
  });
});

describe.skipIf(!hasPublicVectors)('public files', () => {
  test.each([1024, 128, 300])("AFF3CT's 5G order gives the 5G code at N = %i", (length) => {
    const construction = 'file:path=formats/5G_N_1024.pc';
    expect(generatorOf({ length, construction })).toEqual(generatorOf({ length }));
  });

  test.each([
    ['formats/CCSDS_64_128.alist', 128, 64],
    ['formats/WIMAX_288_576.alist', 576, 288],
    ['formats/DEBUG_6_3.alist', 6, 3],
  ])('the codewords of %s satisfy its checks', (path, length, dimension) => {
    const code = build({ code: `matrix:path=${path}`, length, dimension });
    const message = randomBits(dimension, 1);
    const word = code.encode(message);
    const { rows } = parseAlist(readFileSync(publicVector(path)), path);
    expect(rows.filter((row) => sumAt(word, row))).toEqual([]);
    expectSound(code, message);
  });
});
