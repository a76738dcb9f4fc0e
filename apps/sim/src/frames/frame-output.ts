import { extname } from 'node:path';
import { PolarkitError } from '@polarkit/core';
import { formatNpyHeader } from '@polarkit/formats';
import { openAtomicFile } from '@polarkit/formats/node';
import type { OutputFormat } from './frame-task.js';

/** Where frames go. A `write` resolves once the destination has taken the bytes. */
export interface FrameOutput {
  write(bytes: Uint8Array): Promise<void>;
  finish(frames: number): Promise<void>;
  /** Leaves a file that was not finished as it was before. */
  close(): Promise<void>;
}

/** The type and the number of a frame's values, for the header of a .npy file. */
export interface RowShape {
  readonly type: '|u1' | '<f4';
  readonly columns: number;
}

/** By `--json`, and otherwise by the ending of `--out`. */
export function outputFormat({ out = '', json }: { out?: string; json?: boolean }): OutputFormat {
  const ending = extname(out).toLowerCase();
  if (json && ending === '.npy') {
    throw new PolarkitError(`--json writes text, but ${out} is a .npy file. Leave one out.`);
  }
  if (json) return 'json';
  return ending === '.npy' ? 'npy' : ending === '.csv' ? 'csv' : 'text';
}

const STANDARD_OUTPUT: FrameOutput = {
  write: (bytes) => new Promise((resolve) => void process.stdout.write(bytes, () => resolve())),
  finish: async () => undefined,
  close: async () => undefined,
};

export async function openFrameOutput(
  path: string | undefined,
  format: OutputFormat,
  { type, columns }: RowShape,
): Promise<FrameOutput> {
  if (path === undefined) return STANDARD_OUTPUT;
  // Leaving through `exit` removes the unfinished file.
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));
  const file = await openAtomicFile(path);
  if (format === 'npy') await file.append(formatNpyHeader(type, 0, columns));
  return {
    write: (bytes) => file.append(bytes),
    async finish(frames) {
      if (format === 'npy') await file.rewriteStart(formatNpyHeader(type, frames, columns));
      await file.commit();
    },
    close: () => file.discard(),
  };
}
