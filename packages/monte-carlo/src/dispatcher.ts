import type { Executor, Job, Shard, Tally } from '@polarkit/core';
import type { ShardPlan } from './shard-plan.js';

const DEFAULT_SHARD_SECONDS = 0.25;

/** A shard that has come back, and the plan that it belongs to. */
interface Arrival {
  readonly plan: ShardPlan;
  readonly shard: Shard;
  readonly tally: Tally;
}

/** Keeps an executor busy, and lets a loop wait for what comes back without hanging on it. */
export class Dispatcher {
  private underWay = 0;
  private arrivals: Arrival[] = [];
  private failure?: { error: unknown };
  private resume?: () => void;

  constructor(
    private readonly executor: Executor,
    private readonly job: Job,
    private readonly listErrors: boolean,
  ) {}

  /** Starts as many of the plan's shards as the executor has room for. */
  fill(plan: ShardPlan): void {
    const { concurrency, shardSeconds = DEFAULT_SHARD_SECONDS } = this.executor;
    while (this.underWay < concurrency) {
      const shard = plan.next({ concurrency, shardSeconds });
      if (!shard) return;
      void this.start(plan, this.listErrors ? { ...shard, listErrors: true } : shard);
    }
  }

  /** The plan's shards that have come back: as soon as any has, or after `milliseconds`. */
  async collect(plan: ShardPlan, milliseconds: number): Promise<Arrival[]> {
    if (this.arrivals.length === 0 && !this.failure) {
      const timer = setTimeout(() => this.wake(), milliseconds);
      await new Promise<void>((resolve) => {
        this.resume = resolve;
      });
      clearTimeout(timer);
    }
    if (this.failure) throw this.failure.error;
    return this.arrivals.splice(0).filter((arrival) => arrival.plan === plan);
  }

  wake(): void {
    this.resume?.();
  }

  /** Makes `collect` throw. */
  fail(error: unknown): void {
    this.failure ??= { error };
    this.wake();
  }

  private async start(plan: ShardPlan, shard: Shard): Promise<void> {
    this.underWay++;
    try {
      const tally = await this.executor.run(this.job, shard);
      this.arrivals.push({ plan, shard, tally });
    } catch (error) {
      this.fail(error);
    }
    this.underWay--;
    this.wake();
  }
}
