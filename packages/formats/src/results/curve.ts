import type { Axis, ResultPoint, SimulationResult } from '@polarkit/core';

/** The figures of a point that a file gave. Only our own results hold all of them. */
export interface CurvePoint extends Partial<Omit<ResultPoint, 'decoder'>> {
  /** Its place along the curve's axis. */
  readonly value: number;
  readonly bler: number;
}

/** One decoder's points, in ascending order along `axis`. */
export interface Curve {
  /** The decoder as the user wrote it, or a trace's title. */
  readonly label: string;
  readonly axis: Axis;
  /** N, K, the channel and the modulation, where the file gives them. */
  readonly length?: number;
  readonly dimension?: number;
  readonly channel?: string;
  readonly modulation?: string;
  readonly points: readonly CurvePoint[];
}

/** The field of a point that holds its place along each axis. */
export const AXIS_FIELDS = { ebn0: 'ebn0Db', esn0: 'esn0Db', probability: 'probability' } as const;

export function ascending(points: readonly CurvePoint[]): CurvePoint[] {
  return points.toSorted((a, b) => a.value - b.value);
}

/** A curve for each decoder of a result, from the points that have frames. */
export function resultCurves({ config, points }: SimulationResult): Curve[] {
  const { axis, length, dimension, channel, modulation } = config;
  return [...new Set(points.map(({ decoder }) => decoder))].map((label) => {
    const own = points.flatMap(({ decoder, ...point }) => {
      const value = point[AXIS_FIELDS[axis]];
      const counts = decoder === label && point.frames > 0 && typeof value === 'number';
      return counts ? [{ ...point, value }] : [];
    });
    return { label, axis, length, dimension, channel, modulation, points: ascending(own) };
  });
}
