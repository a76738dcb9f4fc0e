// `printed` is copied from the paper; `derived` follows from it by the paper's equations, with dense
// products.
import { readFileSync } from 'node:fs';
import { BitMatrix, echelonForm, inverse } from '@polarkit/gf2';
import { decodingGraph, graphSize, postTransform, relaxationMatrix } from '@polarkit/graph-relax';
import { crc } from '@polarkit/outer-codes';
import { affinePermutation } from '@polarkit/permutations';
import {
  constraintMatrix,
  generatorMatrix,
  parityCheckMatrix,
  polarCode,
  preTransformMatrix,
} from '@polarkit/polar-construct';
import { expect, test } from 'vitest';

const file = new URL('../../../test-vectors/example-1.json', import.meta.url);
const { printed, derived, graphs, ...example } = JSON.parse(readFileSync(file, 'utf8'));
const matrix = (rows) => BitMatrix.fromRows(rows);
const product = (...factors) => factors.reduce((left, right) => left.multiply(right));
const rowSpace = (rows) => echelonForm(rows).basis.toStrings();

const { length, dimension } = example.code;
const code = polarCode({ length, dimension, outer: crc(example.code.crc) }).blocks[0];
const permutation = Uint32Array.from(printed.permutation);
const G_N = matrix(derived.G_N);

function outline(graph) {
  return {
    frozen: [...graph.frozen.keys()].filter((i) => graph.frozen[i]),
    checks: graph.checks.map((check) => [...check]).sort(),
    elements: graphSize(graph).elements,
  };
}

test('the (8,5) polar code with CRC-3 has the printed V, and W, G and H follow', () => {
  expect(constraintMatrix(code).toStrings()).toEqual(printed.V);
  expect(preTransformMatrix(code).toStrings()).toEqual(derived.W);
  expect(generatorMatrix(code).toStrings()).toEqual(derived.G);
  expect(parityCheckMatrix(code).toStrings()).toEqual(derived.H);
});

test('A and b give the printed permutation', () => {
  expect(affinePermutation({ matrix: matrix(printed.A), offset: printed.b })).toEqual(permutation);
});

test('the printed T⁻¹ gives the printed V_T only once it is transposed', () => {
  const transformed = (inverseT) =>
    product(matrix(printed.V), product(G_N, inverseT, G_N).transpose());
  expect(matrix(printed.inverseT).transpose().toStrings()).toEqual(derived.inverseT);
  expect(inverse(matrix(derived.T)).toStrings()).toEqual(derived.inverseT);
  expect(transformed(matrix(derived.inverseT)).toStrings()).toEqual(printed.V_T);
  expect(transformed(matrix(printed.inverseT)).toStrings()).not.toEqual(printed.V_T);
});

test.each([
  ['the permutation', permutation],
  ['the matrix T', matrix(derived.T)],
])('%s gives the printed V_T, row for row', (_, by) => {
  const { constraints, preTransform } = postTransform(code, by);
  expect(constraints.toStrings()).toEqual(printed.V_T);
  expect(preTransform.toStrings()).toEqual(derived.W_T);
});

test('the permuted graph keeps three frozen bits, and thins the checks to seven edges', () => {
  expect(outline(decodingGraph(code, { permutation, relax: false }))).toEqual(graphs.permuted);
});

test('relaxation removes the elements of the printed R', () => {
  const R = relaxationMatrix(decodingGraph(code, { permutation }));
  expect(R.toStrings()).toEqual(printed.R);
  expect(product(R, matrix(derived.relaxedG_N)).toStrings()).toEqual(derived.G_N);
});

test('relaxation freezes bit 5, and leaves the printed V_T,R', () => {
  const graph = outline(decodingGraph(code, { permutation, relax: true }));
  expect(graph).toEqual(graphs.permutedRelaxed);
  const rows = [...graph.frozen.map((position) => [position]), ...graph.checks];
  expect(BitMatrix.fromSupports(rows, length).toStrings()).toEqual(printed.V_TR);
  const relaxed = product(matrix(printed.V_T), matrix(printed.R).transpose());
  expect(rowSpace(relaxed)).toEqual(rowSpace(matrix(printed.V_TR)));
});
