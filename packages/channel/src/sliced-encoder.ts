import { type Code, type PolarSubcode, type RateMatching, wordsPerFrame } from '@polarkit/core';
import { wordCount } from '@polarkit/gf2';

// A slice is a word that holds one bit of each of 32 frames, so one XOR encodes for all of them.

export const SLICE_FRAMES = 32;

const HALVES = [0x0000ffff, 0x00ff00ff, 0x0f0f0f0f, 0x33333333, 0x55555555];
const square = new Int32Array(SLICE_FRAMES);

/** Turns slices into packed frames, `stride` words apart from the word `offset` on. */
function packFrames(slices: Int32Array, words: Uint32Array, offset: number, stride: number): void {
  for (let first = 0; first < slices.length; first += 32) {
    for (let i = 0; i < 32; i++) square[i] = first + i < slices.length ? slices[first + i] : 0;
    for (let step = 0, span = 16; span > 0; step++, span >>>= 1) {
      const mask = HALVES[step];
      for (let i = 0; i < 32; i = (i + span + 1) & ~span) {
        const swapped = ((square[i] >>> span) ^ square[i + span]) & mask;
        square[i + span] ^= swapped;
        square[i] ^= swapped << span;
      }
    }
    for (let f = 0; f < 32; f++) words[f * stride + offset + (first >>> 5)] = square[f];
  }
}

/** c = u·W·F^⊗n on slices, for the block whose message starts at the slice `first`. */
function blockEncoder(
  { length, inputs }: PolarSubcode,
  first: number,
): (message: Int32Array, c: Int32Array) => void {
  const ends = new Int32Array(length);
  const terms = new Int32Array(inputs.reduce((sum, bits) => sum + bits.length, 0));
  let filled = 0;
  inputs.forEach((bits, i) => {
    for (const bit of bits) terms[filled++] = first + bit;
    ends[i] = filled;
  });
  return (message, c) => {
    for (let i = 0, t = 0; i < length; i++) {
      let sum = 0;
      for (const end = ends[i]; t < end; t++) sum ^= message[terms[t]];
      c[i] = sum;
    }
    for (let span = 1; span < length; span *= 2) {
      for (let i = 0; i < length; i = (i + span + 1) & ~span) c[i] ^= c[i + span];
    }
  };
}

function selectBits({ sources, offset }: RateMatching, c: Int32Array, sent: Int32Array): void {
  for (let e = 0; e < sources.length; e++) {
    sent[e] = (sources[e] < 0 ? 0 : c[sources[e]]) ^ (offset?.[e] ? -1 : 0);
  }
}

/** 32 packed frames: the blocks' codewords as in `Decisions.words`, and the transmitted bits. */
export interface EncodedSlice {
  readonly codewords: Uint32Array;
  readonly sent: Uint32Array;
}

/** Encodes K slices. Each call overwrites the last one's result. */
export function slicedEncoder(code: Code): (message: Int32Array) => EncodedSlice {
  const { rateMatching } = code;
  const stride = wordsPerFrame(code);
  const all = new Int32Array(code.blocks.reduce((sum, block) => sum + block.length, 0));
  const selected = new Int32Array(code.length);
  const codewords = new Uint32Array(SLICE_FRAMES * stride);
  const sent = rateMatching ? new Uint32Array(SLICE_FRAMES * wordCount(code.length)) : codewords;
  const next = { bit: 0, position: 0, word: 0 };
  const blocks = code.blocks.map((block) => {
    const { bit, position, word } = next;
    next.bit += block.dimension;
    next.position += block.length;
    next.word += wordCount(block.length);
    return { encode: blockEncoder(block, bit), c: all.subarray(position, next.position), word };
  });
  const encoded = { codewords, sent };
  return (message) => {
    for (const { encode, c, word } of blocks) {
      encode(message, c);
      packFrames(c, codewords, word, stride);
    }
    if (rateMatching) {
      selectBits(rateMatching, all, selected);
      packFrames(selected, sent, 0, wordCount(code.length));
    }
    return encoded;
  };
}
