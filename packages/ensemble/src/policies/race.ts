import type { BpOutcome } from '@polarkit/bp-engine';
import { raceLatency } from '@polarkit/latency-model';
import { type AcceptanceRule, accepts } from '../acceptance.js';
import type { Batch, Policy } from '../batch.js';
import type { Members } from '../members.js';

export interface RaceOptions {
  /** Members side by side. */
  readonly list: number;
  /** Iterations before they are replaced, and iterations in all. */
  readonly round: number;
  readonly iterations: number;
  readonly rule: AcceptanceRule;
}

/**
 * Runs a round's members one after another, which gives what they would side by side. Once one has
 * a codeword that needs no bonus, the race is over by then, and the later ones run no further.
 */
function runRound(
  batch: Batch,
  round: { members: Members; from: number; to: number; limit: number },
  frames: Uint32Array,
  rule: AcceptanceRule,
): BpOutcome[] {
  const limits = new Uint32Array(frames.length).fill(round.limit);
  const outcomes: BpOutcome[] = [];
  for (let member = round.from; member < round.to; member++) {
    const outcome = batch.run(round.members.graph(member), { frames, iterations: limits });
    const { words, converged, iterations, extrinsic } = outcome;
    for (let task = 0; task < frames.length; task++) {
      if (!converged[task] || iterations[task] === limits[task]) continue;
      const odds = batch.selection.oddsOf(frames[task], words, task);
      if (accepts(rule, odds, 0)) limits[task] = iterations[task];
    }
    outcomes.push({
      words: words.slice(),
      converged: converged.slice(),
      iterations: iterations.slice(),
      extrinsic,
    });
  }
  return outcomes;
}

/** Takes a frame's results in the order of time, until one is accepted. Gives the time reached. */
function replay(
  batch: Batch,
  outcomes: readonly BpOutcome[],
  { frame, task }: { frame: number; task: number },
  rule: AcceptanceRule,
): number {
  let now = 0;
  do {
    let next = Number.POSITIVE_INFINITY;
    for (const { iterations } of outcomes) {
      if (iterations[task] > now) next = Math.min(next, iterations[task]);
    }
    if (next === Number.POSITIVE_INFINITY) break;
    now = next;
    for (const outcome of outcomes) {
      if (outcome.iterations[task] === now) batch.take(frame, outcome, task);
    }
  } while (!batch.selection.isAccepted(frame, rule));
  return now;
}

/**
 * The race: members run side by side, and the acceptance rule is tried after every iteration.
 * Fresh members take over when the round's time is up, or as soon as all have converged.
 */
export function racePolicy(length: number, members: Members, options: RaceOptions): Policy {
  const { list, round, rule } = options;
  return (batch) => {
    const { count, iterations, work, cycles } = batch.decisions;
    let frames = batch.allFrames();
    for (let from = 0; from < members.count && frames.length > 0; from += list) {
      const to = Math.min(from + list, members.count);
      // The last members there are keep running for all the time that is left.
      const limit = to < members.count ? round : options.iterations - (from / list) * round;
      const outcomes = runRound(batch, { members, from, to, limit }, frames, rule);
      for (let task = 0; task < frames.length; task++) {
        const frame = frames[task];
        const elapsed = replay(batch, outcomes, { frame, task }, rule);
        iterations[frame] += elapsed;
        for (const outcome of outcomes) work[frame] += Math.min(outcome.iterations[task], elapsed);
      }
      frames = batch.undecided(frames, rule);
    }
    for (let frame = 0; frame < count; frame++) {
      cycles[frame] = raceLatency(length, iterations[frame]);
    }
  };
}
