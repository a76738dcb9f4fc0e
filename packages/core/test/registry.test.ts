import { embeddedFileReader, isPolarkitError, PolarkitError, recordFiles } from '@polarkit/core';
import {
  createRegistry,
  defineChannel,
  defineOuterCode,
  definePlugin,
  integerOption,
} from '@polarkit/core/plugin';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';

const echo = (options, context) => ({ options, context });
const outer = (name, rest = {}) =>
  defineOuterCode({ name, summary: `The ${name} code`, create: echo, ...rest });
const pluginOf = (name, ...providers) => definePlugin({ name, providers });

const options = z
  .object({
    path: z.string().describe('a file'),
    size: integerOption(1, 9).default(3).describe('how large'),
    mode: z.enum(['fast', 'exact']).optional(),
  })
  .refine(({ size, mode }) => mode !== 'exact' || size < 5, 'exact needs a size below 5');
const first = pluginOf('first', outer('plain'), outer('tuned', { options }));
const second = pluginOf('second', defineChannel({ name: 'plain', summary: '', create: echo }));
const registry = createRegistry([first, second]);

describe('create', () => {
  test('converts options and fills in defaults', () => {
    const optionsOf = (spec) => registry.create('outer', spec, {}).options;
    expect(optionsOf('tuned:path=a')).toEqual({ path: 'a', size: 3 });
    expect(optionsOf('tuned:size=9,path=7,mode=fast')).toEqual({
      path: '7',
      size: 9,
      mode: 'fast',
    });
  });

  test('hands on what is given, and the registry itself', () => {
    const { context } = registry.create('channel', 'plain', { modulation: 'given' });
    expect(context.modulation).toBe('given');
    expect(context.registry).toBe(registry);
  });

  test.each([
    ['other', 'Unknown outer code "other". Known ones: plain, tuned.'],
    ['plain:size=1', 'plain has no option "size". It takes no options.'],
    ['tuned:path=a,sise=1', 'tuned has no option "sise". Its options: path, size, mode.'],
    ['tuned:constructor=1', 'tuned has no option "constructor". Its options: path, size, mode.'],
    ['tuned', 'tuned needs the option path. Write tuned:path=...'],
    ['tuned:path=a,mode=slow', 'tuned:mode=slow: expected one of "fast"|"exact".'],
    ['tuned:path=a,mode=exact,size=5', 'tuned: exact needs a size below 5.'],
    ...['0', '10', '2.5', 'two', 'Infinity'].map((size) => [
      `tuned:path=a,size=${size}`,
      `tuned:size=${size}: expected a whole number from 1 to 9.`,
    ]),
  ])('refuses %s', (spec, message) => {
    expect(() => registry.create('outer', spec, {})).toThrow(new PolarkitError(message));
  });
});

test('describe lists providers with their plugins and options', () => {
  expect(registry.describe().map(({ point, name, plugin }) => [point, name, plugin])).toEqual([
    ['outer', 'plain', 'first'],
    ['outer', 'tuned', 'first'],
    ['channel', 'plain', 'second'],
  ]);
  expect(registry.describe('outer')[1].options).toEqual([
    { name: 'path', summary: 'a file', required: true },
    { name: 'size', summary: 'how large', required: false, default: 3 },
    { name: 'mode', summary: '', required: false, choices: ['fast', 'exact'] },
  ]);
});

describe('createRegistry', () => {
  test('loads a plugin that is given twice once', () => {
    expect(createRegistry([first, second, first]).plugins).toEqual(['first', 'second']);
  });

  test.each([
    [outer('plain'), 'offers the outer code "plain", but first already has that name.'],
    [outer('a:b'), 'offers the outer code "a:b", but a name holds only letters'],
    [outer('idle', { create: undefined }), 'offers the outer code "idle", but it has no function'],
    [
      outer('bare', { options: { size: integerOption(1, 9) } }),
      'offers the outer code "bare", but its options are no schema',
    ],
    [undefined, 'failed to load: '],
  ])('names a plugin with a faulty provider (%#)', (provider, message) => {
    const plugins = [first, pluginOf('late', provider)];
    expect(() => createRegistry(plugins)).toThrow(`The plugin late ${message}`);
  });
});

describe('files', () => {
  const readerOf = (source) => source.create('outer', 'plain', {}).context.readFile;

  test('are read only through withFiles', () => {
    const bytes = Uint8Array.of(7);
    expect(readerOf(registry.withFiles(() => bytes))('a')).toBe(bytes);
    expect(() => readerOf(registry)('a')).toThrow('Cannot read a');
  });

  test('travel in a job byte for byte, and no others do', () => {
    const everyByte = Uint8Array.from({ length: 256 }, (_, byte) => byte);
    const { readFile, files } = recordFiles(() => everyByte);
    expect(readFile('a.npy')).toEqual(everyByte);
    const read = embeddedFileReader(JSON.parse(JSON.stringify(files)));
    expect(read('a.npy')).toEqual(everyByte);
    for (const path of ['b.npy', 'toString']) expect(() => read(path)).toThrow('does not carry');
  });
});

test('a second copy of core shares plugins and errors with the first', async () => {
  vi.resetModules();
  const [core, copy] = [await import('@polarkit/core'), await import('@polarkit/core/plugin')];
  expect(core.PolarkitError).not.toBe(PolarkitError);
  expect(isPolarkitError(new core.PolarkitError('No.'))).toBe(true);
  expect([new Error('No.'), null, 'No.'].some(isPolarkitError)).toBe(false);
  expect(copy.createRegistry([first]).describe()).toEqual(registry.describe('outer'));
});
