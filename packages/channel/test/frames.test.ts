import { nrDownlink, nrUplink } from '@polarkit/nr';
import { crc } from '@polarkit/outer-codes';
import { polarCode } from '@polarkit/polar-construct';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  awgnChannel,
  binaryErasureChannel,
  qam64,
  rayleighChannel,
  transmit,
} from '../src/index.js';
import { expectCount } from './reference.js';

const paper = polarCode({ length: 128, dimension: 64, outer: crc(0x139) });

test.each([
  ["the paper's code", paper],
  ['a code shorter than a word', polarCode({ length: 4, dimension: 2 })],
  ['a punctured code', polarCode({ length: 101, dimension: 20 })],
  ['a shortened code', polarCode({ length: 99, dimension: 70 })],
  ['a segmented code of odd sizes', nrUplink({ length: 1201, dimension: 401 })],
  ['a code with an offset', nrDownlink({ length: 108, dimension: 40, rnti: 0xbeef })],
])("the bits sent for %s are its own encoder's", (_, code) => {
  const { length, dimension } = code;
  for (const channel of [awgnChannel(), awgnChannel(qam64())]) {
    const { messages, llrs } = transmit(code, { channel, ebn0Db: 60, frames: 70, start: 29 });
    for (let f = 0; f < 70; f++) {
      const received = llrs.subarray(f * length, (f + 1) * length);
      const word = code.encode(messages.subarray(f * dimension, (f + 1) * dimension));
      expect(Array.from(received, (llr) => Number(llr < 0)).join('')).toBe(word.join(''));
    }
  }
});

test('a frame is the same alone as among others, at any index', () => {
  const code = polarCode({ length: 37, dimension: 11 });
  const points = fc.constantFrom(
    { ebn0Db: 2 },
    { ebn0Db: 2, channel: rayleighChannel(qam64()) },
    { probability: 0.4, channel: binaryErasureChannel() },
  );
  const starts = fc.constantFrom(0, 17, 2 ** 32 - 40, 2 ** 53 - 100);
  fc.assert(
    fc.property(points, starts, fc.nat(99), (point, start, f) => {
      const all = transmit(code, { ...point, start, frames: 100 });
      expect(transmit(code, { ...point, start: start + f, frames: 1 })).toEqual({
        messages: all.messages.slice(11 * f, 11 * (f + 1)),
        llrs: all.llrs.slice(37 * f, 37 * (f + 1)),
      });
    }),
  );
});

test('another seed, point or index, even 2^32 further on, gives unrelated frames', () => {
  const base = { ebn0Db: -60, frames: 500 };
  const first = transmit(paper, base);
  const changes = [{ seed: 2 }, { seed: 2 ** 32 + 1 }, { ebn0Db: -60.001 }, { start: 500 }];
  for (const change of [...changes, { start: 2 ** 32 }, { start: 2 ** 37 }]) {
    const { messages, llrs } = transmit(paper, { ...base, ...change });
    expectCount(messages.filter((bit, i) => bit === first.messages[i]).length, 32_000, 0.5);
    expectCount(llrs.filter((llr, i) => llr * first.llrs[i] > 0).length, 64_000, 0.5);
  }
  expectCount(first.messages.filter(Boolean).length, 32_000, 0.5);
  expect(() => transmit(paper, { ...base, start: 2 ** 53 - 499 })).toThrow(/first frame/);
});
