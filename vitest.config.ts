import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const packages = new URL('packages/', import.meta.url);

/** Tests read every package from its source, and may use any package to make their inputs. */
const alias = readdirSync(packages).flatMap((folder) => {
  const root = new URL(`${folder}/`, packages);
  const { name, exports } = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'));
  return Object.entries<Record<string, string>>(exports).map(([entry, targets]) => ({
    find: new RegExp(`^${name}${entry.slice(1)}$`),
    replacement: fileURLToPath(new URL(targets['@polarkit/source'], root)),
  }));
});

export default defineConfig({
  resolve: { alias },
  test: {
    include: ['{packages,apps,examples}/*/test/**/*.test.ts', 'tools/test/**/*.test.ts'],
    setupFiles: ['tools/seed-properties.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
