import type { Bits } from './code.js';

/** A constellation. Mapping, interleaving and demapping all follow from its points. */
export interface Modulation {
  readonly description: string;
  readonly bitsPerSymbol: number;
  /**
   * The real and the imaginary part of each of the 2^bitsPerSymbol points, with mean energy 1, in
   * the order of their labels. A symbol's first bit is the most significant of its label.
   */
  readonly points: Float64Array;
}

/**
 * The randomness of a run of frames. Each call gives fresh, independent values, `perFrame` for
 * each frame, laid end to end. A frame's values do not depend on its neighbours.
 */
export interface Noise {
  /** Normal, with mean 0 and variance 1. */
  gaussian(perFrame: number): Float32Array;
  /** Uniform in [0, 1), to 53 bits. */
  uniform(perFrame: number): Float64Array;
}

/** Consecutive frames on their way into a channel. Its buffers last for one `transmit`. */
export interface Transmission {
  readonly count: number;
  /** The bits of one frame. */
  readonly length: number;
  /** The frames' bits, laid end to end. */
  bits(): Bits;
  /** The same bits, packed as in `@polarkit/gf2`, each frame from a fresh word. */
  readonly words: Uint32Array;
  readonly noise: Noise;
}

/** Turns transmitted bits into LLRs. */
export interface Channel {
  readonly description: string;
  /** What its `quality` is: Es/N0 as a ratio (not in dB), or a probability. */
  readonly measure: 'snr' | 'probability';
  /** Those of its modulation, or 1. Es/N0 = Eb/N0 · K/N · bitsPerSymbol. */
  readonly bitsPerSymbol: number;
  /**
   * Fills `llrs` with a true, finite LLR for each bit. It takes all its randomness from
   * `frames.noise`, by the same calls for any frames, and keeps nothing from frame to frame.
   */
  transmit(frames: Transmission, quality: number, llrs: Float32Array): void;
}
