import { PolarkitError } from '@polarkit/core';

/** What the user can mend by naming another path. */
const BAD_PATHS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENAMETOOLONG: 'the name is too long',
  ELOOP: 'its links form a loop',
};

const FAILURES: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be too large',
};

/** Puts a failed system call in words. */
export function systemError(action: 'read' | 'write', path: string, cause: unknown): PolarkitError {
  const { code, message } = Object(cause);
  const reason = BAD_PATHS[code] ?? FAILURES[code] ?? message;
  const kind = code in BAD_PATHS ? 'input' : 'environment';
  return new PolarkitError(`Cannot ${action} ${path}: ${reason}.`, { kind, cause });
}
