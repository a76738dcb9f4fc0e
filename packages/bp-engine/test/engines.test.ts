import { referenceEngine, simdEngine } from '@polarkit/bp-engine';
import { seededRandom, transmit } from '@polarkit/channel';
import { unpack, wordCount } from '@polarkit/gf2';
import { decodingGraph } from '@polarkit/graph-relax';
import { crc } from '@polarkit/outer-codes';
import { identityPermutation, ltaGroup } from '@polarkit/permutations';
import { polarCode, reedMullerConstruction } from '@polarkit/polar-construct';
import { describe, expect, test } from 'vitest';
import { runEngine } from './run-engine.js';

const paperCode = polarCode({ length: 128, dimension: 64, outer: crc(0x139) });
const graphOf = ({ blocks: [block] }, relax, permutation = identityPermutation(block.length)) =>
  decodingGraph(block, { permutation, relax });

/** Bitwise MAP LLRs, by summing over every codeword. */
function exactPosteriors(code, llrs) {
  const sums = llrs.map(() => [0, 0]);
  for (let m = 0; m < 2 ** code.dimension; m++) {
    const word = code.encode(unpack(Uint32Array.of(m), code.dimension));
    const likelihood = Math.exp(-llrs.reduce((sum, llr, i) => sum + word[i] * llr, 0));
    for (const [i, bit] of word.entries()) sums[i][bit] += likelihood;
  }
  return sums.map(([zero, one]) => Math.log(zero / one));
}

describe.each([
  // A level is 1/6, and each check rule rounds twice.
  ['simd', simdEngine, 0.5],
  ['reference', referenceEngine, 1e-5],
])('the %s engine', (_, createEngine, tolerance) => {
  test.each([
    ['a repetition code', 1],
    ['a single parity check', 7],
  ])('gives the exact posteriors of %s, whose relaxed graph is a tree', (_, dimension) => {
    const code = polarCode({ length: 8, dimension, construction: reedMullerConstruction() });
    const llrs = [1.5, -0.5, 2, 3, -1, 2.5, 4, 1];
    const [frame] = runEngine(createEngine(8), graphOf(code, true), Float32Array.from(llrs), 1);
    exactPosteriors(code, llrs).forEach((exact, i) => {
      expect(Math.abs(frame.posterior[i] - exact)).toBeLessThan(tolerance);
      expect(frame.posterior[i] - frame.extrinsic[i]).toBeCloseTo(llrs[i], 5);
    });
  });

  test('gives a clean word back in its own order, after one iteration on a permuted graph', () => {
    const random = seededRandom(5);
    const word = paperCode.encode(Array.from({ length: 64 }, () => random.below(2)));
    const graph = graphOf(paperCode, true, ltaGroup(paperCode.blocks[0]).sample(random));
    const llrs = Float32Array.from(word, (bit) => (bit ? -5 : 5));
    const [frame] = runEngine(createEngine(128), graph, llrs, 10);
    expect(frame).toMatchObject({ word: word.join(''), converged: true, iterations: 1 });
  });

  test.each([8, 128])('receives the signs and the uncertainty of %i LLRs', (length) => {
    const { llrs } = transmit(paperCode, { ebn0Db: 1, frames: 3 });
    const { signs, uncertainty } = createEngine(length).load(llrs);
    uncertainty.forEach((sum, f) => {
      const frame = Array.from(llrs.subarray(f * length, (f + 1) * length));
      const exact = frame.reduce((all, llr) => all + Math.log(1 + Math.exp(-Math.abs(llr))), 0);
      expect(Math.abs(sum - exact)).toBeLessThan(0.001 * length);
      const bits = unpack(signs.subarray(f * wordCount(length)), length);
      expect(Array.from(bits)).toEqual(frame.map((llr) => Number(llr < 0)));
    });
  });

  test('refuses what it cannot run', () => {
    const graph = graphOf(paperCode, true);
    const engine = createEngine(128);
    engine.load(new Float32Array(128));
    const run = (frame, iterations) =>
      engine.run(graph, { frames: Uint32Array.of(frame), iterations });
    expect(() => createEngine(100)).toThrow(/power of two/);
    expect(() => engine.load(new Float32Array(129))).toThrow(/frames of 128 LLRs/);
    expect(() => run(1, 5)).toThrow(/loaded frame/);
    expect(() => run(0, 0)).toThrow(/iterations/);
    expect(() => runEngine(createEngine(64), graph, new Float32Array(128), 1)).toThrow(/length 64/);
  });
});

test('eight bits give the error rate and the iteration count of float64', () => {
  const { llrs, messages } = transmit(paperCode, { ebn0Db: 2, frames: 1000 });
  const [simd, reference] = [simdEngine, referenceEngine].map((createEngine) =>
    runEngine(createEngine(128), graphOf(paperCode, true), llrs, 30).map((frame, f) => ({
      isWrong: frame.word !== paperCode.encode(messages.subarray(64 * f, 64 * f + 64)).join(''),
      iterations: frame.iterations,
    })),
  );
  // McNemar's test: where just one engine errs, each should be that one about as often.
  const onlySimd = simd.filter((frame, f) => frame.isWrong && !reference[f].isWrong).length;
  const onlyReference = reference.filter((frame, f) => frame.isWrong && !simd[f].isWrong).length;
  expect(Math.abs(onlySimd - onlyReference)).toBeLessThan(3 * Math.sqrt(onlySimd + onlyReference));
  const total = (frames) => frames.reduce((sum, frame) => sum + frame.iterations, 0);
  expect(Math.abs(total(simd) / total(reference) - 1)).toBeLessThan(0.1);
});
