import { isPolarkitError } from '@polarkit/core';
import fc from 'fast-check';
import { expect } from 'vitest';

export const utf8 = (text: string) => new TextEncoder().encode(text);

const SNIPPETS = [
  ...'0123456789,;.-+e[]{}()"\'#%|=: \t\n\r\0',
  'NaN',
  '1e999',
  '99999999999',
  '...',
];

/** One of the samples after a few cuts, repeats, insertions and flipped bytes. */
export function damaged(...samples: (string | Uint8Array)[]) {
  const edit = fc.record({
    at: fc.nat(),
    remove: fc.oneof(fc.constant(0), fc.nat(3), fc.nat(5000)),
    insert: fc.oneof(
      fc.constant(new Uint8Array(0)),
      fc.constantFrom(...SNIPPETS).map(utf8),
      fc.uint8Array({ maxLength: 4 }),
    ),
  });
  const originals = samples.map((sample) => (typeof sample === 'string' ? utf8(sample) : sample));
  return fc
    .tuple(fc.constantFrom(...originals), fc.array(edit, { minLength: 1, maxLength: 4 }))
    .map(([original, edits]) => {
      const bytes = [...original];
      for (const { at, remove, insert } of edits)
        bytes.splice(at % (bytes.length + 1), remove, ...insert);
      return Uint8Array.from(bytes);
    });
}

/** The parser's value, or nothing if it gave the project's own error, naming the file. */
export async function valueOrRefusal<T>(parse: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await parse();
  } catch (error) {
    if (!isPolarkitError(error)) throw error;
    expect(error.message).toMatch(/^sample/);
    return undefined;
  }
}
