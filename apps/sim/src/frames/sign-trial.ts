import type { Bits, Code, Decoder } from '@polarkit/core';

export interface SignCounts {
  /** Frames that were also decoded with the other sign, and those that fitted a codeword better. */
  tried: number;
  betterNegated: number;
}

const TRIAL_FRAMES = 16;

/** The sum of |LLR| where the codeword of frame `f` disagrees with the LLR's sign. */
function cost(code: Code, messages: Bits, frames: Float64Array, f: number): number {
  const codeword = code.encode(messages.subarray(f * code.dimension, (f + 1) * code.dimension));
  const llrs = frames.subarray(f * code.length, (f + 1) * code.length);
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
  let left = TRIAL_FRAMES;
  return (llrs, messages, trueLlrs) => {
    const tried = Math.min(left, llrs.length / code.length);
    if (tried === 0) return { tried, betterNegated: 0 };
    left -= tried;
    const given = Float64Array.from(llrs.subarray(0, tried * code.length));
    const negated = given.map((llr) => -llr);
    const others = decoder.decodeBatch(negated, { trueLlrs }).messages;
    let betterNegated = 0;
    for (let f = 0; f < tried; f++) {
      if (cost(code, others, negated, f) < cost(code, messages, given, f)) betterNegated++;
    }
    return { tried, betterNegated };
  };
}

/** On hopeless frames of the right sign, the other sign wins about half the time. */
export function favoursOtherSign({ tried, betterNegated }: SignCounts): boolean {
  return tried >= TRIAL_FRAMES / 2 && betterNegated >= 0.85 * tried;
}
