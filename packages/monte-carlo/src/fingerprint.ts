import type { Code } from '@polarkit/core';

/** 32-bit FNV-1a over the words that define the encoder. It tells accidents, not forgeries. */
export function fingerprintOf({ length, dimension, blocks, rateMatching }: Code): string {
  let hash = 0x811c9dc5;
  function absorb(words: ArrayLike<number>): void {
    for (let i = -1; i < words.length; i++) {
      hash = Math.imul(hash ^ (i < 0 ? words.length : words[i]), 0x01000193);
    }
  }
  absorb([length, dimension]);
  for (const { inputs } of blocks) inputs.forEach(absorb);
  absorb(rateMatching?.sources ?? []);
  absorb(rateMatching?.offset ?? []);
  return (hash >>> 0).toString(16).padStart(8, '0');
}
