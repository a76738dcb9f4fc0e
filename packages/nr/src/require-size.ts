import { PolarkitError } from '@polarkit/core';

/** Clause 5.4.1: the most bits that one code block sends. */
export const MAX_SENT = 8192;

export interface SizeRule {
  /** The name of the channel, as in "5G uplink". */
  readonly channel: string;
  /** What is counted, as in "payload bits (K)". */
  readonly counted: string;
  readonly least: number;
  readonly most: number;
  /** The clause of TS 38.212 that sets the range. */
  readonly clause: string;
}

/** Refuses a size that the standard does not allow, and cites it. */
export function requireSize(
  size: number,
  { channel, counted, least, most, clause }: SizeRule,
): void {
  if (Number.isInteger(size) && size >= least && size <= most) return;
  throw new PolarkitError(
    `The ${channel} takes ${least} to ${most} ${counted}, not ${size} (TS 38.212, ${clause}). ` +
      'For other sizes, use --code polar.',
  );
}
