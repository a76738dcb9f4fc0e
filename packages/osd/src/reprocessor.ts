/** Frames of N LLRs from −127 to 127, laid end to end. The arrays may be longer than needed. */
export interface ReprocessingBatch {
  readonly count: number;
  /** These give the order of the positions, and the hard decisions. */
  readonly posteriors: Int8Array;
  /** A candidate's cost is the sum of these magnitudes where it disagrees with their signs. */
  readonly channel: Int8Array;
  /** Receives the codewords, packed as in `@polarkit/gf2`, each from a fresh 32-bit word. */
  readonly words: Uint32Array;
}

/** Ordered-statistics decoding of fixed-point LLRs, for one polar subcode. */
export interface Reprocessor {
  /** Finds each frame's cheapest candidate. It depends on that frame's LLRs alone. */
  reprocess(batch: ReprocessingBatch): void;
}
