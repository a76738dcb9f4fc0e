import { errorRate, figure } from '../figures.js';
import type { OwnDecoder } from '../own-chain.js';
import type { PeerDecoder } from '../peer.js';
import { judged, median, medianRatio, type Row, type Target } from '../ratio.js';
import { perFrame, perIteration, restPerFrame, type Sample, type Timing } from '../timing.js';

export type Entrant = OwnDecoder | PeerDecoder;

/** A ratio of the times of two chains on one thread. */
export interface Comparison {
  readonly what: string;
  readonly of: Entrant;
  readonly over: Entrant;
  readonly time: (sample: Sample) => number;
  readonly target?: Target;
  /** The target holds only at this BLER of `of`, or less. */
  readonly mostBler?: number;
}

const own = (spec: string, length = 128): Entrant => ({ spec, length });

const peer = (decoder: PeerDecoder['decoder'], list: number, length = 128): Entrant => ({
  decoder,
  list,
  length,
});

export const COMPARISONS: Readonly<Record<string, Comparison>> = {
  kernel: {
    what: 'Float64 reference against the SIMD kernel, `r-ca-bp`, per iteration',
    of: own('r-ca-bp:engine=reference'),
    over: own('r-ca-bp'),
    time: perIteration,
    target: { better: 'higher', must: 100, aim: 300 },
  },
  bpl: {
    what: "`pr-ca-bpl` against the peer's CA-SCL-8",
    of: own('pr-ca-bpl'),
    over: peer('ca-scl', 8),
    time: perFrame,
    target: { better: 'lower', must: 1.25, aim: 0.8 },
  },
  scl: {
    what: "`ca-scl:list=8` against the peer's CA-SCL-8",
    of: own('ca-scl:list=8'),
    over: peer('ca-scl', 8),
    time: perFrame,
    target: { better: 'lower', must: 1, aim: 0.4 },
  },
  'scl-256': {
    what: "`ca-scl:list=8` against the peer's CA-SCL-8, N = 256",
    of: own('ca-scl:list=8', 256),
    over: peer('ca-scl', 8, 256),
    time: perFrame,
  },
  sc: {
    what: "`sc` against the peer's SC",
    of: own('sc'),
    over: peer('sc', 1),
    time: perFrame,
  },
  cascade: {
    what: "`bpl-cascade`, at a BLER of 1e-3 or less, against the peer's CA-SCL-32",
    of: own('bpl-cascade'),
    over: peer('ca-scl', 32),
    time: perFrame,
    target: { better: 'lower', must: 0.1, aim: 0.02 },
    mostBler: 1e-3,
  },
  chain: {
    what: "Source, encoder, channel and counting against the peer's",
    of: own('ca-scl:list=8'),
    over: peer('ca-scl', 8),
    time: restPerFrame,
    target: { better: 'lower', must: 2, aim: 0.7 },
  },
  scaling: {
    what: 'Time per iteration of `r-ca-bp`, N = 1024 against N = 128',
    of: own('r-ca-bp', 1024),
    over: own('r-ca-bp'),
    time: perIteration,
    target: { better: 'lower', must: 16, aim: 11 },
  },
};

/** The points of the chart. */
export const FIELD: readonly Entrant[] = [
  ...['sc', 'ca-scl:list=8', 'ca-scl:list=32'].map((spec) => own(spec)),
  ...['r-ca-bp', 'pr-ca-bpl', 'bpl-race', 'bpl-cascade'].map((spec) => own(spec)),
  peer('sc', 1),
  ...[8, 32].flatMap((list) => [peer('ca-scl', list), peer('adaptive-scl', list)]),
];

/** A timing is absent where it is the peer's and there is no peer. */
export function comparisonRow(comparison: Comparison, of?: Timing, over?: Timing): Row {
  const { what, time, target, mostBler = 1 } = comparison;
  const times = ({ samples }: Timing): number[] => samples.map(time);
  const describe = (timing?: Timing): string =>
    timing ? `${figure(median(times(timing)))} µs (${errorRate(timing)})` : 'no `--peer`';
  const row = { what, unit: '×', target, detail: `${describe(of)} / ${describe(over)}` } as const;
  if (!of || !over) return row;
  return judged({ ...row, value: medianRatio(times(of), times(over)) }, of.bler <= mostBler);
}
