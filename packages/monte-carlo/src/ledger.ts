import type { ResultPoint, SimulationConfig, SimulationResult } from '@polarkit/core';
import {
  limitReached,
  limitsOf,
  type PointState,
  resultPoint,
  valueOfPoint,
} from './result-point.js';
import { canonicalSpec, requireResumable } from './resume.js';
import { addTallies, EMPTY_TALLY } from './tally.js';

const keyOf = (decoder: number, value: number): string => `${decoder} ${value}`;

/** The points of a run: those that it is asked for, and those that it only carries over. */
export class Ledger {
  /** The points that are asked for, in the order in which they run. */
  readonly states: readonly PointState[];
  private readonly config: SimulationConfig;
  private readonly points = new Map<string, ResultPoint>();

  constructor(asked: SimulationConfig, previous?: SimulationResult) {
    this.config = asked;
    if (previous) this.config = this.carryOver(asked, previous);
    this.states = asked.values.flatMap((value) =>
      asked.decoders.map((_, decoder) => this.restore(decoder, value)),
    );
    for (const state of this.states) this.record(state);
  }

  /** The points that have reached no limit yet. */
  unfinished(): PointState[] {
    return this.states.filter((state) => !limitReached(state, limitsOf(this.config)));
  }

  /** Brings a point's entry up to date. A point with no frames has none. */
  record(state: PointState): ResultPoint | undefined {
    if (state.tally.frames === 0) return undefined;
    const point = resultPoint(this.config, state);
    this.points.set(keyOf(state.decoder, state.value), point);
    return point;
  }

  /** The recorded points, curve by curve. */
  result(): SimulationResult {
    const { config } = this;
    const points = config.decoders.flatMap((_, decoder) =>
      config.values.flatMap((value) => this.points.get(keyOf(decoder, value)) ?? []),
    );
    return { format: 1, config, points };
  }

  private carryOver(asked: SimulationConfig, previous: SimulationResult): SimulationConfig {
    requireResumable(asked, previous);
    const canonical = asked.decoders.map(canonicalSpec);
    const values = new Set(previous.config.values);
    for (const point of previous.points) {
      const decoder = canonical.indexOf(canonicalSpec(point.decoder));
      const value = valueOfPoint(point, asked.axis);
      this.points.set(keyOf(decoder, value), { ...point, decoder: asked.decoders[decoder] });
      values.add(value);
    }
    if ([...values].every((value) => asked.values.includes(value))) return asked;
    const united = [...new Set([...values, ...asked.values])].sort((a, b) => a - b);
    const falling = previous.config.values[0] > Number(previous.config.values.at(-1));
    return { ...asked, values: falling ? united.reverse() : united };
  }

  private restore(decoder: number, value: number): PointState {
    const point = this.points.get(keyOf(decoder, value));
    if (!point?.totals) return { decoder, value, tally: EMPTY_TALLY, wallSeconds: 0 };
    const tally = addTallies(EMPTY_TALLY, { ...point, ...point.totals });
    return { decoder, value, tally, wallSeconds: point.totals.wallSeconds };
  }
}
