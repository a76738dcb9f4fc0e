import { bpLatency, listLatency } from '@polarkit/latency-model';
import type { Policy } from '../batch.js';
import type { Members } from '../members.js';

/** A frame that took one member this long is likely to be slow for the next. */
const SLOW_ITERATIONS = 12;

/** Slow frames go first, so that a run does not end with a few of them in otherwise idle lanes. */
function moveSlowFramesFirst(frames: Uint32Array, iterations: Uint32Array): void {
  for (let task = 0, slow = 0; task < frames.length; task++) {
    const frame = frames[task];
    if (iterations[frame] < SLOW_ITERATIONS) continue;
    frames[task] = frames[slow];
    frames[slow++] = frame;
  }
}

/** The paper's list: every member runs to its end, and the most likely valid candidate wins. */
export function listPolicy(length: number, members: Members, limit: number): Policy {
  const latency = members.count > 1 ? listLatency : bpLatency;
  return (batch) => {
    const { count, iterations, work, cycles } = batch.decisions;
    const frames = batch.allFrames();
    for (let member = 0; member < members.count; member++) {
      const outcome = batch.run(members.graph(member), { frames, iterations: limit });
      for (let task = 0; task < count; task++) {
        const frame = frames[task];
        batch.take(frame, outcome, task);
        iterations[frame] = Math.max(iterations[frame], outcome.iterations[task]);
        work[frame] += outcome.iterations[task];
      }
      moveSlowFramesFirst(frames, iterations);
    }
    for (let frame = 0; frame < count; frame++) cycles[frame] = latency(length, iterations[frame]);
  };
}
