import { awgnInformation, CERTAIN_LLR } from '@polarkit/core';
import { polarCode } from '@polarkit/polar-construct';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { probe } from './probe.js';

const code = polarCode({ length: 8, dimension: 4 });

/** What the algorithm is given for these frames. */
function rescaled(llrs, of = code) {
  const { decoder, seen } = probe(of);
  decoder.decodeBatch(llrs);
  return seen[0];
}

const close = (values) => values.map((value) => expect.closeTo(value, 4));
const [unit] = rescaled([1, 1, 1, 1, 1, 1, 1, 1]);
/** Its mean magnitude is 1. */
const FRAME = [1, -1, 0.5, 1.5, -0.25, 1.75, -1, 1];
const EXPECTED = close(FRAME.map((llr) => llr * unit));

test('BPSK carries half a bit at Eb/N0 = 0.187 dB, the Shannon limit of rate 1/2', () => {
  expect(awgnInformation(0.5 * 10 ** 0.0187).capacity).toBeCloseTo(0.5, 4);
});

test('the mean magnitude is that of a folded normal', () => {
  // At Es/N0 = 1/2 the LLR has mean 2 and deviation 2, and erf(1/√2) = 0.682689.
  const expected = 2 * Math.sqrt(2 / Math.PI) * Math.exp(-1 / 2) + 2 * 0.682689;
  expect(awgnInformation(0.5).meanMagnitude).toBeCloseTo(expected, 3);
});

test('a (128,64) code works at the magnitude of true LLRs between 2.5 and 3 dB', () => {
  // Its normal approximation passes 1e-4 there: it is 6.2e-5 at 3 dB.
  const [low, high] = [2.5, 3].map((db) => awgnInformation(0.5 * 10 ** (db / 10)).meanMagnitude);
  const [found] = rescaled(new Array(128).fill(1), polarCode({ length: 128, dimension: 64 }));
  expect(found).toBeGreaterThan(low);
  expect(found).toBeLessThan(high);
});

test('a frame of any scale reaches the algorithm the same', () => {
  const scales = fc.double({ min: 1e-315, max: 1e308, noNaN: true });
  const examples = [[4 * Number.MIN_VALUE], [Number.MAX_VALUE / 2], [0.1], [1000]];
  fc.assert(
    fc.property(scales, (scale) => {
      expect(rescaled(FRAME.map((llr) => llr * scale))).toEqual(EXPECTED);
    }),
    { examples },
  );
});

test('each frame of a batch has its own scale', () => {
  const llrs = [1e-9, 1e9].flatMap((scale) => FRAME.map((llr) => llr * scale));
  expect(rescaled(llrs)).toEqual([...EXPECTED, ...EXPECTED]);
});

test.each([Infinity, Number.MAX_VALUE, 1e9])('erasures, and bits of %d, set no scale', (known) => {
  expect(rescaled([known, -known, known, 0, 0, 10, -30, 20])).toEqual(
    close([CERTAIN_LLR, -CERTAIN_LLR, CERTAIN_LLR, 0, 0, unit / 2, -1.5 * unit, unit]),
  );
});

test('a frame with no soft value keeps its zeros and its signs', () => {
  const signs = [1, -1, 0, 0, 1, 0, -1, 1];
  const llrs = [...signs.map((sign) => sign && sign * Infinity), ...new Array(8).fill(0)];
  expect(rescaled(llrs)).toEqual(llrs.map((llr) => Math.sign(llr) * CERTAIN_LLR));
});

test.each([0.01, 100])('soft output comes back in the scale %d of the input', (scale) => {
  const llrs = FRAME.map((llr) => llr * scale);
  const { decoder } = probe(code, { extrinsic: 3 * unit });
  const { posterior, extrinsic } = decoder.decode(llrs, { soft: true });
  expect(Array.from(extrinsic, (llr) => llr / scale)).toEqual(close(FRAME.map(() => 3)));
  expect(Array.from(posterior, (llr) => llr / scale)).toEqual(close(FRAME.map((llr) => llr + 3)));
});

test('a known bit stays known, though the extrinsic LLR against it overflows', () => {
  const llrs = new Array(8).fill(Number.MAX_VALUE).with(0, -Infinity);
  const { posterior } = probe(code, { extrinsic: 100 }).decoder.decode(llrs, { soft: true });
  expect(posterior[0]).toBe(-Infinity);
});
