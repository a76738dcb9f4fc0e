import type { BpEngine, BpOutcome, BpTasks } from '@polarkit/bp-engine';
import type { Decisions, DecodingGraph } from '@polarkit/core';
import type { AcceptanceRule } from './acceptance.js';
import { Selection } from './selection.js';
import { SoftOutput } from './soft-output.js';

/** A batch of frames on its way through an ensemble. A policy decides who runs on which, and when. */
export class Batch {
  readonly llrs: Float32Array;
  readonly decisions: Decisions;
  readonly selection: Selection;
  private readonly engine: BpEngine;
  private readonly soft?: SoftOutput;

  constructor(
    code: { length: number; redundancy: number },
    engine: BpEngine,
    llrs: Float32Array,
    decisions: Decisions,
  ) {
    this.llrs = llrs;
    this.decisions = decisions;
    this.engine = engine;
    this.selection = new Selection(code, engine, llrs, decisions);
    this.soft = decisions.extrinsic && new SoftOutput(code.length, decisions.count);
    decisions.valid.fill(0);
    decisions.iterations.fill(0);
    decisions.work.fill(0);
  }

  /** 0, 1, 2 and so on: every frame. */
  allFrames(): Uint32Array {
    const frames = new Uint32Array(this.decisions.count);
    for (let frame = 0; frame < frames.length; frame++) frames[frame] = frame;
    return frames;
  }

  run(graph: DecodingGraph, tasks: Omit<BpTasks, 'soft'>): BpOutcome {
    return this.engine.run(graph, { ...tasks, soft: this.soft !== undefined });
  }

  /** Takes what a member made of a frame. Only a member that converged offers a candidate. */
  take(frame: number, outcome: BpOutcome, task: number): void {
    const { words, converged, extrinsic } = outcome;
    const isChosen = converged[task] === 1 && this.offer(frame, words, task);
    if (isChosen) this.decisions.valid[frame] = 1;
    else this.selection.guess(frame, words, task);
    if (extrinsic) this.soft?.add(frame, extrinsic, task, isChosen);
  }

  /** Offers a codeword, and tells whether it is now the frame's best. */
  offer(frame: number, words: Uint32Array, index: number): boolean {
    const before = this.selection.odds(frame);
    const isChosen = this.selection.offer(frame, words, index);
    if (this.selection.odds(frame) > before) {
      this.decisions.valid[frame] = 0;
      this.soft?.forgetChosen(frame);
    }
    return isChosen;
  }

  /** Those of `frames` whose best codeword the rule does not accept yet. It reuses the array. */
  undecided(frames: Uint32Array, rule: AcceptanceRule): Uint32Array {
    let left = 0;
    for (let task = 0; task < frames.length; task++) {
      const frame = frames[task];
      if (this.selection.isAccepted(frame, rule)) this.decisions.valid[frame] = 1;
      else frames[left++] = frame;
    }
    return frames.subarray(0, left);
  }

  /** Fills in what follows from the choice: the confidence and the soft output. */
  finish(): void {
    const { count, valid, confidence, extrinsic } = this.decisions;
    for (let frame = 0; frame < count; frame++) {
      confidence[frame] = valid[frame] ? this.selection.odds(frame) : Number.NEGATIVE_INFINITY;
    }
    if (extrinsic) this.soft?.writeInto(extrinsic, this.llrs, this.decisions);
  }
}

/** Runs members on a batch, and fills in each frame's iterations, work and cycles. */
export type Policy = (batch: Batch) => void;
