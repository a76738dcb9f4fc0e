import { WasmKernel } from '@polarkit/core';
import { expect, test } from 'vitest';

/** (module (memory (export "memory") 1)) */
const MODULE = btoa('\0asm\x01\0\0\0' + '\x05\x03\x01\0\x01' + '\x07\x0a\x01\x06memory\x02\0');

test("blocks lie on cache lines past the module's own page, and keep their bytes as memory grows", () => {
  const kernel = new WasmKernel(MODULE);
  const first = kernel.store(Uint8Array.of(9, 1, 2, 3).subarray(1));
  const second = kernel.allocate(200_000);
  expect([first, second]).toEqual([65_536, 65_600]);
  expect([...new Uint8Array(kernel.buffer, first, 4)]).toEqual([1, 2, 3, 0]);
  expect(kernel.buffer.byteLength).toBeGreaterThanOrEqual(second + 200_000);
  expect(new WasmKernel(MODULE).buffer.byteLength).toBe(65_536);
});

test('more than 2 GB is refused', () => {
  expect(() => new WasmKernel(MODULE).allocate(2 ** 31)).toThrow('more than 2 GB');
});
