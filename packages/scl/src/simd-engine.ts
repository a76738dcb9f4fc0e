import { WasmKernel } from '@polarkit/core';
import { wordCount } from '@polarkit/gf2';
import type { Engine } from './engine.js';
import { wasm } from './generated/wasm.js';
import type { InputRoles } from './input-roles.js';
import { schedule } from './schedule.js';

/** The exports of assembly/index.ts. */
interface Kernel {
  stateBytes(length: number, list: number): number;
  setState(address: number, length: number, list: number): void;
  setSchedule(steps: number, count: number, checks: number, finalChecks: number): void;
  decode(llrs: number, count: number, fixed: number, words: number, valid: number): void;
}

/** The frames that SC decodes at once. */
const LANES = 8;
/** The LLRs that are copied to the kernel at a time: few enough to stay in the first cache. */
const CHUNK_LLRS = 2048;
/** Whole vectors are read past the end of a very short frame. */
const SLACK_BYTES = 64;

export function simdEngine(roles: InputRoles, list: number): Engine {
  const { length, finalChecks } = roles;
  const { steps, checks } = schedule(roles, list);
  const chunk = Math.max(LANES, CHUNK_LLRS / length);
  const stride = wordCount(length);

  const kernel = new WasmKernel<Kernel>(wasm);
  const { stateBytes, setState, setSchedule, decode } = kernel.exports;
  setState(kernel.allocate(stateBytes(length, list)), length, list);
  setSchedule(kernel.store(steps), steps.length / 4, kernel.store(checks), finalChecks.length);
  const fixedAt = kernel.allocate(2 * LANES * length + SLACK_BYTES);
  const llrsAt = kernel.allocate(4 * chunk * length + SLACK_BYTES);
  const wordsAt = kernel.allocate(4 * chunk * stride);
  const validAt = kernel.allocate(chunk);
  const chunkLlrs = new Float32Array(kernel.buffer, llrsAt, chunk * length);
  const chunkWords = new Uint32Array(kernel.buffer, wordsAt, chunk * stride);
  const chunkValid = new Uint8Array(kernel.buffer, validAt, chunk);

  return (llrs, { count, words, valid }) => {
    for (let first = 0; first < count; first += chunk) {
      const frames = Math.min(chunk, count - first);
      chunkLlrs.set(llrs.subarray(first * length, (first + frames) * length));
      decode(llrsAt, frames, fixedAt, wordsAt, validAt);
      for (let w = 0; w < frames * stride; w++) words[first * stride + w] = chunkWords[w];
      for (let f = 0; f < frames; f++) valid[first + f] = chunkValid[f];
    }
  };
}
