import type { Bits, Code } from './code.js';
import type { DecodingGraph } from './graph.js';

/** A decoder's options, with every default filled in. */
export type Settings = Readonly<Record<string, string | number | boolean>>;

/** What is known of each frame of a batch besides its bits. */
export interface FrameStatistics {
  /** 1 where the decision is a codeword that the decoder stands by. */
  readonly valid: Uint8Array;
  /** BP iterations along the critical path; 0 for a decoder that does not iterate. */
  readonly iterations: Uint32Array;
  /** BP iterations summed over members. */
  readonly work: Uint32Array;
  /** Latency in clock cycles, under the decoder's model. */
  readonly cycles: Float64Array;
  /** Log-odds that the decision is the word sent: −∞ if invalid, NaN if the decoder has none. */
  readonly confidence: Float32Array;
}

/** The buffers that a decoder fills, in every entry, for `count` frames. */
export interface Decisions extends FrameStatistics {
  readonly count: number;
  /**
   * The decided words, packed as in `@polarkit/gf2`: frame after frame, and within a frame block
   * after block, each from a fresh 32-bit word. An invalid frame holds the best guess, v̂·F^⊗n.
   */
  readonly words: Uint32Array;
  /** Where present, it receives the extrinsic LLR of every bit of `words`. */
  readonly extrinsic?: Float32Array;
}

/** The algorithm of a decoder, for one polar subcode. `assembleDecoder` adds the rest. */
export interface BlockDecoder {
  readonly settings: Settings;
  /** Whether it can fill `extrinsic`. */
  readonly soft: boolean;
  /**
   * Decodes `decisions.count` frames of true, finite LLRs, laid end to end, and leaves them as
   * they are. A frame's result depends on its own LLRs alone.
   */
  decodeInto(llrs: Float32Array, decisions: Decisions): void;
  /** The graphs of its members, for a decoder that runs BP. */
  graphs?(): readonly DecodingGraph[];
}

export interface DecodeOptions {
  /** Also give posterior and extrinsic LLRs. */
  readonly soft?: boolean;
  /** The LLRs are exactly ln P(0)/P(1). Otherwise each frame is rescaled, so any scale decodes. */
  readonly trueLlrs?: boolean;
}

export interface SoftOutput {
  /** With `soft`: LLRs of the transmitted bits after decoding, in the input's order and scale. */
  readonly posterior?: Float32Array;
  /** With `soft`: the posterior less the bit's own input LLR. */
  readonly extrinsic?: Float32Array;
}

export interface DecodedFrame extends SoftOutput {
  readonly message: Bits;
  readonly valid: boolean;
  readonly iterations: number;
  readonly work: number;
  readonly cycles: number;
  readonly confidence: number;
}

/** Frames are laid end to end in each array. */
export interface DecodedBatch extends FrameStatistics, SoftOutput {
  readonly count: number;
  readonly messages: Bits;
}

/** A decoder for a whole code. Its `decodeInto` takes the LLRs of transmitted bits, unchecked. */
export interface Decoder extends BlockDecoder {
  readonly code: Code;
  /** Decodes one frame of N LLRs. Infinite ones are welcome; NaN is refused. */
  decode(llrs: ArrayLike<number>, options?: DecodeOptions): DecodedFrame;
  /** Decodes frames laid end to end, each to the same result as alone, and much faster. */
  decodeBatch(llrs: ArrayLike<number>, options?: DecodeOptions): DecodedBatch;
}
