/** Levels for each unit of LLR. Messages saturate at 127 levels, an LLR of about 21. */
export const SCALE = 6;

/** ln(1 + e^(−t)) in levels, for t from 0 to 15 levels. It rounds to 0 from there on. */
export const CORRECTION: readonly number[] = Array.from({ length: 16 }, (_, level) =>
  Math.round(SCALE * Math.log1p(Math.exp(-level / SCALE))),
);

export function quantise(llr: number): number {
  return Math.min(Math.max(Math.round(llr * SCALE), -127), 127);
}
