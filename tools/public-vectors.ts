import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const folder = new URL('../../shared/vectors/', import.meta.url);

/** Public test data lies beside the checkout. Tests that need it are skipped where it is absent. */
export const hasPublicVectors: boolean = existsSync(folder);

export function publicVector(path: string): string {
  return fileURLToPath(new URL(path, folder));
}
