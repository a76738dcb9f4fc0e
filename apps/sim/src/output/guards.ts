import { realpathSync, type Stats, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { PolarkitError } from '@polarkit/core';
import { openAtomicFile } from '@polarkit/formats/node';
import type { Command } from 'commander';

export interface ForceOptions {
  readonly force?: boolean;
}

export function addForceOption(command: Command): Command {
  return command.option('--force', 'replace output files that exist');
}

function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/**
 * Refuses, before any work is done, an output that cannot be written or would replace a file.
 * `advice` says what else the user can do about a file that exists.
 */
export async function requireWritable(
  path: string | undefined,
  { force }: ForceOptions,
  advice = 'or choose another name',
): Promise<void> {
  if (path === undefined) return;
  if (path === '') throw new PolarkitError('The name of an output file is empty.');
  const existing = statusOf(path);
  if (existing?.isFile() && !force) {
    throw new PolarkitError(`${path} exists. Add --force to replace it, ${advice}.`);
  }
  // Opening a pipe only to close it would end its reader.
  if (!existing?.isFIFO()) await (await openAtomicFile(path)).discard();
}

/** Refuses one file in two roles, such as an input that is also the output. Keys name the roles. */
export function requireDistinct(paths: Readonly<Record<string, string | undefined>>): void {
  const roles = new Map<string, string>();
  for (const [role, path] of Object.entries(paths)) {
    if (path === undefined) continue;
    const real = statusOf(path)?.isFile() ? realpathSync(path) : resolve(path);
    const other = roles.get(real);
    if (other) throw new PolarkitError(`${path} is both ${other} and ${role}. Rename one.`);
    roles.set(real, role);
  }
}
