import type { OuterCode } from '@polarkit/core';
import { BitMatrix, rank } from '@polarkit/gf2';
import {
  nrConstruction,
  polarCode,
  polarTransform,
  reedMullerConstruction,
} from '@polarkit/polar-construct';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hasPublicVectors } from '../../../tools/public-vectors.js';
import { expectSound, sumAt } from '../../polar-construct/test/expect-sound.js';
import { randomBits } from '../../polar-construct/test/random-bits.js';
import { growEdges } from '../src/edge-growth.js';
import { crc, ldpc, pac } from '../src/index.js';
import { countLightWords } from './count-light-words.js';
import { npyRows } from './npy-rows.js';

/** The `count` most reliable positions of the 5G sequence, the least reliable first. */
function mostReliable(length: number, count: number) {
  return nrConstruction().reliabilityOrder({ length, nonFrozen: count, rate: 0.5 }).slice(-count);
}

/** What stands on the non-frozen positions of v, in ascending order. */
function protect(outer: OuterCode, message: string) {
  const code = polarCode({ length: 256, dimension: message.length, outer });
  const v = polarTransform(code.encode(Array.from(message, Number)));
  const positions = mostReliable(256, message.length + outer.redundancy).sort();
  return positions.map((position) => v[position]).join('');
}

describe('CRC', () => {
  test.skipIf(!hasPublicVectors).each(['CRC6', 'CRC11', 'CRC16', 'CRC24A', 'CRC24B', 'CRC24C'])(
    "%s gives Sionna's parity",
    (name) => {
      const [message] = npyRows(`sionna/crc/crc_u_${name}.npy`);
      const [parity] = npyRows(`sionna/crc/crc_x_ref_np_${name}.npy`);
      expect(protect(crc(name), message)).toBe(message + parity);
    },
  );

  // The check values of CRC-16/XMODEM, CRC-32/CKSUM before its final XOR, and CRC-64/ECMA-182.
  test.each([
    [crc('crc16'), 0x31c3n],
    [crc('crc32'), 0x765e7680n ^ 0xffffffffn],
    [crc('0x42F0E1EBA9EA3693', { bits: 64 }), 0x6c40df5f0b497347n],
  ])('gives the catalogued check value of "123456789": %#', (outer, expected) => {
    const message = BigInt('0x313233343536373839').toString(2).padStart(72, '0');
    expect(BigInt(`0b${protect(outer, message).slice(72)}`)).toBe(expected);
  });

  test('the payload and its parity are a multiple of the generator', () => {
    const sizes = fc.tuple(fc.bigInt(1n, 1n << 80n), fc.integer({ min: 1, max: 150 }), fc.nat());
    fc.assert(
      fc.property(sizes, ([half, dimension, seed]) => {
        const generator = 2n * half + 1n;
        const message = randomBits(dimension, seed).join('');
        const word = protect(crc(generator), message);
        let remainder = 0n;
        for (const bit of word) {
          remainder = 2n * remainder + BigInt(bit);
          if ((remainder ^ generator) < remainder) remainder ^= generator;
        }
        expect([word.slice(0, dimension), remainder]).toEqual([message, 0n]);
      }),
    );
  });

  test('every spelling gives the same polynomial', () => {
    const texts = ['0X139', '0b100111001', '1 + x^3 + x^4 + x^5 + x^8', 'D8+D5+D4+D**3+1'];
    const codes = [0x139, 0x139n, ...texts].map((poly) => crc(poly));
    for (const code of [...codes, crc(0x39, { bits: 8 }), crc('0x139', { bits: 8 })]) {
      expect(code.description).toBe('CRC-8 x^8+x^5+x^4+x^3+1');
    }
    expect(crc('x^3+x+1').description).toBe('CRC-3 x^3+x+1');
    expect(crc('CRC-11').description).toBe('CRC-11 x^11+x^10+x^9+x^5+1');
  });

  test.each([
    ['139', undefined, 'does not say its base'],
    ['crc7', undefined, 'name one of crc6, crc11'],
    ['x^3+x+', undefined, 'is no CRC polynomial'],
    ['x^3+x^3+1', undefined, 'term x^3 twice'],
    ['x^99999999999+1', undefined, 'from 0 to 1024'],
    ['0x9c', undefined, "Koopman's notation, write 0x139"],
    ['0x1', undefined, 'has degree 0'],
    ['0x139', 6, 'has degree 8, but bits is 6'],
    ['crc6', 8, 'has degree 6, but bits is 8'],
    [2 ** 64, undefined, 'a bigint or a string'],
    [-3, undefined, 'positive integer'],
  ])('refuses %s with bits=%s', (poly, bits, message) => {
    expect(() => crc(poly, { bits })).toThrow(message);
  });

  test('a parity bit that no message sets is frozen', () => {
    const [block] = polarCode({ length: 32, dimension: 1, outer: crc('x^8+x+1') }).blocks;
    expect(block.frozen.filter((bit) => !bit)).toHaveLength(3);
    expectSound(block, [1]);
  });
});

