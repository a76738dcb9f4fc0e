import { WasmKernel } from '@polarkit/core';
import type { BitMatrix } from '@polarkit/gf2';
import { wasm } from './generated/wasm.js';
import type { Reprocessor } from './reprocessor.js';
import { systematicForm } from './systematic-form.js';

/** The exports of assembly/index.ts. */
interface Kernel {
  configure(length: number, dimension: number, ...addresses: number[]): void;
  reprocess(count: number, order: number, posteriors: number, channel: number, to: number): void;
}

/** A batch passes through the kernel in pieces of this many LLRs, which stay in the cache. */
const PIECE = 4096;
/** The kernel runs whole vectors over the end of a piece. */
const OVERRUN = 64;

/** The WebAssembly kernel, which gives the words of `referenceReprocessor`. */
export function simdReprocessor(generator: BitMatrix, order: number): Reprocessor {
  const { rows: dimension, columns: length, stride } = generator;
  const kernel = new WasmKernel<Kernel>(wasm);
  const form = systematicForm(generator);
  kernel.exports.configure(
    length,
    dimension,
    kernel.store(form.tableau),
    kernel.store(form.rowPositions),
    kernel.store(form.columnPositions),
    kernel.store(form.slots),
    kernel.store(form.isColumn),
    kernel.store(form.rowLanes),
  );
  const capacity = Math.ceil(PIECE / length);
  const posteriorsAt = kernel.allocate(capacity * length + OVERRUN);
  const channelAt = kernel.allocate(capacity * length + OVERRUN);
  const wordsAt = kernel.allocate(4 * capacity * stride + OVERRUN);
  const memory = new Int8Array(kernel.buffer);
  const decided = new Uint32Array(kernel.buffer, wordsAt, capacity * stride);

  return {
    reprocess({ count, posteriors, channel, words }) {
      for (let first = 0; first < count; first += capacity) {
        const frames = Math.min(capacity, count - first);
        const [start, end] = [first * length, (first + frames) * length];
        memory.set(posteriors.subarray(start, end), posteriorsAt);
        memory.set(channel.subarray(start, end), channelAt);
        kernel.exports.reprocess(frames, order, posteriorsAt, channelAt, wordsAt);
        words.set(decided.subarray(0, frames * stride), first * stride);
      }
    },
  };
}
