import { transmit } from '@polarkit/channel';
import { createRegistry } from '@polarkit/core/plugin';
import { nrUplink } from '@polarkit/nr';
import { osdDecoder } from '@polarkit/osd';
import plugin from '@polarkit/osd/plugin';
import { crc } from '@polarkit/outer-codes';
import { polarCode } from '@polarkit/polar-construct';
import { expect, test } from 'vitest';

function frameErrors(decoded, sent, dimension) {
  const wrong = [...sent.keys()].filter((i) => decoded[i] !== sent[i]);
  return new Set(wrong.map((i) => Math.floor(i / dimension))).size;
}

/** Maximum likelihood in floating point, over every message. */
function decodeByBruteForce(code, llrs) {
  const { length, dimension } = code;
  const messages = Array.from({ length: 2 ** dimension }, (_, u) =>
    Array.from({ length: dimension }, (_, k) => (u >> k) & 1),
  );
  const words = messages.map((message) => code.encode(message));
  return Array.from({ length: llrs.length / length }, (_, f) => {
    const costs = words.map((c) => c.reduce((sum, bit, i) => sum + bit * llrs[f * length + i], 0));
    return messages[costs.indexOf(Math.min(...costs))];
  }).flat();
}

test('order 2 decides as maximum likelihood does on a short code, rounding aside', () => {
  const code = polarCode({ length: 16, dimension: 7 });
  const { messages, llrs } = transmit(code, { ebn0Db: 1, frames: 1000 });
  const likeliest = decodeByBruteForce(code, llrs);
  const mlErrors = frameErrors(likeliest, messages, 7);
  expect(mlErrors).toBeGreaterThan(50);
  const decoded = osdDecoder(code).decodeBatch(llrs).messages;
  expect(frameErrors(decoded, likeliest, 7)).toBeLessThan(mlErrors / 8);
});

test('each order makes far fewer errors than the one below on the (128,64) code', () => {
  const code = polarCode({ length: 128, dimension: 64, outer: crc(0x139) });
  const { messages, llrs } = transmit(code, { ebn0Db: 3, frames: 5000 });
  const [zero, one, two] = [0, 1, 2].map((order) =>
    frameErrors(osdDecoder(code, { order }).decodeBatch(llrs).messages, messages, 64),
  );
  expect(one).toBeLessThan(zero / 3);
  expect(two).toBeLessThan(one / 3);
});

test.each([
  ['punctured', 20, 100],
  ['shortened', 60, 100],
  ['repeated', 20, 300],
  ['segmented', 400, 1200],
])('a %s 5G code decodes with little noise, and with infinite LLRs', (_, dimension, length) => {
  const code = nrUplink({ length, dimension });
  const { messages, llrs } = transmit(code, { ebn0Db: 8, frames: 5 });
  const decoder = osdDecoder(code);
  expect(decoder.decodeBatch(llrs, { trueLlrs: true }).messages).toEqual(messages);
  const message = messages.slice(0, dimension);
  const certain = Array.from(code.encode(message), (bit) => (bit ? -Infinity : Infinity));
  expect(decoder.decode(certain)).toMatchObject({ message, valid: true, iterations: 0 });
});

test('the provider takes the order under either name, and 2 by default', () => {
  const code = polarCode({ length: 32, dimension: 16 });
  const create = (spec) => createRegistry([plugin]).create('decoder', spec, { code });
  expect(create('osd').settings).toEqual({ order: 2, engine: 'simd' });
  expect(create('osd:order=0').settings.order).toBe(0);
  expect(create('osd:osd=1,engine=reference').settings).toEqual({ order: 1, engine: 'reference' });
  expect(() => create('osd:order=3')).toThrow(/from 0 to 2/);
  expect(() => create('osd:order=1,osd=2')).toThrow(/Keep one/);
  expect(createRegistry([plugin]).describe()[0].options[0].default).toBe(2);
});
