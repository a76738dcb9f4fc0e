/** Levels for each unit of LLR. */
export const SCALE = 4;

/** The largest level of a channel LLR, which leaves room for sums before they saturate. */
export const CHANNEL_LIMIT = 63;

/** The level below which the check rule departs from min-sum: an LLR of 2.5. */
export const KNEE = 10;

export function quantise(llr: number, limit: number): number {
  return Math.min(Math.max(Math.round(llr * SCALE), -limit), limit);
}
