import type { Decisions } from '@polarkit/core';

/** Fills `words` and `valid` for frames of true LLRs, laid end to end. */
export type Engine = (
  llrs: Float32Array,
  decisions: Pick<Decisions, 'count' | 'words' | 'valid'>,
) => void;
