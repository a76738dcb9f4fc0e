import { readFileSync } from 'node:fs';
import { defineConfig } from 'tsup';

type Exports = Record<string, Record<string, string>>;

const { exports }: { exports: Exports } = JSON.parse(readFileSync('package.json', 'utf8'));

/** The build of every package: one ES module for each entry in its `exports`. */
export default defineConfig({
  entry: Object.values(exports).map((entry) => entry['@polarkit/source']),
  format: 'esm',
  target: 'es2023',
  // The declarations come from build-declarations.mjs, which may run at the same time.
  clean: ['!**/*.d.ts'],
  removeNodeProtocol: false,
  silent: true,
});
