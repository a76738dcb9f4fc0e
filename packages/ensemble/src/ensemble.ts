import { referenceEngine, simdEngine } from '@polarkit/bp-engine';
import {
  type BlockDecoder,
  type Decisions,
  type DecodingGraph,
  PolarkitError,
  type PolarSubcode,
  type Settings,
} from '@polarkit/core';
import { wordCount } from '@polarkit/gf2';
import { redundancy } from './acceptance.js';
import { Batch, type Policy } from './batch.js';
import type { Members } from './members.js';

const ENGINES = { simd: simdEngine, reference: referenceEngine };

export type EngineName = keyof typeof ENGINES;

/** All that tells one BP decoder from another. */
export interface Ensemble {
  readonly members: Members;
  readonly policy: Policy;
  readonly engine: EngineName;
  readonly settings: Settings;
}

function slice(decisions: Decisions, length: number, from: number, to: number): Decisions {
  const stride = wordCount(length);
  return {
    count: to - from,
    words: decisions.words.subarray(from * stride, to * stride),
    valid: decisions.valid.subarray(from, to),
    iterations: decisions.iterations.subarray(from, to),
    work: decisions.work.subarray(from, to),
    cycles: decisions.cycles.subarray(from, to),
    confidence: decisions.confidence.subarray(from, to),
    extrinsic: decisions.extrinsic?.subarray(from * length, to * length),
  };
}

/** The one ensemble decoder: it feeds its policy as many frames at a time as the engine holds. */
export function ensembleDecoder(code: PolarSubcode, ensemble: Ensemble): BlockDecoder {
  const { length } = code;
  const { members, policy, settings } = ensemble;
  if (!Object.hasOwn(ENGINES, ensemble.engine)) {
    throw new PolarkitError(`Unknown engine "${ensemble.engine}". Known ones: simd, reference.`);
  }
  const engine = ENGINES[ensemble.engine](length);
  const size = { length, redundancy: redundancy(code) };
  return {
    settings: { ...settings, engine: ensemble.engine },
    soft: true,
    graphs: (): DecodingGraph[] =>
      Array.from({ length: members.count }, (_, member) => members.graph(member)),
    decodeInto(llrs: Float32Array, decisions: Decisions): void {
      for (let from = 0; from < decisions.count; from += engine.capacity) {
        const to = Math.min(from + engine.capacity, decisions.count);
        const frames = llrs.subarray(from * length, to * length);
        const batch = new Batch(size, engine, frames, slice(decisions, length, from, to));
        policy(batch);
        batch.finish();
      }
    },
  };
}
