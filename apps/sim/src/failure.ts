import { isPolarkitError } from '@polarkit/core';
import { CommanderError } from 'commander';
import { note } from './output/streams.js';

const FAILURE = 1;
const BAD_USAGE = 2;

/** Says what went wrong, with no stack trace, and gives the exit code for it. */
export function reportFailure(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_USAGE;
  const { message = String(error), stack } = Object(error);
  note(`polarkit: ${process.env.POLARKIT_DEBUG && stack ? stack : message}`);
  return isPolarkitError(error) && error.kind === 'input' ? BAD_USAGE : FAILURE;
}

/** A reader that has seen enough, as `head` does, ends the command quietly. */
export function exitOnStreamErrors(): void {
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', ({ code, message }: NodeJS.ErrnoException) => {
    if (code === 'EPIPE') process.exit(process.exitCode ?? 0);
    note(`polarkit: Cannot write the output: ${message}.`);
    process.exit(FAILURE);
  });
}
