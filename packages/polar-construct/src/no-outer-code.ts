import type { OuterCode, PreTransform } from '@polarkit/core';

/** A plain polar code: the payload fills the non-frozen positions in ascending order. */
export function noOuterCode(): OuterCode {
  return {
    description: 'no outer code',
    redundancy: 0,
    preTransform({ length, positions }): PreTransform {
      const inputs: number[][] = Array.from({ length }, () => []);
      positions.forEach((position, bit) => {
        inputs[position].push(bit);
      });
      return { inputs };
    },
  };
}
