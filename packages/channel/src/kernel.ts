import { WasmKernel } from '@polarkit/core';
import { wasm } from './generated/wasm.js';

/** What assembly/index.ts exports. */
interface Exports {
  streamWords(
    key: number,
    doubleRounds: number,
    stream: number,
    firstBlock: number,
    count: number,
    out: number,
  ): void;
  gaussians(key: number, start: number, frames: number, perFrame: number, out: number): void;
  uniforms(key: number, start: number, frames: number, perFrame: number, out: number): void;
  boxMuller(words: number, count: number): void;
  antipodalLlrs(
    words: number,
    noise: number,
    llrs: number,
    frames: number,
    length: number,
    mean: number,
    deviation: number,
    bound: number,
  ): void;
  exp(x: number): number;
  log(x: number): number;
}

/** The kernel's loops work in whole vectors and blocks, so they run past an array's end. */
export const OVERRUN_BYTES = 256;

/** An instance of the kernel, with one work area that grows on demand. */
export class ChannelKernel extends WasmKernel<Exports> {
  private readonly area: number;
  private size = 0;

  constructor() {
    super(wasm);
    this.area = this.allocate(0);
  }

  /** The address of the work area, now of `bytes` or more. Earlier views of it may detach. */
  reserve(bytes: number): number {
    const missing = bytes + OVERRUN_BYTES - this.size;
    if (missing > 0) {
      this.allocate(missing);
      this.size += missing;
    }
    return this.area;
  }
}

let shared: ChannelKernel | undefined;

/** For callers that copy their results out at once. */
export function sharedKernel(): ChannelKernel {
  shared ??= new ChannelKernel();
  return shared;
}

/** Engines round `Math.exp` and `Math.log` each in its own way; these are the same in all. */
export function portableMath(): Pick<Exports, 'exp' | 'log'> {
  return sharedKernel().exports;
}
