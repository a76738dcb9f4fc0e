import { WasmKernel } from '@polarkit/core';
import { wasm } from '../generated/wasm.js';
import { CORRECTION } from '../quantisation.js';
import { SLOT } from './compile-graph.js';

/** The functions of assembly/index.ts. */
interface Exports {
  configure(length: number, addresses: number): void;
  configureLists(addresses: number): void;
  receive(
    llrs: number,
    first: number,
    count: number,
    scale: number,
    signs: number,
    uncertainty: number,
  ): void;
  run(
    program: number,
    messages: number,
    count: number,
    extrinsic: number,
    keepFailures: boolean,
  ): number;
}

type Area =
  | 'slots'
  | 'staging'
  | 'signs'
  | 'uncertainty'
  | 'extrinsic'
  | 'frames'
  | 'limits'
  | 'words'
  | 'iterations'
  | 'converged'
  | 'failedTasks'
  | 'failedPosteriors'
  | 'failedChannel';

export interface Kernel {
  readonly instance: WasmKernel<Exports>;
  /** The addresses that the host reads or writes. */
  readonly at: Readonly<Record<Area, number>>;
  /** N rounded up to 32, and the frames of that length in `staging`. */
  readonly padded: number;
  readonly stagedFrames: number;
}

/** Floats are quantised through a buffer this small, so that they stay in the cache. */
const STAGED_LLRS = 4096;

/** An instance with the memory that assembly/memory.ts and assembly/run.ts describe. */
export function createKernel(length: number, capacity: number): Kernel {
  const instance = new WasmKernel<Exports>(wasm);
  const padded = Math.max(length, 32);
  const stagedFrames = Math.ceil(STAGED_LLRS / padded);
  const allocate = (bytes: number): number => instance.allocate(bytes);

  const state = {
    constants: instance.store(Uint8Array.of(...CORRECTION, ...new Uint8Array(SLOT))),
    slots: allocate(SLOT * length * (Math.log2(length) + 1)),
    outerSums: allocate(SLOT * length),
    totals: allocate(SLOT * length),
    channel: allocate(SLOT * padded),
    smoothed: allocate(SLOT * padded),
    rowBits: allocate(2 * padded),
    positionBits: allocate(2 * padded),
    levels: allocate(capacity * padded),
  };
  const lists = {
    frames: allocate(4 * capacity),
    limits: allocate(4 * capacity),
    words: allocate((capacity * padded) / 8),
    iterations: allocate(4 * capacity),
    converged: allocate(capacity),
    failedTasks: allocate(4 * capacity),
    failedPosteriors: allocate(capacity * length),
    failedChannel: allocate(capacity * length),
  };
  instance.exports.configure(length, instance.store(Uint32Array.from(Object.values(state))));
  instance.exports.configureLists(instance.store(Uint32Array.from(Object.values(lists))));
  const at = {
    ...lists,
    slots: state.slots,
    staging: allocate(4 * stagedFrames * padded),
    signs: allocate((capacity * padded) / 8),
    uncertainty: allocate(4 * capacity),
    extrinsic: allocate(capacity * length),
  };
  return { instance, at, padded, stagedFrames };
}
