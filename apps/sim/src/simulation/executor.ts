import { redisExecutor } from '@polarkit/cluster';
import type { Executor } from '@polarkit/core';
import { threadExecutor } from '@polarkit/monte-carlo/node';
import type { Command } from 'commander';
import type { PluginOptions } from '../options/plugin-option.js';
import type { ThreadOptions } from '../options/threads-option.js';
import { note } from '../output/streams.js';

export interface ExecutorOptions extends PluginOptions, ThreadOptions {
  /** A URL, or true for the one in the environment. */
  readonly redis?: string | boolean;
}

export function addRedisOption(command: Command): Command {
  return command.option(
    '--redis [url]',
    'run on the workers of this Redis; without a URL, of the one in POLARKIT_REDIS_URL',
  );
}

/** Where shards run: on a cluster with `--redis`, and otherwise on threads. The caller closes it. */
export async function openExecutor(options: ExecutorOptions): Promise<Executor> {
  const { redis, threads, plugin: plugins = [] } = options;
  if (redis === undefined || redis === false) {
    const { workerFile } = await import('polarkit/node');
    return threadExecutor({ workerFile, threads, workerData: { plugins } });
  }
  const executor = await redisExecutor({ url: redis === true ? undefined : redis });
  executor.onNotice?.(note);
  return executor;
}
