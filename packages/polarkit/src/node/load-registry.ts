import cluster from '@polarkit/cluster/plugin';
import type { Registry } from '@polarkit/core';
import {
  createRegistry,
  defineExecutor,
  definePlugin,
  integerOption,
  type Plugin,
} from '@polarkit/core/plugin';
import { readInputFile } from '@polarkit/formats/node';
import { threadExecutor } from '@polarkit/monte-carlo/node';
import { z } from 'zod';
import { builtinPlugins } from '../builtin-plugins.js';
import { importPlugin } from './import-plugin.js';

/** The module that each simulation thread runs. Its `workerData` holds `plugins` and `folder`. */
export const workerFile: URL = new URL('./simulation-worker.js', import.meta.url);

/** The thread pool. Each of its threads loads the same outside plugins. */
function threadsPlugin(plugins: readonly string[], folder: string): Plugin {
  const threads = defineExecutor({
    name: 'threads',
    summary: 'A pool of worker threads on this machine',
    options: z.object({
      count: integerOption(1, 1024).optional().describe('all cores by default'),
    }),
    create: async ({ count }) =>
      threadExecutor({ workerFile, threads: count, workerData: { plugins, folder } }),
  });
  return definePlugin({ name: 'polarkit', providers: [threads] });
}

/** The built-in providers and those of `plugins`, which are paths or package names. */
export async function loadRegistry(
  plugins: readonly string[] = [],
  folder: string = process.cwd(),
): Promise<Registry> {
  const outside: Plugin[] = [];
  for (const module of plugins) outside.push(await importPlugin(module, folder));
  const all = [...builtinPlugins, threadsPlugin(plugins, folder), cluster, ...outside];
  return createRegistry(all).withFiles(readInputFile);
}
