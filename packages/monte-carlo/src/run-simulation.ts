import type { Executor, Job, SimulationConfig, SimulationResult, Tally } from '@polarkit/core';
import { Dispatcher } from './dispatcher.js';
import { Ledger } from './ledger.js';
import { forecast, type Progress } from './progress.js';
import { limitReached, limitsOf, type PointLimits, type PointState } from './result-point.js';
import { ShardPlan } from './shard-plan.js';

/** Wrong frames of one decoder at one channel point. `Chain.replay` gives their LLRs. */
export interface ErrorFrames {
  readonly decoder: string;
  readonly value: number;
  readonly frames: readonly number[];
}

export interface RunOptions {
  /** The caller closes it. */
  readonly executor: Executor;
  /** A result to continue. Its points are all kept. */
  readonly previous?: SimulationResult;
  /** Ends the run at once, with the result so far. */
  readonly signal?: AbortSignal;
  /** Called five times a second, and when a point ends. */
  onProgress?(progress: Progress): void;
  /** Called at the start, every 2 seconds and at any end, never twice at once. A throw ends the run. */
  onCheckpoint?(result: SimulationResult): void | Promise<void>;
  /** Told of each counted error once, in order. */
  onErrors?(errors: ErrorFrames): void | Promise<void>;
}

const PROGRESS_MILLISECONDS = 200;
const CHECKPOINT_MILLISECONDS = 2000;

function jobOf(config: SimulationConfig): Job {
  const { values, errors, maxFrames, maxSeconds, frames, bitsPerSymbol, ...job } = config;
  return job;
}

/** A point's clock runs from the start of its first shard to come back, so set-up is not on it. */
function pointClock(state: PointState): (arrived?: Tally) => void {
  const began = performance.now() / 1000;
  let origin: number | undefined;
  return (arrived) => {
    const now = performance.now() / 1000;
    if (arrived) origin ??= Math.max(now - arrived.seconds, began) - state.wallSeconds;
    if (origin !== undefined) state.wallSeconds = now - origin;
  };
}

/** Runs the points one after another, each on all of the executor. */
class Run {
  readonly ledger: Ledger;
  readonly dispatcher: Dispatcher;
  private readonly limits: PointLimits;
  private reportedAt = 0;
  private savedAt = 0;
  private saving?: Promise<void>;

  constructor(
    private readonly config: SimulationConfig,
    private readonly options: RunOptions,
  ) {
    this.ledger = new Ledger(config, options.previous);
    this.dispatcher = new Dispatcher(options.executor, jobOf(config), Boolean(options.onErrors));
    this.limits = limitsOf(config);
  }

  async simulate(state: PointState): Promise<void> {
    const { dispatcher, limits, options } = this;
    const plan = new ShardPlan(state, limits);
    const updateClock = pointClock(state);
    try {
      while (!limitReached(state, limits) && !options.signal?.aborted) {
        dispatcher.fill(plan);
        this.attend(state);
        const arrivals = await dispatcher.collect(plan, PROGRESS_MILLISECONDS / 4);
        const counted = arrivals.flatMap(({ shard, tally }) => plan.accept(shard, tally));
        updateClock(arrivals[0]?.tally);
        const frames = counted.flatMap((tally) => tally.errorFrames ?? []);
        if (frames.length > 0) await options.onErrors?.({ ...this.nameOf(state), frames });
      }
    } finally {
      this.ledger.record(state);
    }
    this.report(state);
  }

  /** Saves the result, once any save that is under way has ended. */
  async save(): Promise<SimulationResult> {
    await this.saving;
    this.savedAt = performance.now();
    const result = this.ledger.result();
    await this.options.onCheckpoint?.(result);
    return result;
  }

  /** Reports and saves when it is time. Shards go on while a save waits for the disk. */
  private attend(state: PointState): void {
    const now = performance.now();
    if (now - this.reportedAt >= PROGRESS_MILLISECONDS) this.report(state);
    if (now - this.savedAt < CHECKPOINT_MILLISECONDS || this.saving) return;
    this.ledger.record(state);
    this.saving = this.save().then(
      () => {
        this.saving = undefined;
      },
      (error) => this.dispatcher.fail(error),
    );
  }

  private report(state: PointState): void {
    const { ledger, limits } = this;
    this.reportedAt = performance.now();
    this.options.onProgress?.({
      point: ledger.record(state),
      result: ledger.result(),
      ...this.nameOf(state),
      ...forecast(ledger.states, state, limits),
    });
  }

  private nameOf({ decoder, value }: PointState): { decoder: string; value: number } {
    return { decoder: this.config.decoders[decoder], value };
  }
}

/**
 * Simulates every decoder at every channel point. Unless `maxSeconds` ends a point, its counts
 * follow from the configuration alone, whatever the executor and however often it was resumed.
 */
export async function runSimulation(
  config: SimulationConfig,
  options: RunOptions,
): Promise<SimulationResult> {
  const run = new Run(config, options);
  const wake = (): void => run.dispatcher.wake();
  await run.save();
  options.signal?.addEventListener('abort', wake);
  try {
    for (const state of run.ledger.unfinished()) {
      if (!options.signal?.aborted) await run.simulate(state);
    }
  } catch (error) {
    // The first failure is the one to report, also if this last save fails too.
    await run.save().catch(() => undefined);
    throw error;
  } finally {
    options.signal?.removeEventListener('abort', wake);
  }
  return run.save();
}
