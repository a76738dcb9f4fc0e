import type { Bits, Decoder } from '@polarkit/core';

export interface SignCounts {
  /** Frames that were also decoded with the other sign, and those that fitted a codeword better. */
  tried: number;
  betterNegated: number;
}

const TRIAL_FRAMES = 16;

/** The sum of |LLR| where the codeword disagrees with the LLR's sign. */
function cost(codeword: Bits, llrs: Float64Array): number {
  return llrs.reduce((sum, llr, i) => sum + Math.max(codeword[i] ? llr : -llr, 0), 0);
}

/**
 * Decodes a stream's first frames again, negated. Counting valid frames is not enough: the
 * complement of a codeword lies near other codewords, and a strong decoder finds and accepts them.
 */
export function signTrial(
  decoder: Decoder,
): (llrs: Float32Array | Float64Array, messages: Bits, trueLlrs: boolean) => SignCounts {
  const { code } = decoder;
  const { length, dimension } = code;
  let left = TRIAL_FRAMES;
  return (llrs, messages, trueLlrs) => {
    const tried = Math.min(left, llrs.length / length);
    left -= tried;
    let betterNegated = 0;
    for (let f = 0; f < tried; f++) {
      const given = Float64Array.from(llrs.subarray(f * length, (f + 1) * length));
      const negated = given.map((llr) => -llr);
      const word = code.encode(messages.subarray(f * dimension, (f + 1) * dimension));
      const other = code.encode(decoder.decode(negated, { trueLlrs }).message);
      if (cost(other, negated) < cost(word, given)) betterNegated++;
    }
    return { tried, betterNegated };
  };
}

/** On hopeless frames of the right sign, the other sign wins about half the time. */
export function favoursOtherSign({ tried, betterNegated }: SignCounts): boolean {
  return tried >= TRIAL_FRAMES / 2 && betterNegated >= 0.85 * tried;
}