describe('PAC', () => {
  test('v is the convolution of the rate profile, first tap first', () => {
    const sizes = fc.tuple(fc.integer({ min: 1, max: 4095 }), fc.integer({ min: 1, max: 128 }));
    fc.assert(
      fc.property(sizes, fc.nat(), ([poly, dimension], seed) => {
        const code = polarCode({ length: 128, dimension, outer: pac(poly) });
        const message = randomBits(dimension, seed);
        const profile = new Uint8Array(128);
        for (const [k, i] of mostReliable(128, dimension).sort().entries()) profile[i] = message[k];
        const taps = Array.from(poly.toString(2), Number);
        const v = profile.map((_, i) => taps.reduce((sum, g, j) => sum ^ (g & profile[i - j]), 0));
        expect(code.encode(message)).toEqual(polarTransform(v));
        expectSound(code, message);
      }),
      { numRuns: 40 },
    );
  });

  test('PAC(128,64) has 3120 words of weight 16, and 10264 with its taps reversed', () => {
    const construction = reedMullerConstruction();
    const counts = ['0b1011011', '0b1101101'].map((taps) => {
      const code = polarCode({ length: 128, dimension: 64, construction, outer: pac(taps) });
      return countLightWords(code.blocks[0], 16);
    });
    expect(counts).toEqual([3120, 10264]);
  });

  test('text is octal unless it has a prefix', () => {
    for (const poly of [0o133, '133', '0o133', '0b1011011', '0x5B']) {
      expect(pac(poly).description).toBe('PAC convolution 133 octal (taps 1011011)');
    }
    for (const poly of ['139', '0', '', -1, 1.5]) expect(() => pac(poly)).toThrow('in octal');
  });
});

describe('LDPC', () => {
  test('edge growth gives regular columns, level rows and no cycle of length 4', () => {
    const rows = growEdges({ length: 64, checks: 32, weight: 3, seed: 1 });
    const columns = BitMatrix.fromSupports(rows, 64).transpose().toSupports();
    expect(columns.filter((column) => column.length !== 3)).toEqual([]);
    expect(rows.filter((row) => Math.abs(row.length - 6) > 1)).toEqual([]);
    const pairs = columns.flatMap(([a, b, c]) => [`${a},${b}`, `${a},${c}`, `${b},${c}`]);
    expect(new Set(pairs).size).toBe(3 * 64);
    expect(growEdges({ length: 64, checks: 32, weight: 3, seed: 1 })).toEqual(rows);
    expect(growEdges({ length: 64, checks: 32, weight: 3, seed: 2 })).not.toEqual(rows);
  });

  test('its own rows are the checks, on the least reliable positions', () => {
    const sizes = fc.tuple(fc.integer({ min: 8, max: 24 }), fc.integer({ min: 2, max: 4 }));
    fc.assert(
      fc.property(sizes, fc.nat(), ([checks, weight], seed) => {
        const growth = { length: 48, checks, weight, seed };
        const rows = growEdges(growth);
        const outer = ldpc(growth);
        expect(outer.redundancy).toBe(rank(BitMatrix.fromSupports(rows, 48)));
        const [block] = polarCode({ length: 256, dimension: 100, outer }).blocks;
        const covered = mostReliable(256, 100 + outer.redundancy)
          .slice(0, 48)
          .sort();
        const placed = rows.map((row) => row.map((column) => covered[column]));
        const message = randomBits(100, seed);
        const v = polarTransform(block.encode(message));
        expect(placed.filter((row) => sumAt(v, row))).toEqual([]);
        const unfrozen = placed.map((row) => row.filter((i) => !block.frozen[i]));
        expect(unfrozen).toEqual(expect.arrayContaining([...block.checks]));
        expectSound(block, message);
      }),
      { numRuns: 30 },
    );
  });

  test('codes that cannot be built are refused', () => {
    const outer = ldpc({ length: 64, checks: 24 });
    expect(() => polarCode({ length: 128, dimension: 30, outer })).toThrow('Raise K to 40');
    expect(() => ldpc({ length: 8, checks: 8 })).toThrow(
      'checks must be a whole number from 1 to 7',
    );
    expect(() => ldpc({ length: 8, checks: 3 })).toThrow('Lower weight to 2');
    expect(() => ldpc({ columns: 2, rows: [[0], [1]] })).toThrow('no codeword but 0');
    expect(() => ldpc({ columns: 2, rows: [[2]] })).toThrow('from 0 to 1, but is 2');
  });
});
