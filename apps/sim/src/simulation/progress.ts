import type { Progress } from '@polarkit/monte-carlo';
import { counted, formatDuration } from '../output/numbers.js';
import { note } from '../output/streams.js';

/** Pass `update` as a simulation's `onProgress`, and call `stop` before printing anything else. */
export interface ProgressDisplay {
  update(progress: Progress): void;
  stop(): void;
}

const PLAIN_LINE_MILLISECONDS = 10_000;

function pointText({ decoder, value, point, result }: Progress): string {
  const place = result.config.axis === 'probability' ? `p = ${value}` : `${value} dB`;
  const { frameErrors = 0, frames = 0 } = point ?? {};
  return `${decoder} at ${place}: ${counted(frameErrors, 'error')} in ${counted(frames, 'frame')}`;
}

function timeLeft({ secondsLeft }: Progress): string {
  return secondsLeft ? `about ${formatDuration(secondsLeft)} left` : '';
}

function place({ pointsDone, pointCount, pointEnded }: Progress): string {
  return `${Math.min(pointsDone + (pointEnded ? 0 : 1), pointCount)}/${pointCount}`;
}

/** For a log: a line when a point ends, and now and then while it runs. */
function plainLines(): ProgressDisplay {
  let notedAt = performance.now();
  return {
    update(progress) {
      if (!progress.pointEnded && performance.now() - notedAt < PLAIN_LINE_MILLISECONDS) return;
      notedAt = performance.now();
      const remark = progress.pointEnded ? '' : timeLeft(progress);
      note(`[${place(progress)}] ${pointText(progress)}${remark && `, ${remark}`}`);
    },
    stop: () => undefined,
  };
}

async function bar(): Promise<ProgressDisplay> {
  const { SingleBar } = (await import('cli-progress')).default;
  const display = new SingleBar({
    format: '{bar} {text}',
    barsize: 16,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    clearOnComplete: true,
    // This leaves the terminal's modes alone, so that a killed run cannot spoil them.
    linewrap: true,
  });
  display.start(1, 0, { text: '' });
  return {
    update(progress) {
      const text = [place(progress), timeLeft(progress), pointText(progress)].filter(Boolean);
      const room = (process.stderr.columns || 80) - 18;
      display.update(progress.fraction, { text: text.join(' | ').slice(0, room) });
    },
    stop: () => display.stop(),
  };
}

/** A bar with the time left where stderr is a terminal, and plain lines otherwise. */
export async function showProgress(): Promise<ProgressDisplay> {
  return process.stderr.isTTY && process.env.TERM !== 'dumb' ? bar() : plainLines();
}
