import { seededRandom } from '@polarkit/channel';
import { unpack, wordCount } from '@polarkit/gf2';
import { createReprocessor } from '@polarkit/osd';
import { polarCode } from '@polarkit/polar-construct';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LLR_KINDS, randomCode, randomLlrs } from './random-codes.js';

const kinds = fc.constantFrom(...Object.keys(LLR_KINDS));
const seeds = fc.nat();

function run(reprocessor, length, posteriors, channel) {
  const count = channel.length / length;
  const words = new Uint32Array(count * wordCount(length)).fill(0xdeadbeef);
  reprocessor.reprocess({ count, posteriors, channel, words });
  return words;
}

function allCodewords(code) {
  return Array.from({ length: 2 ** code.dimension }, (_, u) =>
    code.encode(Array.from({ length: code.dimension }, (_, k) => (u >> k) & 1)),
  );
}

const magnitude = (llr) => Math.min(Math.abs(llr), 127);

/** With no elimination: a position joins the basis if it tells more codewords apart. */
function mostReliableBasis(codewords, llrs) {
  const order = [...llrs.keys()].sort((a, b) => magnitude(llrs[b]) - magnitude(llrs[a]) || b - a);
  const basis = [];
  for (const position of order) {
    const patterns = codewords.map((word) => [...basis, position].map((i) => word[i]).join(''));
    if (new Set(patterns).size > 2 ** basis.length) basis.push(position);
  }
  return basis;
}

function cost(word, llrs) {
  return word.reduce((sum, bit, i) => sum + (bit === +(llrs[i] < 0) ? 0 : magnitude(llrs[i])), 0);
}

describe.each(['simd', 'reference'])('the %s engine', (engine) => {
  test('finds the cheapest codeword within its order of the basis, as brute force does', () => {
    const sizes = fc.tuple(fc.constantFrom(2, 4, 8, 16, 32), fc.integer({ min: 1, max: 7 }));
    fc.assert(
      fc.property(sizes, fc.nat(2), kinds, kinds, seeds, ([length, k], order, one, other, seed) => {
        const code = randomCode(length, Math.min(k, length), seed);
        const random = seededRandom(seed, 1);
        const posteriors = randomLlrs(length, one, random);
        const channel = randomLlrs(length, other, random);
        const codewords = allCodewords(code);
        const basis = mostReliableBasis(codewords, posteriors);
        const candidates = codewords.filter(
          (word) => basis.filter((i) => word[i] !== +(posteriors[i] < 0)).length <= order,
        );
        const reprocessor = createReprocessor(code, { order, engine });
        const found = unpack(run(reprocessor, length, posteriors, channel), length);
        expect(candidates.map(String)).toContain(String(found));
        expect(cost(found, channel)).toBe(Math.min(...candidates.map((c) => cost(c, channel))));
      }),
      { numRuns: 200 },
    );
  });

  test('reads and writes only the frames that the batch counts', () => {
    const reprocessor = createReprocessor(randomCode(16, 8, 1), { engine });
    const llrs = randomLlrs(5 * 16, 'noisy', seededRandom(1));
    const words = new Uint32Array(5).fill(7e7);
    reprocessor.reprocess({ count: 3, posteriors: llrs, channel: llrs, words });
    expect([...words]).toEqual([...run(reprocessor, 16, llrs, llrs).subarray(0, 3), 7e7, 7e7]);
  });
});

function expectEnginesToAgree(code, order, count, [one, other], seed) {
  const random = seededRandom(seed, 2);
  const posteriors = randomLlrs(count * code.length, one, random);
  const channel = other ? randomLlrs(count * code.length, other, random) : posteriors;
  const [fast, plain] = ['simd', 'reference'].map((engine) =>
    run(createReprocessor(code, { order, engine }), code.length, posteriors, channel),
  );
  expect(fast).toEqual(plain);
}

test('the engines agree bit for bit, at every rate and among ties', () => {
  const sizes = fc
    .constantFrom(2, 8, 16, 32, 64, 128, 256)
    .chain((length) => fc.tuple(fc.constant(length), fc.integer({ min: 1, max: length })));
  const inputs = fc.tuple(kinds, fc.option(kinds, { freq: 2 }));
  fc.assert(
    fc.property(sizes, fc.nat(2), inputs, seeds, ([length, dimension], order, kind, seed) => {
      const fits = dimension > 100 ? Math.min(order, 1) : order;
      expectEnginesToAgree(randomCode(length, dimension, seed), fits, 4, kind, seed);
    }),
    { numRuns: 200 },
  );
});

test.each([
  [128, 64, 1, 60],
  [128, 64, 2, 3],
  [128, 65, 2, 1],
  [256, 130, 2, 1],
  [1024, 512, 1, 1],
  [2048, 12, 2, 1],
])('the engines agree on the (%i,%i) polar code at order %i', (length, dimension, order, count) => {
  const code = polarCode({ length, dimension }).blocks[0];
  for (const kind of Object.keys(LLR_KINDS)) {
    expectEnginesToAgree(code, order, count, [kind, undefined], length);
  }
  expectEnginesToAgree(code, order, count, ['uniform', 'noisy'], length);
});

test.each([40, 2048, 4090])('the engines agree at N = 4096, K = %i, on costs past 16 bits', (k) => {
  const code = polarCode({ length: 4096, dimension: k }).blocks[0];
  expectEnginesToAgree(code, 1, 1, ['uniform', 'garbage'], k);
});

test('a frame decodes the same alone, in a batch, and after other frames', () => {
  for (const length of [8, 128, 256]) {
    const reprocessor = createReprocessor(randomCode(length, length / 2 - 1, 3), { order: 1 });
    const random = seededRandom(4);
    const [posteriors, channel] = [0, 1].map(() => randomLlrs(600 * length, 'noisy', random));
    const together = run(reprocessor, length, posteriors, channel);
    const alone = [];
    for (let f = 599; f >= 0; f--) {
      const frame = (llrs) => llrs.subarray(f * length, (f + 1) * length);
      alone.unshift(...run(reprocessor, length, frame(posteriors), frame(channel)));
    }
    expect([...together]).toEqual(alone);
  }
});

test('bad options and short buffers are refused with the reason', () => {
  const code = randomCode(8, 4, 1);
  expect(() => createReprocessor(code, { order: 3 })).toThrow(/from 0 to 2, but is 3/);
  expect(() => createReprocessor(code, { engine: 'gpu' })).toThrow(/simd, reference/);
  const long = polarCode({ length: 8192, dimension: 10 }).blocks[0];
  expect(() => createReprocessor(long)).toThrow(/up to 4096, but this code has 8192/);
  const llrs = new Int8Array(8);
  const batch = { count: 2, posteriors: llrs, channel: llrs, words: new Uint32Array(2) };
  expect(() => createReprocessor(code).reprocess(batch)).toThrow(/2 frames need 16 posteriors/);
});
