import { basename } from 'node:path';
import { PolarkitError } from '@polarkit/core';
import { type Curve, parseCurves } from '@polarkit/formats';
import { readInputFile } from '@polarkit/formats/node';
import { type ResultChartOptions, resultChart } from '@polarkit/plot';
import { figureFormat, writeFigure } from '@polarkit/plot/node';
import { type Command, Option } from 'commander';
import { examples } from '../options/examples.js';
import { repeatable, wholeNumber } from '../options/values.js';
import {
  addForceOption,
  type ForceOptions,
  requireDistinct,
  requireWritable,
} from '../output/guards.js';
import { counted } from '../output/numbers.js';
import { note } from '../output/streams.js';

interface Options extends ResultChartOptions, ForceOptions {
  readonly out: string;
  readonly label?: readonly string[];
}

function readCurves(path: string): Curve[] {
  const curves = parseCurves(readInputFile(path), path).filter(({ points }) => points.length > 0);
  if (curves.length === 0) throw new PolarkitError(`${path} holds no points yet. Leave it out.`);
  return curves;
}

/** The curves of all files. Where several files hold the same decoder, it names its file. */
function curvesOf(paths: readonly string[]): Curve[] {
  const short = new Set(paths.map((path) => basename(path))).size === paths.length;
  const found = paths.flatMap((path) => readCurves(path).map((curve) => ({ path, curve })));
  return found.map(({ path, curve }) => {
    const shared = found.some((other) => other.path !== path && other.curve.label === curve.label);
    return shared ? { ...curve, label: `${curve.label}, ${short ? basename(path) : path}` } : curve;
  });
}

function relabel(curves: readonly Curve[], labels: readonly string[] = []): Curve[] {
  if (labels.length > curves.length) {
    throw new PolarkitError(
      `Found ${labels.length} of --label for ${counted(curves.length, 'curve')}. Give at most one for each.`,
    );
  }
  return curves.map((curve, i) => ({ ...curve, label: labels[i] ?? curve.label }));
}

async function plot(paths: readonly string[], options: Options): Promise<void> {
  const { out, label, force, ...chart } = options;
  figureFormat(out);
  for (const path of paths) requireDistinct({ 'an input': path, '--out': out });
  const curves = relabel(curvesOf([...new Set(paths)]), label);
  await requireWritable(out, { force });
  await writeFigure(out, resultChart(curves, chart));
  note(`Drew ${counted(curves.length, 'curve')} in ${out}.`);
}

export function registerPlot(program: Command): void {
  const pixels = wholeNumber(100, 4000);
  const command = program
    .command('plot')
    .description('chart result files and AFF3CT traces')
    .argument('<file...>', 'results in .json or .csv, or AFF3CT traces')
    .option('--out <file>', 'the chart, in .svg or .png', 'plot.svg')
    .addOption(
      new Option('--quantity <name>', 'what the log axis shows')
        .choices(['bler', 'ber', 'latency'])
        .default('bler'),
    )
    .option('--normal-approximation', 'add the BLER of the best code of each N and K')
    .option('--title <text>', 'a title above the chart')
    .option('--label <text>', 'a name for each curve in turn; repeatable', repeatable)
    .option('--width <pixels>', 'of the area between the axes (default: 480)', pixels)
    .option('--height <pixels>', 'likewise (default: 400)', pixels)
    .addOption(
      new Option('--legend <place>', 'where the legend stands')
        .choices(['right', 'bottom'])
        .default('right'),
    )
    .addHelpText(
      'after',
      examples(
        'plot result.json --normal-approximation --out bler.svg',
        'plot result.json aff3ct-trace.txt --quantity ber --out ber.png',
        'plot result.json --quantity latency --legend bottom --out latency.svg',
      ),
    )
    .action(plot);
  addForceOption(command);
}
