import { count, figure } from './figures.js';
import type { Row } from './ratio.js';
import type { Pace, Timing } from './timing.js';

export interface Report extends Pace {
  readonly machine: string;
  /** What the peer calls itself. */
  readonly peer?: string;
  readonly rows: readonly Row[];
  /** The decoders of the chart, all on the (128,64) code. */
  readonly field: readonly Timing[];
}

const VERDICTS = { aim: 'yes, and the aim', must: 'yes', missed: '**no**' };

function table(head: readonly string[], lines: readonly (readonly string[])[]): string[] {
  if (lines.length === 0) return [];
  const cell = (text: string): string => text.replace(/\s+/g, ' ').replaceAll('|', '\\|');
  const all = [head, head.map(() => '---'), ...lines];
  return [all.map((cells) => `| ${cells.map(cell).join(' | ')} |`).join('\n')];
}

function ratioCells({ what, unit, target, value, verdict, detail }: Row): string[] {
  const quantity = (x: number): string => figure(x) + (unit === '×' ? unit : ` ${unit}`);
  const bound = (x?: number): string =>
    x === undefined ? '' : `${target?.better === 'higher' ? '≥' : '≤'} ${quantity(x)}`;
  const measured = value === undefined ? 'not measured' : quantity(value);
  const holds = verdict ? VERDICTS[verdict] : '';
  return [what, measured, bound(target?.must), bound(target?.aim), holds, detail];
}

function fieldCells(timing: Timing): string[] {
  return [
    timing.program,
    timing.side === 'peer' ? timing.decoder : `\`${timing.decoder}\``,
    figure(timing.decodeMicroseconds),
    timing.frameErrors > 0 ? timing.bler.toExponential(1) : '',
    count(timing.frameErrors),
    count(timing.frames),
  ];
}

/** The report in Markdown. */
export function formatReport({ machine, peer, rounds, seconds, rows, field }: Report): string {
  const parts = [
    `${machine}. ${peer ? `Peer: ${peer}. ` : ''}Rounds: ${rounds} of ${seconds} s.`,
    ...table(['What', 'Measured', 'Must', 'Aim', 'Holds', 'From'], rows.map(ratioCells)),
    ...table(
      ['Program', 'Decoder', 'µs a frame', 'BLER', 'Errors', 'Frames'],
      field.map(fieldCells),
    ),
  ];
  return `${parts.join('\n\n')}\n`;
}
