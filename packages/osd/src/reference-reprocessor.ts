import { type BitMatrix, echelonForm, support } from '@polarkit/gf2';
import type { Reprocessor } from './reprocessor.js';

/** The positions by falling magnitude. Among equals the later comes first. */
function reliabilityOrder(llrs: Int8Array): number[] {
  return [...llrs.keys()].sort((a, b) => Math.abs(llrs[b]) - Math.abs(llrs[a]) || b - a);
}

/** The cost of a word, less that of the zero word: the sum of the LLRs at its ones. */
function costOf(word: Uint32Array, llrs: Int8Array): number {
  return support(word).reduce((cost, position) => cost + llrs[position], 0);
}

/** Every choice of `size` items from `items[start]` on, in lexicographic order. */
function* choices<Item>(items: readonly Item[], size: number, start = 0): Generator<Item[]> {
  if (size === 0) return yield [];
  for (let k = start; k < items.length; k++) {
    for (const rest of choices(items, size - 1, k + 1)) yield [items[k], ...rest];
  }
}

function sum(word: Uint32Array, other: Uint32Array): Uint32Array {
  return word.map((bits, w) => bits ^ other[w]);
}

/**
 * The cheapest of the codewords that differ from the posteriors' hard decisions in at most `order`
 * positions of the most reliable basis. Among equals: the fewest flips, then the earliest.
 */
function cheapestCandidate(
  generator: BitMatrix,
  order: number,
  posteriors: Int8Array,
  channel: Int8Array,
): Uint32Array {
  const { basis, pivots } = echelonForm(generator, reliabilityOrder(posteriors));
  const byPosition = [...pivots.keys()].sort((a, b) => pivots[a] - pivots[b]);
  const rows = byPosition.map((r) => basis.row(r));
  const reencoded = rows
    .filter((_, k) => posteriors[pivots[byPosition[k]]] < 0)
    .reduce(sum, new Uint32Array(basis.stride));

  let best = { word: reencoded, cost: costOf(reencoded, channel) };
  for (let flips = 1; flips <= order; flips++) {
    for (const flipped of choices(rows, flips)) {
      const word = flipped.reduce(sum, reencoded);
      const cost = costOf(word, channel);
      if (cost < best.cost) best = { word, cost };
    }
  }
  return best.word;
}

/** The textbook algorithm, a frame at a time. */
export function referenceReprocessor(generator: BitMatrix, order: number): Reprocessor {
  const { columns: length, stride } = generator;
  return {
    reprocess({ count, posteriors, channel, words }) {
      for (let f = 0; f < count; f++) {
        const frame = (llrs: Int8Array): Int8Array =>
          llrs.slice(f * length, (f + 1) * length).map((llr) => Math.max(llr, -127));
        const word = cheapestCandidate(generator, order, frame(posteriors), frame(channel));
        words.set(word, f * stride);
      }
    },
  };
}
