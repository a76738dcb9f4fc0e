import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { open, realpath, rename, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { systemError } from './system-error.js';

/** A file that is written beside its path, and takes that path's place only once it is whole. */
export interface AtomicFile {
  append(data: string | Uint8Array): Promise<void>;
  /** Writes over the first bytes, for a header that counts what follows. */
  rewriteStart(data: Uint8Array): Promise<void>;
  commit(): Promise<void>;
  /** Leaves the path as it was. It does nothing after `commit`. */
  discard(): Promise<void>;
}

const unfinished = new Set<string>();

function removeUnfinished(): void {
  for (const path of unfinished) rmSync(path, { force: true });
}

function track(draft: string): void {
  if (unfinished.size === 0) process.on('exit', removeUnfinished);
  unfinished.add(draft);
}

function untrack(draft: string): void {
  unfinished.delete(draft);
  if (unfinished.size === 0) process.off('exit', removeUnfinished);
}

/** Starts a file for `path`. A link is followed; a device or a pipe is written in place. */
export async function openAtomicFile(path: string): Promise<AtomicFile> {
  const fail = (cause: unknown): never => {
    throw systemError('write', path, cause);
  };
  const existing = await stat(path).catch(() => undefined);
  const inPlace = existing !== undefined && !existing.isFile();
  const target = existing && !inPlace ? await realpath(path).catch(fail) : path;
  const name = `.${basename(target).slice(0, 48)}.${randomBytes(4).toString('hex')}.tmp`;
  const draft = join(dirname(target), name);
  const file = await (inPlace ? open(path, 'w') : open(draft, 'wx', existing?.mode)).catch(fail);
  if (!inPlace) track(draft);
  return {
    append: (data) => file.writeFile(data).catch(fail),
    async rewriteStart(data) {
      await file.write(data, 0, data.length, 0).catch(fail);
    },
    async commit() {
      if (!inPlace) await file.sync().catch(fail);
      await file.close().catch(fail);
      if (!inPlace) await rename(draft, target).catch(fail);
      untrack(draft);
    },
    async discard() {
      await file.close().catch(() => undefined);
      if (unfinished.has(draft)) rmSync(draft, { force: true });
      untrack(draft);
    },
  };
}

/** Replaces `path` in one step: a reader, or a crash, finds the old contents or the new. */
export async function writeFileAtomically(path: string, data: string | Uint8Array): Promise<void> {
  const file = await openAtomicFile(path);
  try {
    await file.append(data);
    await file.commit();
  } finally {
    await file.discard();
  }
}
