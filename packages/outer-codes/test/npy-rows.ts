import { readFileSync } from 'node:fs';
import { publicVector } from '../../../tools/public-vectors.js';

/** The rows of a public little-endian float array of 0 and 1, as strings. */
export function npyRows(path: string) {
  const bytes = readFileSync(publicVector(path));
  const start = 10 + bytes.readUInt16LE(8);
  const header = bytes.toString('latin1', 10, start);
  const [, size, width] = /'<f(4|8)', 'fortran_order': False.*?(\d+),?\)/.exec(header) ?? [];
  const data = new Uint8Array(bytes.subarray(start)).buffer;
  const bits = (size === '4' ? new Float32Array(data) : new Float64Array(data)).join('');
  return bits.match(new RegExp(`[01]{${width}}`, 'g')) ?? [];
}
