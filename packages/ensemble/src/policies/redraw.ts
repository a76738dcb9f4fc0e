import { seededRandom } from '@polarkit/channel';
import type { GroupOf, PolarSubcode } from '@polarkit/core';
import { decodingGraph } from '@polarkit/graph-relax';
import { bpLatency } from '@polarkit/latency-model';
import type { Policy } from '../batch.js';
import { hashWords } from '../hash-words.js';

/**
 * One decoder on a fresh permutation for every frame, as in the paper's Fig. 3. The draw is keyed
 * by the frame's LLRs, so that its result does not depend on where in a batch it stands.
 */
export function redrawPolicy(
  code: PolarSubcode,
  options: { group: GroupOf; relax: boolean; iterations: number; seed: number },
): Policy {
  const { length } = code;
  const group = options.group(code);
  return (batch) => {
    const { count, iterations, work, cycles } = batch.decisions;
    const floatWords = new Uint32Array(batch.llrs.buffer, batch.llrs.byteOffset, batch.llrs.length);
    for (let frame = 0; frame < count; frame++) {
      const key = hashWords(floatWords.subarray(frame * length, (frame + 1) * length));
      const permutation = group.sample(seededRandom(options.seed, key));
      const graph = decodingGraph(code, { permutation, relax: options.relax });
      const frames = Uint32Array.of(frame);
      const outcome = batch.run(graph, { frames, iterations: options.iterations });
      batch.take(frame, outcome, 0);
      iterations[frame] = outcome.iterations[0];
      work[frame] = outcome.iterations[0];
      cycles[frame] = bpLatency(length, iterations[frame]);
    }
  };
}
