import {
  assembleDecoder,
  type BlockDecoder,
  type Code,
  type Decoder,
  LIMITS,
  PolarkitError,
  type PolarSubcode,
  requireInteger,
} from '@polarkit/core';
import { sclLatency } from '@polarkit/latency-model';
import { inputRoles } from './input-roles.js';
import { referenceEngine } from './reference-engine.js';
import { simdEngine } from './simd-engine.js';

const ENGINES = { simd: simdEngine, reference: referenceEngine };

export interface ScOptions {
  /** `simd`, the default, works in 16-bit fixed point; `reference` is exact, in float64. */
  readonly engine?: 'simd' | 'reference';
}

export interface SclOptions extends ScOptions {
  /** How many paths are kept, from 1 to 1024; 8 by default. */
  readonly list?: number;
}

function blockDecoder(block: PolarSubcode, { list, engine }: Required<SclOptions>): BlockDecoder {
  requireInteger('list', list, 1, LIMITS.list);
  requireInteger('N for successive cancellation', block.length, 1, LIMITS.length);
  if (!Object.hasOwn(ENGINES, engine)) {
    throw new PolarkitError(`There is no engine "${engine}". Choose simd or reference.`);
  }
  const decode = ENGINES[engine](inputRoles(block), list);
  const latency = sclLatency(block.length, block.dimension);
  return {
    settings: { list, engine },
    soft: false,
    decodeInto(llrs, decisions): void {
      const { count, valid, iterations, work, cycles, confidence } = decisions;
      decode(llrs, decisions);
      iterations.fill(0, 0, count);
      work.fill(0, 0, count);
      cycles.fill(latency, 0, count);
      for (let f = 0; f < count; f++) confidence[f] = valid[f] ? Number.NaN : -Infinity;
    },
  };
}

/**
 * Successive cancellation list decoding. Checks that only determine the last non-frozen positions,
 * as an appended CRC does, choose among the finished paths; all others act as dynamic frozen bits.
 * Where no path passes, the decision is the best path, marked invalid.
 */
export function sclDecoder(code: Code, { list = 8, engine = 'simd' }: SclOptions = {}): Decoder {
  return assembleDecoder(code, (block) => blockDecoder(block, { list, engine }));
}

/** Successive cancellation decoding: `sclDecoder` with one path. */
export function scDecoder(code: Code, { engine = 'simd' }: ScOptions = {}): Decoder {
  return { ...sclDecoder(code, { list: 1, engine }), settings: { engine } };
}
