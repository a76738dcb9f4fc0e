import type { SimulationOptions } from '@polarkit/monte-carlo';
import { counted } from '../../output/numbers.js';
import { FIGURES, type FigureName, type PaperCurve, runName } from './paper.js';

interface Limits {
  readonly errors: number;
  readonly maxFrames: number;
}

/** How long points run. No limit is a time, so the counts are the same on every machine. */
export interface Effort {
  /** Every point first runs to one of these, which gives cheap points narrow intervals. */
  readonly first: Limits;
  /** A point of an error-rate curve then goes on to one of these. */
  readonly last: Limits;
  /** Points whose BLER in the paper is lower than this are left out. */
  readonly leastBler: number;
}

export const MOST_FRAMES = 1e7;

export function effortOf({ full, maxFrames }: { full?: boolean; maxFrames: number }): Effort {
  const [errors, frames] = full ? [2000, 100_000] : [300, 10_000];
  return {
    first: { errors, maxFrames: Math.min(frames, maxFrames) },
    last: { errors: 100, maxFrames },
    leastBler: full ? 0 : 5e-4,
  };
}

/** One decoder on one code. Each of its steps continues the result of the one before. */
export interface PlannedRun {
  readonly name: string;
  readonly steps: readonly SimulationOptions[];
}

/** Whether the curve's point of this index is simulated. */
export function isWithin({ leastBler }: Effort, curve: PaperCurve, index: number): boolean {
  return (curve.bler?.[index] ?? 1) >= leastBler;
}

function pointsOf(curves: readonly PaperCurve[], effort: Effort): number[] {
  const values = curves.flatMap((curve) =>
    curve.ebn0Db.filter((_, i) => isWithin(effort, curve, i)),
  );
  return [...new Set(values)].sort((a, b) => a - b);
}

export function planRuns(figures: readonly FigureName[], effort: Effort): PlannedRun[] {
  const curves = figures.flatMap((figure) => FIGURES[figure].curves);
  return [...new Set(curves.map(runName))].map((name) => {
    const sharing = curves.filter((curve) => runName(curve) === name);
    const errorRates = sharing.filter(({ bler }) => bler);
    const { length, dimension, decoder } = sharing[0];
    const job = { length, dimension, decoders: [decoder] };
    const steps = [
      { ...job, ...effort.first, ebn0Db: pointsOf(sharing, effort) },
      { ...job, ...effort.last, ebn0Db: pointsOf(errorRates, effort) },
    ];
    return { name, steps: steps.filter(({ ebn0Db }) => ebn0Db.length > 0) };
  });
}

export function describeEffort({ first, last, leastBler }: Effort): string {
  const which = leastBler > 0 ? `down to the paper's BLER of ${leastBler.toExponential()}` : 'all';
  const limits = ({ errors, maxFrames }: Limits): string =>
    `${counted(errors, 'error')} or ${counted(maxFrames, 'frame')}`;
  return `${which}; each until ${limits(first)}, and a BLER on to ${limits(last)}`;
}
