/** Maps bits to symbols, and received symbols to LLRs. */
export interface Modulation {
  readonly bitsPerSymbol: number;
}

/** Turns transmitted bits into LLRs. */
export interface Channel {
  readonly description: string;
}
