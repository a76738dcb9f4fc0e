import { transmit } from '@polarkit/channel';
import { allocateDecisions } from '@polarkit/core';
import { unpack, wordCount } from '@polarkit/gf2';
import { crc, pac } from '@polarkit/outer-codes';
import { polarCode, reedMullerConstruction } from '@polarkit/polar-construct';
import { sclDecoder } from '@polarkit/scl';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { modelDecode } from './fixed-point-model.js';
import { randomSubcode } from './random-codes.js';

function expectModel(code, list, llrs) {
  const { length } = code;
  const decisions = allocateDecisions(code, llrs.length / length);
  sclDecoder(code, { list }).decodeInto(llrs, decisions);
  for (let f = 0; f < decisions.count; f++) {
    const model = modelDecode(code, list, llrs.subarray(f * length, (f + 1) * length));
    const word = unpack(decisions.words.subarray(f * wordCount(length)), length);
    expect([word.join(''), decisions.valid[f]]).toEqual([model.word.join(''), model.valid]);
  }
}

const DISTORTIONS = {
  none: (llr) => llr,
  ties: (llr) => Math.round(llr / 2),
  saturation: (llr) => 40 * llr,
  certainty: (llr) => 1000 * Math.sign(llr),
};

test('the kernel equals the scalar fixed-point model on any subcode, list and LLRs', () => {
  const cases = fc.record({
    length: fc.constantFrom(2, 4, 8, 16, 32, 64, 128, 256),
    seed: fc.nat(),
    dynamicShare: fc.constantFrom(0, 0.03, 0.3),
    trailing: fc.nat(5),
    list: fc.constantFrom(1, 1, 2, 3, 7, 8, 8, 9, 16, 21),
    distortion: fc.constantFrom(...Object.keys(DISTORTIONS)),
  });
  fc.assert(
    fc.property(cases, ({ list, distortion, ...shape }) => {
      const code = randomSubcode(shape);
      const frames = list === 1 ? 11 : 2;
      const { llrs } = transmit(code, { esn0Db: 0, frames, seed: shape.seed });
      expectModel(code, list, llrs.map(DISTORTIONS[distortion]));
    }),
    { numRuns: 300 },
  );
});

test.each([1, 8, 32])(
  'it equals the model on CRC-aided and PAC codes with a list of %i',
  (list) => {
    const codes = [
      polarCode({ length: 128, dimension: 64, outer: crc(0x139) }),
      polarCode({ length: 512, dimension: 400, outer: crc(0x139) }),
      polarCode({
        length: 128,
        dimension: 64,
        outer: pac(),
        construction: reedMullerConstruction(),
      }),
    ];
    for (const code of codes) {
      expectModel(code, list, transmit(code, { ebn0Db: 1.5, frames: Math.ceil(40 / list) }).llrs);
    }
  },
);

test('it errs on nearly the same frames as the exact rule', () => {
  const code = polarCode({ length: 128, dimension: 64, outer: crc(0x139) });
  const frames = 2000;
  const { messages, llrs } = transmit(code, { ebn0Db: 1.5, frames });
  const [fast, exact] = ['simd', 'reference'].map((engine) => {
    const decided = sclDecoder(code, { engine }).decodeBatch(llrs, { trueLlrs: true }).messages;
    const isWrong = (f) =>
      decided.subarray(64 * f, 64 * f + 64).some((bit, i) => bit !== messages[64 * f + i]);
    return Array.from({ length: frames }, (_, f) => isWrong(f));
  });
  const errors = exact.filter(Boolean).length;
  expect(errors).toBeGreaterThan(200);
  expect(fast.filter((wrong, f) => wrong !== exact[f]).length).toBeLessThan(0.1 * errors);
});
