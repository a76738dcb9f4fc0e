import { type BitMatrix, echelonForm } from '@polarkit/gf2';
import type { Reprocessor } from './reprocessor.js';

/** The positions by falling magnitude. Among equals the later comes first. */
function reliabilityOrder(llrs: Int8Array): number[] {
  return [...llrs.keys()].sort((a, b) => Math.abs(llrs[b]) - Math.abs(llrs[a]) || b - a);
}

/** The cost of a word, less that of the zero word: the sum of the LLRs at its ones. */
function costOf(word: Uint32Array, llrs: Int8Array): number {
  let cost = 0;
  for (let i = 0; i < llrs.length; i++) cost += ((word[i >>> 5] >>> (i & 31)) & 1) * llrs[i];
  return cost;
}

/**
 * The cheapest of the codewords that differ from the posteriors' hard decisions in at most `order`
 * positions of the most reliable basis.
 */
function cheapestCandidate(
  generator: BitMatrix,
  order: number,
  posteriors: Int8Array,
  channel: Int8Array,
): Uint32Array {
  const { basis, pivots } = echelonForm(generator, reliabilityOrder(posteriors));
  const word = new Uint32Array(basis.stride);
  const flip = (r: number): void => {
    for (let w = 0; w < word.length; w++) word[w] ^= basis.words[r * basis.stride + w];
  };
  pivots.forEach((position, r) => {
    if (posteriors[position] < 0) flip(r);
  });

  let best = { word: word.slice(), cost: costOf(word, channel) };
  const search = (flips: number, end: number): void => {
    for (let r = end - 1; r >= 0; r--) {
      flip(r);
      if (flips > 1) search(flips - 1, r);
      else if (costOf(word, channel) < best.cost) {
        best = { word: word.slice(), cost: costOf(word, channel) };
      }
      flip(r);
    }
  };
  for (let flips = 1; flips <= order; flips++) search(flips, basis.rows);
  return best.word;
}

/** The textbook algorithm, a frame at a time. */
export function referenceReprocessor(generator: BitMatrix, order: number): Reprocessor {
  const { columns: length, stride } = generator;
  return {
    reprocess({ count, posteriors, channel, words }) {
      for (let f = 0; f < count; f++) {
        const frame = (llrs: Int8Array): Int8Array => llrs.subarray(f * length, (f + 1) * length);
        words.set(
          cheapestCandidate(generator, order, frame(posteriors), frame(channel)),
          f * stride,
        );
      }
    },
  };
}
