import { requireInteger } from '@polarkit/core';

const TAIL = 0.025;

/** Σ P(X = j) / P(X = k) over j > k, for X binomial with n trials and the odds p / (1 − p). */
function massAbove(k: number, n: number, odds: number): number {
  let sum = 0;
  for (let j = k, term = 1; j < n && term > 1e-17 * sum && sum < 1e100; j++) {
    term *= (odds * (n - j)) / (j + 1);
    sum += term;
  }
  return sum;
}

/** The odds at which P(X ≥ k) is 2.5%, by bisection of their logarithm. */
function lowestOdds(k: number, n: number): number {
  let [low, high] = [1e-20, 1e20];
  for (let step = 0; step < 56; step++) {
    const odds = Math.sqrt(low * high);
    const atLeast = 1 + massAbove(k, n, odds);
    const below = massAbove(n - k, n, 1 / odds);
    if (atLeast > TAIL * (atLeast + below)) high = odds;
    else low = odds;
  }
  return low;
}

/**
 * The exact (Clopper-Pearson) 95% interval of an error rate. The tails are summed as ratios of
 * neighbouring terms, which need no gamma function and so stay accurate at 1e15 frames.
 */
export function blerInterval(errors: number, frames: number): { low: number; high: number } {
  requireInteger('The number of frames', frames, 0, Number.MAX_SAFE_INTEGER);
  requireInteger('The number of errors', errors, 0, frames);
  return {
    low: errors === 0 ? 0 : 1 / (1 + 1 / lowestOdds(errors, frames)),
    high: errors === frames ? 1 : 1 / (1 + lowestOdds(frames - errors, frames)),
  };
}
