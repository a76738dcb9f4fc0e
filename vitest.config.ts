import { defineConfig } from 'vitest/config';
import { packageEntries } from './tools/workspace.mjs';

/** Tests read every package from its source, and may use any package to make their inputs. */
const alias = packageEntries().map(({ specifier, source }) => ({
  find: new RegExp(`^${specifier}$`),
  replacement: source,
}));

export default defineConfig({
  resolve: { alias },
  test: {
    include: ['{packages,apps,examples}/*/test/**/*.test.ts', 'tools/test/**/*.test.ts'],
    setupFiles: ['tools/seed-properties.ts'],
    // The default leaves a core idle, which on a machine with two is half of them.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
