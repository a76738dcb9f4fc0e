import { type FrameBatch, frameSource } from '@polarkit/channel';
import {
  allocateDecisions,
  type Decisions,
  type Executor,
  type Job,
  type Registry,
  requireInteger,
  type Shard,
  type Tally,
  wordsPerFrame,
} from '@polarkit/core';
import { buildChain } from './chain.js';
import { FrameCounter } from './frame-counter.js';

/** A batch is long enough to keep a decoder's lanes full, and at N = 128 stays in the cache. */
const BATCH_LLRS = 2 ** 18;
const LEAST_BATCH = 128;
const LARGEST_BATCH = 2048;

/** Untimed work before a decoder's first shard, to build its graphs and compile its code. */
const WARM_UP_MILLISECONDS = 40;
const WARM_UP_FRAMES = 512;

/** A worker may serve several runs at once; it keeps the chains of this many. */
const KEPT_JOBS = 4;

function jobRunner(job: Job, registry: Registry): (shard: Shard) => Tally {
  const { code, channel, decoders } = buildChain(job, registry);
  const generate = frameSource(code, channel, job.seed);
  const counter = new FrameCounter(code);
  const size = Math.min(
    Math.max(16 * Math.ceil(BATCH_LLRS / 16 / code.length), LEAST_BATCH),
    LARGEST_BATCH,
  );
  const stride = wordsPerFrame(code);
  const codewords = new Uint32Array(size * stride);
  const llrs = new Float32Array(size * code.length);
  const whole = allocateDecisions(code, size);
  const warm = new Set<number>();

  function buffers(count: number): { sent: FrameBatch; decisions: Decisions } {
    const sent = { count, codewords, llrs: llrs.subarray(0, count * code.length) };
    return { sent, decisions: count === size ? whole : allocateDecisions(code, count) };
  }

  function run({ decoder, value, start, frames, errors = Infinity, listErrors }: Shard): Tally {
    const errorFrames: number[] = [];
    const onError = listErrors ? (f: number): number => errorFrames.push(start + f) : undefined;
    let [decodeSeconds, seconds] = [0, 0];
    counter.reset();
    while (counter.frames < frames && counter.frameErrors < errors) {
      const before = counter.frames;
      const { sent, decisions } = buffers(Math.min(size, frames - before));
      const began = performance.now();
      generate({ axis: job.axis, value }, start + before, sent);
      const generated = performance.now();
      decoders[decoder].decodeInto(sent.llrs, decisions);
      const decoded = performance.now();
      counter.count(sent, decisions, errors, onError);
      const share = (counter.frames - before) / sent.count;
      decodeSeconds += (share * (decoded - generated)) / 1000;
      seconds += (share * (performance.now() - began)) / 1000;
    }
    return { ...counter.counts(), decodeSeconds, seconds, ...(listErrors && { errorFrames }) };
  }

  function warmUp({ decoder, value }: Shard): void {
    const deadline = performance.now() + WARM_UP_MILLISECONDS;
    for (let frames = 1; frames <= WARM_UP_FRAMES && performance.now() < deadline; frames *= 2) {
      run({ decoder, value, start: frames, frames });
    }
    warm.add(decoder);
  }

  return (shard) => {
    requireInteger("The index of a shard's decoder", shard.decoder, 0, decoders.length - 1);
    if (shard.frames > 0 && !warm.has(shard.decoder)) warmUp(shard);
    return run(shard);
  };
}

/** Runs shards in this thread. It builds a job's chain at its first shard, and keeps it. */
export function shardRunner(registry: Registry): (job: Job, shard: Shard) => Tally {
  const runners = new Map<string, (shard: Shard) => Tally>();
  return (job, shard) => {
    const key = JSON.stringify(job);
    const run = runners.get(key) ?? jobRunner(job, registry);
    runners.delete(key);
    runners.set(key, run);
    if (runners.size > KEPT_JOBS) runners.delete([...runners.keys()][0]);
    return run(shard);
  };
}

/** An executor that needs no thread. Timers and signals get their turn between shards. */
export function inlineExecutor(registry: Registry): Executor {
  const runShard = shardRunner(registry);
  return {
    concurrency: 1,
    async run(job, shard) {
      await new Promise((resolve) => setTimeout(resolve));
      return runShard(job, shard);
    },
    close: () => Promise.resolve(),
  };
}
