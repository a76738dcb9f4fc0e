import type { PolarSubcode } from '@polarkit/core';

/** A partial decision: the message bits so far, its cost, and the codeword of the last subtree. */
interface Path {
  readonly message: bigint;
  readonly cost: number;
  readonly word: number[];
}

/**
 * Counts the nonzero codewords of at most `limit` ones, for a code whose message bits enter v one
 * after another. It follows every path of min-sum successive decoding on LLRs that are all 1: the
 * cost of a path never falls, and ends as the weight of its codeword.
 */
export function countLightWords({ length, inputs }: PolarSubcode, limit: number) {
  const entry = new Map<number, number>();
  inputs.forEach((bits, position) => {
    if (bits.includes(entry.size)) entry.set(position, entry.size);
  });

  function extend(llrs: number[], position: number, message: bigint, cost: number): Path[] {
    if (llrs.length === 1) {
      const fresh = entry.get(position);
      const messages = fresh === undefined ? [message] : [message, message | (1n << BigInt(fresh))];
      return messages.flatMap((next) => {
        const bit = inputs[position].reduce((sum, k) => sum ^ Number((next >> BigInt(k)) & 1n), 0);
        const total = cost + Math.max(0, bit ? llrs[0] : -llrs[0]);
        return total > limit ? [] : [{ message: next, cost: total, word: [bit] }];
      });
    }
    const half = llrs.length / 2;
    const [upper, lower] = [llrs.slice(0, half), llrs.slice(half)];
    const sums = upper.map(
      (a, i) => Math.sign(a * lower[i]) * Math.min(Math.abs(a), Math.abs(lower[i])),
    );
    return extend(sums, position, message, cost).flatMap((first) => {
      const merged = lower.map((b, i) => b + (first.word[i] ? -upper[i] : upper[i]));
      return extend(merged, position + half, first.message, first.cost).map((second) => ({
        ...second,
        word: [...first.word.map((bit, i) => bit ^ second.word[i]), ...second.word],
      }));
    });
  }
  return extend(Array(length).fill(1), 0, 0n, 0).length - 1;
}
