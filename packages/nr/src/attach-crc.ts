import type { OuterCode } from '@polarkit/core';
import type { Sums } from './sub-channels.js';

/** Clause 5.1: `dimension` message bits, then their CRC. */
export function attachCrc(crc: OuterCode, dimension: number): Sums {
  const length = dimension + crc.redundancy;
  const positions = Uint32Array.from({ length }, (_, position) => position);
  const { inputs } = crc.preTransform({ length, dimension, positions, byReliability: positions });
  return inputs.map((bits) => Array.from(bits));
}
