import type { Code } from '@polarkit/core';
import { BitMatrix, rank } from '@polarkit/gf2';
import {
  generatorMatrix,
  parityCheckMatrix,
  polarTransform,
  preTransformMatrix,
} from '@polarkit/polar-construct';
import { expect } from 'vitest';

export function sumAt(bits: ArrayLike<number>, positions: Iterable<number>) {
  let sum = 0;
  for (const position of positions) sum ^= bits[position];
  return sum;
}

/** Checks by algebra that a code keeps every promise of the contract, and sends `message` by it. */
export function expectSound(code: Code, message: ArrayLike<number>) {
  let rest = Array.from(message);
  const words: number[] = [];
  for (const block of code.blocks) {
    const G = generatorMatrix(block);
    const H = parityCheckMatrix(block);
    expect([G.rows, rank(G)]).toEqual([block.dimension, block.dimension]);
    expect([H.rows, rank(H)]).toEqual(Array(2).fill(block.length - block.dimension));
    expect(G.multiply(H.transpose()).isZero()).toBe(true);
    const columns = preTransformMatrix(block).transpose().toSupports();
    expect(block.frozen.join('')).toBe(columns.map((bits) => Number(bits.length === 0)).join(''));
    expect(block.checks.some((check) => check.some((i) => block.frozen[i]))).toBe(false);
    for (const rows of [block.checks, block.inputs, block.readout]) {
      expect(rows.every((row) => row.every((i, k) => k === 0 || row[k - 1] < i))).toBe(true);
    }

    const share = rest.slice(0, block.dimension);
    rest = rest.slice(block.dimension);
    const word = block.encode(share);
    expect(word.join('')).toBe(BitMatrix.fromRows([share]).multiply(G).toStrings()[0]);
    const v = polarTransform(word);
    expect(block.readout.map((positions) => sumAt(v, positions)).join('')).toBe(share.join(''));
    words.push(...word);
  }
  expect(rest).toEqual([]);
  const { sources = words.keys(), shortened = [], offset } = code.rateMatching ?? {};
  const sent = Array.from(sources, (source, e) => (words[source] ?? 0) ^ (offset?.[e] ?? 0));
  expect(sent).toHaveLength(code.length);
  expect(code.encode(message).join('')).toBe(sent.join(''));
  expect([...shortened].filter((position) => words[position])).toEqual([]);
}

/** The rank of the map from messages to transmitted bits. */
export function transmittedRank(code: Code) {
  const zero = code.encode(new Uint8Array(code.dimension));
  const rows = BitMatrix.identity(code.dimension)
    .toStrings()
    .map((unit) => code.encode(Array.from(unit, Number)).map((bit, e) => bit ^ zero[e]));
  return rank(BitMatrix.fromRows(rows));
}
