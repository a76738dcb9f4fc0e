import { existsSync } from 'node:fs';
import { PolarkitError, type SimulationResult } from '@polarkit/core';
import { formatResultJson, parseResult } from '@polarkit/formats';
import { readInputFile, writeFileAtomically } from '@polarkit/formats/node';

export interface CheckpointOptions {
  /**
   * Where given, a write that fails after a good one does not throw: this is told, once for each
   * spell of failures, and the next write tries again. A full disk then costs a long run nothing.
   */
  onFailure?(message: string): void;
}

/** An `onCheckpoint` that replaces the file at `path` atomically. */
export function checkpointWriter(
  path: string,
  { onFailure }: CheckpointOptions = {},
): (result: SimulationResult) => Promise<void> {
  let last: 'none' | 'written' | 'failed' = 'none';
  return async (result) => {
    try {
      await writeFileAtomically(path, formatResultJson(result));
      last = 'written';
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      const kept = existsSync(path) ? ` The last checkpoint in ${path} is whole.` : '';
      const message = `The checkpoint was not saved. ${reason}${kept}`;
      if (!onFailure || last === 'none') {
        throw new PolarkitError(message, { kind: 'environment', cause });
      }
      if (last === 'written') onFailure(`${message} The run goes on, and will try again.`);
      last = 'failed';
    }
  };
}

/** Reads a result file, to pass as `previous`. */
export function readCheckpoint(path: string): SimulationResult {
  return parseResult(readInputFile(path), path);
}
