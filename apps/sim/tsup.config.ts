import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { defineConfig } from 'tsup';

/** Each thread starts from a file of its own, which lies beside the command under the same name. */
const workers = readdirSync('src/workers').map((file) => [
  basename(file, '.ts'),
  `src/workers/${file}`,
]);

/** The command: the workspace's packages bundled from source, and other packages left outside. */
export default defineConfig({
  entry: { polarkit: 'src/main.ts', ...Object.fromEntries(workers) },
  format: 'esm',
  target: 'node20',
  splitting: true,
  clean: true,
  removeNodeProtocol: false,
  silent: true,
  esbuildOptions(options) {
    options.conditions = ['@polarkit/source'];
  },
  noExternal: [/^@?polarkit(\/|$)/],
  external: [/^(?!@?polarkit(\/|$)|src\/)[@a-z][^:]*$/],
});
