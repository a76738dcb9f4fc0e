import { createCode, createDecoder, isPolarkitError, simulate, transmit } from 'polarkit';
import { expect, test } from 'vitest';

test("the defaults are the paper's code and its best decoder", () => {
  const code = createCode();
  expect(code).toMatchObject({ length: 128, dimension: 64 });
  expect(code.description).toContain('x^8+x^5+x^4+x^3+1');
  expect(createDecoder(code).settings).toMatchObject({ list: 8, iterations: 200, group: 'lta' });
});

test('a simulation counts what decoding the same frames by hand does', async () => {
  const size = { length: 64, dimension: 24 };
  const point = { ebn0Db: 1, frames: 500, seed: 9 };
  const code = createCode(size);
  const { llrs, messages } = transmit(code, point);
  const decoded = createDecoder(code, 'bpl-race').decodeBatch(llrs, { trueLlrs: true });
  const bitErrors = messages.filter((bit, i) => bit !== decoded.messages[i]).length;
  const { points } = await simulate({ ...size, ...point, decoders: ['bpl-race'] });
  expect(bitErrors).toBeGreaterThan(0);
  expect(points).toMatchObject([{ frames: 500, bitErrors }]);
});

test('an option that names a file points to the entry that reads files', async () => {
  const error = await simulate({ code: 'matrix:path=H.alist' }).catch((thrown) => thrown);
  expect(isPolarkitError(error)).toBe(true);
  expect(error.message).toMatch(/H.alist.*polarkit\/node/);
});
