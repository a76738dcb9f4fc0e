import { crc, ldpc, pac } from '@polarkit/outer-codes';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  bhattacharyyaConstruction,
  gaussianConstruction,
  generatorMatrix,
  noOuterCode,
  nrConstruction,
  polarCode,
  polarizationWeightConstruction,
  polarTransform,
  reedMullerConstruction,
} from '../src/index.js';
import { expectSound, sumAt, transmittedRank } from './expect-sound.js';
import { randomBits } from './random-bits.js';

const constructions = fc.constantFrom(
  nrConstruction(),
  polarizationWeightConstruction(),
  reedMullerConstruction(),
  gaussianConstruction(),
  bhattacharyyaConstruction({ ebn0: 0 }),
);

test('every length, construction and outer code gives a sound code that loses no bit', () => {
  const outers = fc.constantFrom(noOuterCode(), crc(), pac(), ldpc({ length: 12, checks: 6 }));
  const lengths = fc.oneof(fc.integer({ min: 16, max: 200 }), fc.constantFrom(16, 64, 128));
  const modes = new Set();
  fc.assert(
    fc.property(lengths, fc.nat(), constructions, outers, (length, seed, construction, outer) => {
      const dimension = 6 + (seed % (length - outer.redundancy - 5));
      const code = polarCode({ length, dimension, construction, outer });
      expectSound(code, randomBits(dimension, seed));
      expect(transmittedRank(code)).toBe(dimension);
      expect(code.blocks[0] === code).toBe(Number.isInteger(Math.log2(length)));
      modes.add(/punctured|shortened/.exec(code.description)?.[0]);
    }),
    { numRuns: 200 },
  );
  expect(modes).toEqual(new Set([undefined, 'punctured', 'shortened']));
});

test('the shortened bits are 0 in every codeword, at every length', () => {
  for (let length = 2; length <= 130; length++) {
    const code = polarCode({ length, dimension: length });
    const unsent = generatorMatrix(code.blocks[0]).selectColumns(
      code.rateMatching?.shortened ?? [],
    );
    expect([unsent.columns, unsent.isZero()]).toEqual([code.blocks[0].length - length, true]);
  }
});

test('every size up to N = 12 builds', () => {
  for (let length = 2; length <= 12; length++) {
    for (let dimension = 1; dimension <= length; dimension++) {
      const code = polarCode({ length, dimension, outer: pac() });
      expectSound(code, randomBits(dimension, length));
      expect(transmittedRank(code)).toBe(dimension);
    }
  }
});

test.each([
  [32_768, 16_384, crc('crc32')],
  [20_000, 3000, pac()],
  [32_767, 32_767, noOuterCode()],
])(
  'a message of the (%i,%i) code satisfies its checks and reads back',
  (length, dimension, outer) => {
    const [block] = polarCode({ length, dimension, outer }).blocks;
    const message = randomBits(dimension, 1);
    const v = polarTransform(block.encode(message));
    expect(block.checks.filter((check) => sumAt(v, check))).toEqual([]);
    expect(block.readout.map((positions) => sumAt(v, positions)).join('')).toBe(message.join(''));
  },
);

test.each([
  [{ length: 1, dimension: 1 }, 'N must be a whole number from 2 to 32768'],
  [{ length: 32_769, dimension: 1 }, 'N must be'],
  [{ length: 64, dimension: 0 }, 'K must be a whole number from 1 to 64'],
  [{ length: 64, dimension: 65 }, 'K must be a whole number from 1 to 64'],
  [{ length: 64, dimension: 60, outer: crc() }, 'do not fit in N = 64. Lower K to 56'],
  [{ length: 1100, dimension: 9, construction: nrConstruction() }, 'this code needs 2048'],
])('impossible sizes are refused: %j', (options, message) => {
  expect(() => polarCode(options)).toThrow(message);
});

test('a faulty construction or outer code is named', () => {
  const size = { length: 4, dimension: 2 };
  const construction = { description: 'zeros', reliabilityOrder: () => new Uint32Array(4) };
  const preTransform = () => ({ inputs: [[], [], [0, 1], [0, 1]] });
  const outer = { description: 'lossy', redundancy: 0, preTransform };
  expect(() => polarCode({ ...size, construction })).toThrow('The order of zeros names 0 twice');
  expect(() => polarCode({ ...size, outer })).toThrow('lossy: The pre-transform is not one-to-one');
});
