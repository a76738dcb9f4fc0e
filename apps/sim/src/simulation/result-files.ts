import { extname } from 'node:path';
import { PolarkitError, type SimulationResult } from '@polarkit/core';
import { formatAff3ctTrace, formatResultCsv, formatResultJson } from '@polarkit/formats';
import { writeFileAtomically } from '@polarkit/formats/node';
import { figureFormat, writeFigure } from '@polarkit/plot/node';
import { type ForceOptions, requireDistinct, requireWritable } from '../output/guards.js';
import { note } from '../output/streams.js';

export interface OutputOptions extends ForceOptions {
  readonly out?: readonly string[];
  readonly plot?: string;
  readonly saveErrors?: string;
  readonly config?: string;
}

const WRITERS = new Map<string, (result: SimulationResult) => string>([
  ['.json', formatResultJson],
  ['.csv', formatResultCsv],
  ['.txt', formatAff3ctTrace],
]);

function writerFor(path: string): (result: SimulationResult) => string {
  const writer = WRITERS.get(extname(path).toLowerCase());
  if (writer) return writer;
  throw new PolarkitError(`--out ${path}: the name must end in .json, .csv or .txt.`);
}

/** The `--out` file that is kept up to date during the run, and that `--resume` continues. */
export function checkpointPath({ out = [] }: OutputOptions): string | undefined {
  return out.find((path) => extname(path).toLowerCase() === '.json');
}

/** Refuses, before the run, each output that could not be written after it. */
export async function requireOutputs(options: OutputOptions, resuming: boolean): Promise<void> {
  const { out = [], plot, saveErrors, config } = options;
  const checkpoint = checkpointPath(options);
  const replace = { force: options.force || resuming };
  out.forEach(writerFor);
  if (plot !== undefined) figureFormat(plot);
  requireDistinct({
    '--config': resuming ? undefined : config,
    ...Object.fromEntries(out.map((path, i) => [i > 0 ? `--out no. ${i + 1}` : '--out', path])),
    '--plot': plot,
    '--save-errors': saveErrors,
  });
  for (const path of [...out, plot, saveErrors]) {
    const advice = path === checkpoint ? 'or --resume to continue it' : undefined;
    await requireWritable(path, replace, advice);
  }
}

/** Writes every output that can be written, and returns the failures of the others. */
export async function writeOutputs(
  result: SimulationResult,
  { out = [], plot }: OutputOptions,
): Promise<unknown[]> {
  const failures: unknown[] = [];
  const attempt = async (path: string, write: () => Promise<void>): Promise<void> => {
    try {
      await write();
      note(`Wrote ${path}`);
    } catch (error) {
      failures.push(error);
    }
  };
  for (const path of out) {
    await attempt(path, () => writeFileAtomically(path, writerFor(path)(result)));
  }
  if (plot !== undefined && result.points.length > 0) {
    const { resultChart } = await import('@polarkit/plot');
    await attempt(plot, () => writeFigure(plot, resultChart(result)));
  }
  return failures;
}
