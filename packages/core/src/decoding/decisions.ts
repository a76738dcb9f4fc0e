import { butterfly, wordCount } from '@polarkit/gf2';
import type { Bits, Code } from '../contracts/code.js';
import type { Decisions } from '../contracts/decoder.js';

/** The 32-bit words that one frame takes in `Decisions.words`. */
export function wordsPerFrame(code: Code): number {
  return code.blocks.reduce((sum, block) => sum + wordCount(block.length), 0);
}

/** The length of the blocks' codewords, laid end to end. */
export function motherLength(code: Code): number {
  return code.blocks.reduce((sum, block) => sum + block.length, 0);
}

/** Buffers for `decodeInto` to fill. */
export function allocateDecisions(code: Code, count: number, soft = false): Decisions {
  return {
    count,
    words: new Uint32Array(count * wordsPerFrame(code)),
    valid: new Uint8Array(count),
    iterations: new Uint32Array(count),
    work: new Uint32Array(count),
    cycles: new Float64Array(count),
    confidence: new Float32Array(count).fill(Number.NaN),
    ...(soft ? { extrinsic: new Float32Array(count * motherLength(code)) } : {}),
  };
}

/** Reads the payload of the frame `frame` of `words` into `messages`, from `offset` on. */
export type MessageReader = (
  words: Uint32Array,
  frame: number,
  messages: Bits,
  offset: number,
) => void;

/** From decided words to messages: v = c·F^⊗n, then each block's readout. */
export function messageReader(code: Code): MessageReader {
  const stride = wordsPerFrame(code);
  const v = new Uint32Array(stride);
  return (words, frame, messages, offset) => {
    for (let w = 0; w < stride; w++) v[w] = words[frame * stride + w];
    let start = 0;
    let next = offset;
    for (const { length, readout } of code.blocks) {
      butterfly(v, length, start);
      for (const positions of readout) {
        let sum = 0;
        for (let k = 0; k < positions.length; k++) {
          sum ^= v[start + (positions[k] >>> 5)] >>> (positions[k] & 31);
        }
        messages[next++] = sum & 1;
      }
      start += wordCount(length);
    }
  };
}
