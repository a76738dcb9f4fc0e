import { readFileSync } from 'node:fs';
import { seededRandom } from '@polarkit/channel';
import { createRegistry } from '@polarkit/core/plugin';
import { createCode, createDecoder } from 'polarkit';
import { codeChecks, decoderChecks, groupChecks } from 'polarkit/conformance';
import { describe, expect, test } from 'vitest';
import plugin from '../src/plugin.js';

const plugins = [plugin];
const registry = createRegistry(plugins);
const merged = (length, dimension, construction) =>
  createCode({ length, dimension, construction, outer: 'row-merge', plugins });
const codes = {
  'Reed-Muller': merged(32, 16, 'rm'),
  punctured: merged(50, 12, 'nr'),
  shortened: merged(27, 14, 'nr'),
  'K = N': merged(8, 8, 'nr'),
};

describe.each(Object.keys(codes))('the row-merged code, %s,', (kind) => {
  for (const { name, run } of codeChecks(codes[kind])) test(name, run);
});

describe('the shuffle group,', () => {
  for (const { name, run } of groupChecks(registry.create('group', 'shuffle', {}))) test(name, run);
});

describe.each(['pr-ca-bpl:group=shuffle', 'bpl-cascade:group=shuffle', 'ca-scl'])('%s,', (spec) => {
  const create = (code) => createDecoder(code, spec, { plugins });
  for (const { name, run } of decoderChecks(create, { codes })) test(name, run);
});

/** How many codewords have each weight, by a Gray code over all messages. */
function weightCounts(code) {
  const rows = Array.from({ length: code.dimension }, (_, bit) =>
    code.encode(new Uint8Array(code.dimension).with(bit, 1)),
  );
  const counts = new Array(code.length + 1).fill(0);
  const word = new Uint8Array(code.length);
  for (let step = 1; step < 2 ** code.dimension; step++) {
    const row = rows[31 - Math.clz32(step & -step)];
    let weight = 0;
    for (let i = 0; i < word.length; i++) {
      word[i] ^= row[i];
      weight += word[i];
    }
    counts[weight]++;
  }
  return counts;
}

test('merging rows leaves RM(2,5) fewer than its 620 words of weight 8, and none lighter', () => {
  const options = { length: 32, dimension: 16, construction: 'rm', plugins };
  const unmerged = weightCounts(createCode({ ...options, outer: 'row-merge:merges=0' }));
  // 2^r · Π (2^(m−i) − 1)/(2^(m−r−i) − 1) over i < m − r, for r = 2 and m = 5.
  expect(unmerged[8]).toBe((4 * 31 * 15 * 7) / (7 * 3 * 1));
  const counts = weightCounts(codes['Reed-Muller']);
  expect(counts.findIndex((count) => count > 0)).toBe(8);
  expect(counts[8]).toBeLessThan(620);
});

test('a shuffle of two stages swaps the two highest bits or none, and then translates', () => {
  const code = createCode({ length: 8, dimension: 4, outer: 'none' });
  const group = registry.create('group', 'shuffle:stages=2', {})(code);
  const random = seededRandom(1);
  const linearParts = Array.from({ length: 64 }, () => {
    const permutation = group.sample(random);
    return permutation.map((index) => index ^ permutation[0]).join('');
  });
  expect(new Set(linearParts)).toEqual(new Set(['01234567', '01452367']));
  expect(group.size).toBe(16);
});

test('the guide quotes the sources as they are', () => {
  const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');
  const sources = ['plugin', 'row-merging', 'shuffle-group'].map((name) =>
    read(`../src/${name}.js`),
  );
  const quotes = [...read('../../../docs/plugins.md').matchAll(/```js\r?\n(.*?)```/gs)];
  expect(quotes).not.toEqual([]);
  for (const [, quote] of quotes) expect(sources.join('')).toContain(quote);
});
