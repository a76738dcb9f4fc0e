import type { Executor, Job, Shard, Tally } from '@polarkit/core';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { atMost, connect, reasonOf, reportOutages, unusable } from './connection.js';
import { heartbeat, withoutRepeats } from './heartbeat.js';
import { PostedRun } from './posted-run.js';
import { BEAT_MILLISECONDS, channelOf, parseReport } from './protocol.js';
import { type RedisAddress, redisAddress } from './redis-address.js';
import { Roster } from './roster.js';
import { openRuns } from './run-keys.js';

export interface RedisExecutorOptions {
  /** `redis://` or `rediss://`; by default, the value of POLARKIT_REDIS_URL. */
  readonly url?: string;
}

const CLOSE_MILLISECONDS = 4000;

class RedisExecutor implements Executor {
  readonly shardSeconds = 1;
  /** By the job's JSON, and by the channel of its reports. */
  private readonly byJob = new Map<string, Promise<PostedRun>>();
  private readonly byChannel = new Map<string, PostedRun>();
  private readonly listeners: ((message: string) => void)[] = [];
  private readonly closing = new AbortController();
  private readonly beating: Promise<void>;
  private beatAt = performance.now();

  constructor(
    private readonly address: RedisAddress,
    private readonly redis: Redis,
    private readonly subscriber: Redis,
    private readonly queueClass: typeof Queue,
  ) {
    subscriber.on('message', (channel, text) => {
      const report = parseReport(text);
      if (report) this.byChannel.get(channel)?.hear(report);
    });
    reportOutages(redis, address, (message) => this.notify(message));
    const complain = withoutRepeats((message) => this.notify(message));
    this.beating = heartbeat(
      () => this.beat(),
      this.closing.signal,
      (error) => complain(`Redis at ${address.name}: ${reasonOf(error, address)}. Trying again.`),
    );
  }

  /** Two shards for each thread: one that runs, and one that waits in the queue. */
  get concurrency(): number {
    const threads = [...this.byChannel.values()].map((run) => run.roster.threads);
    return Math.max(2 * Math.max(0, ...threads), 1);
  }

  async run(job: Job, shard: Shard): Promise<Tally> {
    const key = JSON.stringify(job);
    const posted = this.byJob.get(key) ?? this.post(job);
    this.byJob.set(key, posted);
    return (await posted).run(shard);
  }

  onNotice(listener: (message: string) => void): void {
    this.listeners.push(listener);
  }

  async close(): Promise<void> {
    this.closing.abort();
    const cleanUp = async (): Promise<void> => {
      await this.beating;
      await Promise.all([...this.byJob.values()].map(async (posted) => (await posted).end()));
    };
    if (this.redis.status === 'ready') await atMost(CLOSE_MILLISECONDS, cleanUp());
    this.redis.disconnect();
    this.subscriber.disconnect();
  }

  /** It listens first, since a run that nobody listens to counts as dead. */
  private async post(job: Job): Promise<PostedRun> {
    const roster = new Roster(this.address.name, (message) => this.notify(message));
    const run = new PostedRun(this.redis, this.queueClass, job, roster);
    try {
      await this.subscriber.subscribe(channelOf(run.name));
      await run.restore();
    } catch (error) {
      throw unusable(this.address, error);
    }
    this.byChannel.set(channelOf(run.name), run);
    return run;
  }

  private async beat(): Promise<void> {
    await this.subscriber.ping();
    for (const run of this.byChannel.values()) await run.restore();
    const wasAway = performance.now() - this.beatAt > 3 * BEAT_MILLISECONDS;
    this.beatAt = performance.now();
    for (const run of this.byChannel.values()) {
      if (wasAway) run.roster.excuseSilence();
      try {
        if (run.busy) run.roster.review();
      } catch (error) {
        run.fail(error);
      }
    }
  }

  private notify(message: string): void {
    if (this.closing.signal.aborted) return;
    for (const listener of this.listeners) listener(message);
  }
}

/** Runs shards on every worker that serves this Redis. It rides out the loss of any of them. */
export async function redisExecutor({ url }: RedisExecutorOptions = {}): Promise<Executor> {
  const address = redisAddress(url);
  const { Queue } = await import('bullmq');
  const redis = await connect(address);
  try {
    await openRuns(redis);
    return new RedisExecutor(address, redis, await connect(address), Queue);
  } catch (error) {
    redis.disconnect();
    throw unusable(address, error);
  }
}
