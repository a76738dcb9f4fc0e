import { PolarkitError, type PolarSubcode } from '@polarkit/core';

/** Accept the best codeword so far once odds + bonus × (times found again) > threshold. */
export interface AcceptanceRule {
  readonly threshold: number;
  readonly bonus: number;
}

export function accepts(
  { threshold, bonus }: AcceptanceRule,
  odds: number,
  again: number,
): boolean {
  return odds + bonus * again > threshold;
}

/**
 * N − K, less the positions that the frozen bits hold at 0. Those are shortened: they are not
 * sent, so agreeing with them is no evidence for a codeword.
 */
export function redundancy({ length, dimension, frozen }: PolarSubcode): number {
  // c[i] sums the inputs whose index covers the bits of i.
  const live = frozen.map((bit) => bit ^ 1);
  for (let span = 1; span < length; span *= 2) {
    for (let i = 0; i < length; i++) if (!(i & span)) live[i] |= live[i + span];
  }
  return live.reduce((sum, bit) => sum + bit, 0) - dimension;
}

/** The odds of the word sent spread as √(N − K), so the threshold is a number of such spreads. */
export function raceRule(code: PolarSubcode): AcceptanceRule {
  return { threshold: 2 * Math.sqrt(redundancy(code)), bonus: 3 };
}

/**
 * The cascade reaches error rates at which wrong accepts rule, so it asks for more. A long polar
 * code works about N^(3/4) bits from capacity, and the odds of its near neighbours grow with that.
 */
export function cascadeRule(code: PolarSubcode): AcceptanceRule {
  const parity = redundancy(code);
  const gap = Math.min(code.dimension, parity) ** 0.75;
  return { threshold: Math.max(2.25 * Math.sqrt(parity), 0.75 * gap), bonus: 3 };
}

/** A default rule, rounded as it is printed, but for what the user chose. */
export function chooseRule(
  defaults: AcceptanceRule,
  chosen: Partial<AcceptanceRule>,
): AcceptanceRule {
  const { threshold = Math.round(10 * defaults.threshold) / 10, bonus = defaults.bonus } = chosen;
  if (!Number.isFinite(threshold) || !Number.isFinite(bonus) || bonus < 0) {
    throw new PolarkitError(
      `threshold must be a finite number and bonus one from 0 up, but they are ${threshold} and ${bonus}.`,
    );
  }
  return { threshold, bonus };
}
