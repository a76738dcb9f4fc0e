import { availableParallelism, cpus } from 'node:os';
import { isPolarkitError } from '@polarkit/core';
import type { Bench } from './command.js';
import { ownContender } from './own-chain.js';
import { peerContender } from './peer.js';
import type { Row } from './ratio.js';
import type { Report } from './report.js';
import { decodeFileRows } from './rows/decode-file.js';
import { COMPARISONS, comparisonRow, type Entrant, FIELD } from './rows/decoders.js';
import { memoryRows } from './rows/memory.js';
import { redisRows } from './rows/redis.js';
import { threadRows } from './rows/threads.js';
import { type Contender, interleave, type Timing } from './timing.js';

/** The rows that run the command. */
export const PROCESS_ROWS = {
  threads: threadRows,
  memory: memoryRows,
  decode: decodeFileRows,
  redis: redisRows,
};

/** `field` times every decoder of the chart. */
export const ROW_NAMES = [...Object.keys(COMPARISONS), 'field', ...Object.keys(PROCESS_ROWS)];

export interface BenchOptions extends Bench {
  readonly rows: readonly string[];
  readonly peer?: string;
  note(message: string): void;
}

/** Times each entrant once, however many rows name it. With no peer, the peer's are left out. */
async function timeEntrants(
  entrants: readonly Entrant[],
  options: BenchOptions,
): Promise<Map<string, Timing>> {
  const { registry, peer, rounds, note } = options;
  const contenders = new Map<string, Contender>();
  for (const entrant of entrants) {
    const key = JSON.stringify(entrant);
    if (contenders.has(key)) continue;
    if ('spec' in entrant) contenders.set(key, ownContender(registry, entrant));
    else if (peer) contenders.set(key, peerContender(peer, entrant));
  }
  if (contenders.size === 0) return new Map();
  note(`Warming up ${contenders.size} decoders`);
  const onRound = (round: number): void => note(`Round ${round} of ${rounds}`);
  const timings = await interleave([...contenders.values()], options, onRound);
  return new Map([...contenders.keys()].map((key, c) => [key, timings[c]]));
}

/** A command that fails must not cost the minutes of measurements before it. */
function failedRows(name: string, error: unknown): Row[] {
  if (!isPolarkitError(error)) throw error;
  return [{ what: name, unit: '×', verdict: 'missed', detail: error.message }];
}

export async function runBench(options: BenchOptions): Promise<Report> {
  const chosen = <Value>(table: Record<string, Value>): [string, Value][] =>
    Object.entries(table).filter(([name]) => options.rows.includes(name));
  const comparisons = chosen(COMPARISONS).map(([, comparison]) => comparison);
  const field = options.rows.includes('field') ? FIELD : [];
  const entrants = [...comparisons.flatMap(({ of, over }) => [of, over]), ...field];
  const timings = await timeEntrants(entrants, options);
  const timingOf = (entrant: Entrant): Timing | undefined => timings.get(JSON.stringify(entrant));

  const rows = comparisons.map((row) => comparisonRow(row, timingOf(row.of), timingOf(row.over)));
  for (const [name, measure] of chosen(PROCESS_ROWS)) {
    options.note(`Measuring ${name}`);
    rows.push(...(await measure(options).catch((error) => failedRows(name, error))));
  }
  return {
    machine: `${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, Node ${process.versions.node}`,
    peer: [...timings.values()].find(({ side }) => side === 'peer')?.program,
    rounds: options.rounds,
    seconds: options.seconds,
    rows,
    field: field.flatMap((entrant) => timingOf(entrant) ?? []),
  };
}
