import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const folder = new URL('../../shared/vectors/', import.meta.url);

/** Public test data lies beside the checkout. Tests that need it are skipped where it is absent. */
export const hasPublicVectors: boolean = existsSync(folder);

if (!hasPublicVectors) {
  process.stderr.write('Skipping the tests on public vectors: ../shared/vectors is absent.\n');
}

export function publicVector(path: string): string {
  return fileURLToPath(new URL(path, folder));
}
