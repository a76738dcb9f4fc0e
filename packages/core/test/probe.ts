import { assembleDecoder } from '@polarkit/core';
import { pack, wordCount } from '@polarkit/gf2';

/**
 * A decoder whose algorithm takes each sign as it is, says `extrinsic` of every bit, and keeps in
 * `seen` the LLRs of each call. `statistics` gives the figures to report for a block.
 */
export function probe(code, { extrinsic = 2, soft = true, statistics = () => ({}) } = {}) {
  const seen: number[][] = [];
  const decoder = assembleDecoder(code, (block) => ({
    settings: { probing: true },
    soft,
    decodeInto(llrs, decisions) {
      seen.push([...llrs]);
      const { length } = block;
      for (let f = 0; f < decisions.count; f++) {
        const frame = llrs.subarray(f * length, (f + 1) * length);
        const word = pack(Uint8Array.from(frame, (llr) => Number(llr < 0)));
        decisions.words.set(word, f * wordCount(length));
      }
      decisions.extrinsic?.fill(extrinsic);
      for (const [field, values] of Object.entries(statistics(block))) decisions[field].set(values);
    },
  }));
  return { decoder, seen };
}
