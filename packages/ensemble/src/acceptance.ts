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

/**
 * The rule for a code, but for what the user chose. The odds of the word sent spread as √(N − K),
 * so the threshold is a fixed number of such `spreads`.
 */
export function ruleFor(
  code: PolarSubcode,
  defaults: { spreads: number; bonus: number },
  chosen: Partial<AcceptanceRule>,
): AcceptanceRule {
  const natural = Math.round(10 * defaults.spreads * Math.sqrt(redundancy(code))) / 10;
  const { threshold = natural, bonus = defaults.bonus } = chosen;
  if (!Number.isFinite(threshold) || !Number.isFinite(bonus) || bonus < 0) {
    throw new PolarkitError(
      `threshold must be a finite number and bonus one from 0 up, but they are ${threshold} and ${bonus}.`,
    );
  }
  return { threshold, bonus };
}
