import { normalApproximation } from '@polarkit/channel';
import { type Axis, PolarkitError, type SimulationResult } from '@polarkit/core';
import { type Curve, type CurvePoint, resultCurves } from '@polarkit/formats';
import { blerInterval } from '@polarkit/monte-carlo';
import type { Chart, ChartLayout, ChartPoint } from './frame.js';
import { type LineChartOptions, lineChart, type Series } from './line-chart.js';

export type Quantity = 'bler' | 'ber' | 'latency';

export interface ResultChartOptions extends ChartLayout, Pick<LineChartOptions, 'sources'> {
  /** What the log axis shows; the BLER by default. */
  readonly quantity?: Quantity;
  /** Adds, for each N and K, the BLER of the best code with BPSK over AWGN. */
  readonly normalApproximation?: boolean;
  /** Points to compare with, by the label of their curve. */
  readonly references?: ReadonlyMap<string, readonly ChartPoint[]>;
}

const AXIS_TITLES: Record<Axis, string> = {
  ebn0: 'Eb/N0 (dB)',
  esn0: 'Es/N0 (dB)',
  probability: 'Crossover or erasure probability',
};

/** How print spells these names. Any other stays as the user wrote it. */
const SPELLINGS = new Map([
  ...['bpsk', 'qpsk', 'awgn', 'bsc', 'bec'].map((name) => [name, name.toUpperCase()] as const),
  ['qam16', '16-QAM'],
  ['qam64', '64-QAM'],
  ['rayleigh', 'Rayleigh fading'],
]);

/** A point's BLER with the file's own interval, or else with the one that its counts give. */
function blerOf(point: CurvePoint): ChartPoint {
  const { value: x, bler: y, blerLow, blerHigh, frames, frameErrors } = point;
  if (blerHigh !== undefined || !frames || frameErrors === undefined || frameErrors > frames) {
    return { x, y, low: blerLow, high: blerHigh };
  }
  return { x, y, ...blerInterval(frameErrors, frames) };
}

/**
 * Bit errors come in bursts, so the interval is the BLER's, times the share of wrong bits in a
 * wrong frame. With no wrong frame that share is unknown, and at most 1.
 */
function berOf(point: CurvePoint): ChartPoint | undefined {
  if (point.ber === undefined) return undefined;
  const { x, y, low, high } = blerOf(point);
  const share = y > 0 ? point.ber / y : 1;
  return { x, y: point.ber, low: low && low * share, high: high && high * share };
}

function latencyOf({ value: x, meanLatencyCycles: y }: CurvePoint): ChartPoint | undefined {
  return y ? { x, y } : undefined;
}

const QUANTITIES = {
  bler: { title: 'BLER', read: blerOf },
  ber: { title: 'BER', read: berOf },
  latency: { title: 'Mean latency (clock cycles)', read: latencyOf },
} as const;

function sharedAxis(curves: readonly Curve[]): Axis {
  const { axis = 'ebn0', label } = curves[0] ?? {};
  const other = curves.find((curve) => curve.axis !== axis);
  if (!other) return axis;
  throw new PolarkitError(
    `"${label}" runs over ${axis}, but "${other.label}" over ${other.axis}. Plot them apart.`,
  );
}

/** Moves the curves in dB onto the first one's axis, where their points give both ratios. */
function onFirstAxis(curves: readonly Curve[]): Curve[] {
  return curves.map((curve) => {
    const { axis } = curves[0];
    if (curve.axis === axis || axis === 'probability') return curve;
    const values = curve.points.map((point) => point[`${axis}Db`] ?? Number.NaN);
    if (values.some(Number.isNaN)) return curve;
    return { ...curve, axis, points: curve.points.map((p, i) => ({ ...p, value: values[i] })) };
  });
}

function sizeOf({ length, dimension }: Curve): string | undefined {
  return length && dimension ? `(${length},${dimension})` : undefined;
}

/** What all the curves share goes above the chart, and what sets a curve apart into its name. */
function describe(curves: readonly Curve[]): { shared: string; names: string[] } {
  const spelled = (name?: string): string | undefined => name && (SPELLINGS.get(name) ?? name);
  const facts = curves.map((one) => [sizeOf(one), spelled(one.modulation), spelled(one.channel)]);
  const varies = (k: number): boolean => new Set(facts.flatMap((own) => own[k] ?? [])).size > 1;
  const shared = facts[0]?.filter((fact, k) => fact && facts.every((own) => own[k] === fact)) ?? [];
  const names = curves.map(({ label }, i) => {
    const own = facts[i].filter((fact, k) => fact && varies(k) && !label.includes(fact));
    return [label, ...own].join(', ');
  });
  return {
    shared: shared.join(', '),
    names: names.map((name, i) => {
      const earlier = names.slice(0, i).filter((other) => other === name).length;
      return earlier === 0 ? name : `${name} (${earlier + 1})`;
    }),
  };
}

function normalApproximations(curves: readonly Curve[], axis: Axis): Series[] {
  const values = curves.flatMap(({ points }) => points.map(({ value }) => value));
  const [from, to] = [Math.min(...values), Math.max(...values)];
  const places = Array.from({ length: 61 }, (_, i) => from - 0.5 + ((to - from + 1) * i) / 60);
  const guides = new Map<string, Series>();
  for (const { length, dimension, channel = 'awgn', modulation = 'bpsk' } of curves) {
    const holds = axis !== 'probability' && channel === 'awgn' && modulation === 'bpsk';
    if (!holds || !length || !dimension) continue;
    const shift = axis === 'esn0' ? 10 * Math.log10(length / dimension) : 0;
    const points = places.map((x) => {
      return { x, y: normalApproximation({ length, dimension, ebn0Db: x + shift }) };
    });
    const name = `normal approximation (${length},${dimension})`;
    guides.set(name, { name, style: 'guide', points });
  }
  if (guides.size > 0) return [...guides.values()];
  throw new PolarkitError(
    'The normal approximation needs a curve for BPSK over AWGN that states its N and K. There is none here: leave it out.',
  );
}

/** A curve for each decoder of a result, or for each of the curves that `parseCurves` read. */
export function resultChart(
  source: SimulationResult | readonly Curve[],
  options: ResultChartOptions = {},
): Chart {
  const { quantity = 'bler', normalApproximation: withLimit, references, ...layout } = options;
  const curves = onFirstAxis('config' in source ? resultCurves(source) : source);
  const axis = sharedAxis(curves);
  const { title, read } = QUANTITIES[quantity];
  const { shared, names } = describe(curves);
  const series = curves.map(({ label, points }, i): Series => {
    const readable = points.flatMap((point) => read(point) ?? []);
    const one = { name: names[i], points: readable, reference: references?.get(label) };
    if (readable.length > 0 || points.length === 0) return one;
    throw new PolarkitError(`"${names[i]}" holds no ${quantity}. Leave it out, or plot the BLER.`);
  });
  if (withLimit && quantity !== 'bler') {
    throw new PolarkitError(
      `The normal approximation is a BLER: leave it out to plot ${quantity}.`,
    );
  }
  return lineChart({
    ...layout,
    ...(layout.title ? { subtitle: layout.subtitle ?? shared } : { title: shared }),
    x: { title: AXIS_TITLES[axis] },
    y: { title, log: true },
    series: withLimit ? [...series, ...normalApproximations(curves, axis)] : series,
  });
}
