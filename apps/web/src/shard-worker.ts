import type { Job, Shard, Tally } from '@polarkit/core';
import { shardRunner } from '@polarkit/monte-carlo';
import { messageOf } from './elements.js';
import { registry } from './registry.js';

export interface Task {
  readonly job: Job;
  readonly shard: Shard;
}

export type Outcome = { readonly tally: Tally } | { readonly message: string };

const runShard = shardRunner(registry);

function outcomeOf({ job, shard }: Task): Outcome {
  try {
    return { tally: runShard(job, shard) };
  } catch (error) {
    return { message: messageOf(error) };
  }
}

addEventListener('message', ({ data }: MessageEvent<Task>) => postMessage(outcomeOf(data)));
