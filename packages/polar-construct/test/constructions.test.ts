import { readFileSync } from 'node:fs';
import type { Construction } from '@polarkit/core';
import { popcount } from '@polarkit/gf2';
import { describe, expect, test } from 'vitest';
import { hasPublicVectors, publicVector } from '../../../tools/public-vectors.js';
import {
  bhattacharyyaConstruction,
  fixedConstruction,
  gaussianConstruction,
  nrConstruction,
  polarCode,
  polarizationWeightConstruction,
  reedMullerConstruction,
} from '../src/index.js';

function orderOf(construction: Construction, length: number, rate = 0.5) {
  return [...construction.reliabilityOrder({ length, nonFrozen: length * rate, rate })];
}

function unfrozen(construction: Construction, length: number, dimension: number) {
  const [{ frozen }] = polarCode({ length, dimension, construction }).blocks;
  return [...frozen.keys()].filter((i) => !frozen[i]);
}

/** Pairs that break the order that holds on every channel: setting a bit or raising it helps. */
function violations(order: number[]) {
  const ranks = new Uint32Array(order.length);
  order.forEach((position, k) => {
    ranks[position] = k;
  });
  let count = 0;
  for (let i = 0; i < order.length; i++) {
    for (let bit = 1; bit < order.length; bit *= 2) {
      if (!(i & bit) && ranks[i] > ranks[i + bit - (i & (bit >> 1))]) count++;
    }
  }
  return count;
}

describe.skipIf(!hasPublicVectors)('public orders', () => {
  const words = (path: string) => readFileSync(publicVector(path), 'utf8').trim().split(/\s+/);

  test('the 5G sequence is that of TS 38.212', () => {
    expect(orderOf(nrConstruction(), 1024)).toEqual(
      words('nr-reliability-sequence.txt').map(Number),
    );
  });

  test("the Gaussian approximation picks AFF3CT's sets at σ = 0.75, to one position", () => {
    const theirs = words('formats/N128_awgn_s0.750.pc').slice(3).map(Number);
    const ours = orderOf(gaussianConstruction({ ebn0: -20 * Math.log10(0.75) }), 128).reverse();
    for (let count = 32; count <= 112; count += 8) {
      const others = ours.slice(0, count).filter((i) => !theirs.slice(0, count).includes(i));
      expect(others.length).toBeLessThanOrEqual(1);
    }
  });
});

test('the Bhattacharyya order is that of the exact erasure probabilities at ε = 1/2', () => {
  let numerators = [1n];
  for (let denominator = 2n; numerators.length < 1024; denominator *= denominator) {
    numerators = numerators.flatMap((z) => [2n * z * denominator - z * z, z * z]);
  }
  const expected = [...numerators.keys()].sort((a, b) => (numerators[a] > numerators[b] ? -1 : 1));
  const ebn0 = 10 * Math.log10(2 * Math.LN2);
  expect(orderOf(bhattacharyyaConstruction({ ebn0 }), 1024)).toEqual(expected);
});

describe.each([gaussianConstruction, bhattacharyyaConstruction])('%o', (construct) => {
  test.each([-1e9, -10, 2, 20, 1e9])('keeps the universal order at N = 32768 and %d dB', (ebn0) => {
    expect(violations(orderOf(construct({ ebn0 }), 32_768))).toBe(0);
  });

  test.each([-1e9, 1e9])('tends to the Reed-Muller order at %d dB', (ebn0) => {
    const weights = orderOf(construct({ ebn0 }), 1024).map(popcount);
    expect(weights).toEqual(weights.toSorted((a, b) => a - b));
  });

  test('takes shortening by half as the code of half the length', () => {
    const shortened = Uint32Array.from({ length: 64 }, (_, k) => 64 + k);
    const request = { length: 128, nonFrozen: 32, rate: 0.5, shortened };
    const order = [...construct().reliabilityOrder(request)];
    expect(order.slice(0, 64)).toEqual(orderOf(construct(), 64));
  });

  test('refuses a design point that is not a number', () => {
    expect(() => construct({ ebn0: Number.NaN })).toThrow('finite number of dB');
  });
});

test('polarization weights at N = 16 follow from β = 2^(1/4)', () => {
  const expected = [0, 1, 2, 4, 8, 3, 5, 6, 9, 10, 12, 7, 11, 13, 14, 15];
  expect(orderOf(polarizationWeightConstruction(), 16)).toEqual(expected);
});

test('the Reed-Muller profile gives RM(3,7), and between orders the best of the next rows', () => {
  const heavy = [...Array(128).keys()].filter((i) => popcount(i) >= 4);
  expect(unfrozen(reedMullerConstruction(), 128, 64)).toEqual(heavy);
  expect(unfrozen(reedMullerConstruction(), 16, 7)).toEqual([7, 10, 11, 12, 13, 14, 15]);
});

describe('fixed constructions', () => {
  const mask = fixedConstruction({ frozen: [0, 1, 1, 0, 1, 0, 1, 1] });

  test('a mask is kept exactly, and an order serves shorter codes', () => {
    expect(unfrozen(mask, 8, 3)).toEqual([0, 3, 5]);
    expect(unfrozen(mask, 6, 3)).toEqual([0, 3, 5]);
    expect(unfrozen(fixedConstruction({ order: [3, 7, 1, 6, 0, 5, 2, 4] }), 4, 2)).toEqual([0, 2]);
  });

  test('positions that do not fit the code are refused', () => {
    expect(() => unfrozen(mask, 16, 3)).toThrow('is for 8 positions, but this code needs 16');
    expect(() => unfrozen(mask, 8, 4)).toThrow('leaves 3 positions unfrozen');
    expect(() => unfrozen(mask, 5, 3)).toThrow('position 5 unfrozen, but rate matching');
    expect(() => unfrozen(fixedConstruction({ order: [0, 1] }), 4, 1)).toThrow('ranks 2 positions');
    expect(() => fixedConstruction({ order: [1, 1] })).toThrow('names 1 twice');
    expect(() => fixedConstruction({ order: [1, 2] })).toThrow('names 2');
  });
});
