import { type Executor, PolarkitError, type Tally } from '@polarkit/core';
import type { Outcome, Task } from './shard-worker.js';

function runOn(worker: Worker, task: Task): Promise<Tally> {
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }: MessageEvent<Outcome>) =>
      'tally' in data ? resolve(data.tally) : reject(new PolarkitError(data.message));
    worker.onerror = ({ message = 'it did not load' }) => {
      reject(new PolarkitError(`A worker failed: ${message}.`, { kind: 'environment' }));
    };
    worker.postMessage(task);
  });
}

/** Runs shards on up to `concurrency` Web Workers, which start as they are needed. */
export function workerExecutor(concurrency: number): Executor {
  const started: Worker[] = [];
  const idle: Worker[] = [];
  const waiting: ((worker: Worker) => void)[] = [];

  function acquire(): Promise<Worker> {
    if (idle.length === 0 && started.length < concurrency) {
      const worker = new Worker(new URL('./shard-worker.ts', import.meta.url), { type: 'module' });
      started.push(worker);
      idle.push(worker);
    }
    const worker = idle.pop();
    return worker ? Promise.resolve(worker) : new Promise((resolve) => waiting.push(resolve));
  }

  function release(worker: Worker): void {
    const next = waiting.shift();
    if (next) next(worker);
    else idle.push(worker);
  }

  return {
    concurrency,
    async run(job, shard) {
      const worker = await acquire();
      return runOn(worker, { job, shard }).finally(() => release(worker));
    },
    async close() {
      for (const worker of started) worker.terminate();
    },
  };
}
