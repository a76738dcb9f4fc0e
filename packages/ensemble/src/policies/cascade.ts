import type { BpFailures } from '@polarkit/bp-engine';
import type { PolarSubcode } from '@polarkit/core';
import { wordCount } from '@polarkit/gf2';
import { cascadeLatency } from '@polarkit/latency-model';
import { createReprocessor } from '@polarkit/osd';
import type { AcceptanceRule } from '../acceptance.js';
import type { Policy } from '../batch.js';
import type { Members } from '../members.js';

export interface CascadeOptions {
  /** The most iterations of each member. */
  readonly iterations: number;
  /** The order of the OSD. */
  readonly order: number;
  readonly engine: 'simd' | 'reference';
  readonly rule: AcceptanceRule;
}

/**
 * The cascade: one member after another, until the rule accepts. Where a member does not converge,
 * ordered-statistics decoding makes a codeword from its posterior LLRs.
 */
export function cascadePolicy(
  code: PolarSubcode,
  members: Members,
  { iterations: limit, order, engine, rule }: CascadeOptions,
): Policy {
  const { length, dimension } = code;
  const osd = createReprocessor(code, { order, engine });

  function reprocess({ count, posteriors, channel }: BpFailures): Uint32Array {
    const words = new Uint32Array(count * wordCount(length));
    osd.reprocess({ count, posteriors, channel, words });
    return words;
  }

  return (batch) => {
    const { count, iterations, work, cycles } = batch.decisions;
    const memberRuns = new Uint16Array(count);
    const osdRuns = new Uint16Array(count);
    let frames = batch.allFrames();
    for (let member = 0; member < members.count && frames.length > 0; member++) {
      const tasks = { frames, iterations: limit, failures: true };
      const outcome = batch.run(members.graph(member), tasks);
      for (let task = 0; task < frames.length; task++) {
        batch.take(frames[task], outcome, task);
        iterations[frames[task]] += outcome.iterations[task];
        memberRuns[frames[task]]++;
      }
      if (outcome.failures) {
        const { tasks: failed } = outcome.failures;
        const words = reprocess(outcome.failures);
        for (let index = 0; index < failed.length; index++) {
          batch.offer(frames[failed[index]], words, index);
          osdRuns[frames[failed[index]]]++;
        }
      }
      frames = batch.undecided(frames, rule);
    }
    work.set(iterations);
    for (let frame = 0; frame < count; frame++) {
      cycles[frame] = cascadeLatency({
        length,
        dimension,
        order,
        iterations: iterations[frame],
        members: memberRuns[frame],
        osdRuns: osdRuns[frame],
      });
    }
  };
}
