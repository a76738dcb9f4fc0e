import { awgnChannel, frameSource } from '@polarkit/channel';
import { type Code, PolarkitError, wordsPerFrame } from '@polarkit/core';
import { identityPermutation } from '@polarkit/permutations';
import type { Frames, Probe } from './probe.js';

/** No simulation gets this far, so a set is never judged on frames that it was trained on. */
const FIRST_INDEX = 2 ** 52;
const BATCH_LLRS = 2 ** 18;
/** The search gives up on finding hard frames after this many LLRs: 3e7 frames at N = 128. */
const MOST_LLRS = 2 ** 32;
const LEAST_HARD_FRAMES = 20;

export interface TrainingFrames extends Frames {
  /** The first frames are hard: the identity member gets them wrong. The others are ordinary. */
  readonly hard: number;
  /** For each frame, the share of all frames that it stands for. */
  readonly weights: Float64Array;
}

export interface TrainingOptions {
  readonly ebn0Db: number;
  readonly seed: number;
  readonly hard: number;
  readonly ordinary: number;
}

/** Sends frames over AWGN until enough hard ones are stored. */
export function collectFrames(code: Code, probe: Probe, options: TrainingOptions): TrainingFrames {
  const { length } = code;
  const stride = wordsPerFrame(code);
  const source = frameSource(code, awgnChannel(), options.seed);
  const identity = identityPermutation(code.blocks[0].length);
  const allocate = (count: number): Frames => ({
    count,
    codewords: new Uint32Array(count * stride),
    llrs: new Float32Array(count * length),
  });
  const batch = allocate(Math.ceil(BATCH_LLRS / length));
  const frameOf = (f: number): Frames => ({
    count: 1,
    codewords: batch.codewords.slice(f * stride, (f + 1) * stride),
    llrs: batch.llrs.slice(f * length, (f + 1) * length),
  });

  const hard: Frames[] = [];
  const ordinary: Frames[] = [];
  let sent = 0;
  while (hard.length < options.hard && sent * length < MOST_LLRS) {
    source({ axis: 'ebn0', value: options.ebn0Db }, FIRST_INDEX + sent, batch);
    const { isRight } = probe(identity, batch);
    for (let f = 0; f < batch.count && hard.length < options.hard; f++, sent++) {
      if (!isRight[f]) hard.push(frameOf(f));
      else if (ordinary.length < options.ordinary) ordinary.push(frameOf(f));
    }
  }
  if (hard.length < Math.min(options.hard, LEAST_HARD_FRAMES)) {
    throw new PolarkitError(
      `Only ${hard.length} of ${sent} frames were hard at ${options.ebn0Db} dB, too few to train on. Choose a lower Eb/N0.`,
    );
  }

  const stored = allocate(hard.length + ordinary.length);
  hard.concat(ordinary).forEach((frame, f) => {
    stored.codewords.set(frame.codewords, f * stride);
    stored.llrs.set(frame.llrs, f * length);
  });
  const weights = new Float64Array(stored.count)
    .fill(1 / sent, 0, hard.length)
    .fill((1 - hard.length / sent) / ordinary.length, hard.length);
  return { ...stored, hard: hard.length, weights };
}
