import type { Axis, ResultPoint, SimulationResult } from '@polarkit/core';
import { formatCount, formatRate } from '../output/numbers.js';
import { formatTable } from '../output/table.js';

type Column = readonly [heading: string, unit: string, cell: (point: ResultPoint) => string];

function decibels(value: number | null): string {
  const short = Number(value).toFixed(2);
  return Number(short) === value ? short : String(value);
}

const AXES: Record<Axis, Column> = {
  ebn0: ['Eb/N0', 'dB', (point) => decibels(point.ebn0Db)],
  esn0: ['Es/N0', 'dB', (point) => decibels(point.esn0Db)],
  probability: ['p', '', (point) => String(point.probability)],
};

const COLUMNS: readonly Column[] = [
  ['Frames', '', (p) => formatCount(p.frames)],
  ['Errors', '', (p) => formatCount(p.frameErrors)],
  ['BLER', '', (p) => (p.frameErrors > 0 ? formatRate(p.bler) : `<${formatRate(p.blerHigh)}`)],
  ['95% interval', '', (p) => `${formatRate(p.blerLow)} .. ${formatRate(p.blerHigh)}`],
  ['BER', '', (p) => (p.bitErrors > 0 ? formatRate(p.ber) : '-')],
  ['Iter.', 'mean', (p) => (p.meanIterations > 0 ? p.meanIterations.toFixed(1) : '-')],
  ['Cycles', 'mean', (p) => p.meanLatencyCycles.toFixed(1)],
  ['', 'p99', (p) => p.p99LatencyCycles.toFixed(0)],
  ['', 'worst', (p) => p.maxLatencyCycles.toFixed(0)],
  ['µs a', 'frame', (p) => ((1e6 * p.decodeSeconds) / p.frames).toFixed(1)],
];

/** A line for each point, with each decoder's together. */
export function formatResultTable({ config, points }: SimulationResult): string {
  const columns: Column[] = [['Decoder', '', (p) => p.decoder], AXES[config.axis], ...COLUMNS];
  const rank = ({ decoder }: ResultPoint): number => config.decoders.indexOf(decoder);
  const rows = points
    .toSorted((a, b) => rank(a) - rank(b))
    .map((point) => [
      ...columns.map(([, , cell]) => cell(point)),
      point.endedBy ? '' : 'unfinished',
    ]);
  const headings = [columns.map(([heading]) => heading), columns.map(([, unit]) => unit)];
  return formatTable([...headings, ...rows]);
}
