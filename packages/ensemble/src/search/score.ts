import type { MemberRecord } from './probe.js';
import type { TrainingFrames } from './training-frames.js';

/** A list's figures, as estimated on the training frames. */
export interface Score {
  readonly bler: number;
  /** The mean iterations of its slowest member, over the stored frames' share of all frames. */
  readonly iterations: number;
}

/** What the list of these members would do: wait for the slowest, and take the best odds. */
export function scoreList(members: readonly MemberRecord[], frames: TrainingFrames): Score {
  const { count, hard, weights } = frames;
  let bler = 0;
  let iterations = 0;
  for (let f = 0; f < count; f++) {
    let best = members[0];
    let slowest = 0;
    for (const member of members) {
      if (member.odds[f] > best.odds[f]) best = member;
      slowest = Math.max(slowest, member.iterations[f]);
    }
    if (f < hard && !best.isRight[f]) bler += weights[f];
    iterations += weights[f] * slowest;
  }
  return { bler, iterations };
}
