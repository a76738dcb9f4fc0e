import { CERTAIN_LLR, type DecodingGraph } from '@polarkit/core';
import { capacityFor, checkTasks, countFrames } from '../check-tasks.js';
import type { BpEngine, BpFailures, BpOutcome, BpTasks, Reception } from '../engine.js';
import { SCALE } from '../quantisation.js';
import { compileGraph, type Program, SLOT } from './compile-graph.js';
import { createKernel, type Kernel } from './kernel.js';

class SimdEngine implements BpEngine {
  readonly capacity: number;
  private readonly length: number;
  private readonly kernel: Kernel;
  private readonly programs = new WeakMap<DecodingGraph, Program>();
  /** Holds the running graph's tables, then its outer checks' messages. */
  private workspace = { address: 0, bytes: 0 };
  private llrs: Float32Array = new Float32Array(0);

  constructor(length: number) {
    this.length = length;
    this.capacity = capacityFor(length);
    this.kernel = createKernel(length, this.capacity);
  }

  load(llrs: Float32Array): Reception {
    const { length } = this;
    const { instance, at, padded, stagedFrames } = this.kernel;
    const count = countFrames(llrs, length, this.capacity);
    const staging = new Float32Array(instance.buffer, at.staging, stagedFrames * padded);
    if (padded > length) staging.fill(CERTAIN_LLR);
    const step = padded > length ? 1 : stagedFrames;
    for (let first = 0; first < count; first += step) {
      const frames = Math.min(step, count - first);
      staging.set(llrs.subarray(first * length, (first + frames) * length));
      const { receive } = instance.exports;
      receive(at.staging, first, frames, SCALE, at.signs, at.uncertainty);
    }
    this.llrs = llrs;
    return {
      signs: new Uint32Array(instance.buffer, at.signs, (count * padded) / 32).slice(),
      uncertainty: new Float32Array(instance.buffer, at.uncertainty, count).slice(),
    };
  }

  run(graph: DecodingGraph, tasks: BpTasks): BpOutcome {
    const { length, capacity } = this;
    const { instance, at, padded } = this.kernel;
    const { frames, iterations, soft = false, failures = false } = tasks;
    const count = frames.length;
    checkTasks(graph, tasks, { length, capacity, loaded: this.llrs.length / length });
    const { program, messages } = this.install(graph);

    const { buffer } = instance;
    new Uint32Array(buffer, at.frames, count).set(frames);
    const limits = new Uint32Array(buffer, at.limits, count);
    if (typeof iterations === 'number') limits.fill(iterations);
    else limits.set(iterations.subarray(0, count));
    const failed = instance.exports.run(
      program,
      messages,
      count,
      soft ? at.extrinsic : 0,
      failures,
    );
    return {
      words: new Uint32Array(buffer, at.words, (count * padded) / 32),
      converged: new Uint8Array(buffer, at.converged, count),
      iterations: new Uint32Array(buffer, at.iterations, count),
      failures: failures ? this.failures(failed) : undefined,
      ...(soft && this.softOutput(frames)),
    };
  }

  /** Copies the graph's tables into the kernel. They are compiled on first use. */
  private install(graph: DecodingGraph): { program: number; messages: number } {
    const { instance, at } = this.kernel;
    const program = this.programs.get(graph) ?? compileGraph(graph, at.slots);
    this.programs.set(graph, program);
    const tableBytes = SLOT * Math.ceil(program.tables.byteLength / SLOT);
    const bytes = tableBytes + SLOT * program.checkEdges;
    if (bytes > this.workspace.bytes) {
      this.workspace = { address: instance.allocate(2 * bytes), bytes: 2 * bytes };
    }
    const { address } = this.workspace;
    instance.write(address, program.tables);
    return { program: address, messages: address + tableBytes };
  }

  private failures(count: number): BpFailures {
    const { instance, at } = this.kernel;
    return {
      count,
      tasks: new Uint32Array(instance.buffer, at.failedTasks, count),
      posteriors: new Int8Array(instance.buffer, at.failedPosteriors, count * this.length),
      channel: new Int8Array(instance.buffer, at.failedChannel, count * this.length),
    };
  }

  private softOutput(frames: Uint32Array): Pick<BpOutcome, 'extrinsic' | 'posterior'> {
    const { length, llrs } = this;
    const { instance, at } = this.kernel;
    const levels = new Int8Array(instance.buffer, at.extrinsic, frames.length * length);
    const extrinsic = new Float32Array(levels.length);
    const posterior = new Float32Array(levels.length);
    frames.forEach((frame, task) => {
      for (let i = 0, k = task * length; i < length; i++, k++) {
        extrinsic[k] = levels[k] / SCALE;
        posterior[k] = extrinsic[k] + llrs[frame * length + i];
      }
    });
    return { extrinsic, posterior };
  }
}

/** BP in 8-bit fixed point, 16 frames to a WebAssembly vector, for graphs of `length` rows. */
export function simdEngine(length: number): BpEngine {
  return new SimdEngine(length);
}
