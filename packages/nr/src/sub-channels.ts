import { popcount } from '@polarkit/gf2';
import { nrConstruction } from '@polarkit/polar-construct';
import type { BitSelection } from './rate-matching.js';

/** Bits that are linear in a message: for each, the message bits whose sum it is. */
export type Sums = readonly (readonly number[])[];

export interface ParityChecks {
  /** n_PC. */
  readonly count: number;
  /** n_PC^wm: whether one of them takes a reliable row of the least weight. */
  readonly onLightRow: boolean;
}

const NO_PARITY_CHECKS: ParityChecks = { count: 0, onLightRow: false };
const REGISTER_LENGTH = 5;

/** Clause 5.3.1.2: Q_PC, among the non-frozen positions, which come the least reliable first. */
function parityPositions(nonFrozen: number[], { count, onLightRow }: ParityChecks): Set<number> {
  if (!onLightRow) return new Set(nonFrozen.slice(0, count));
  const lightest = nonFrozen
    .slice(count)
    .reduce((best, position) => (popcount(position) <= popcount(best) ? position : best));
  return new Set([...nonFrozen.slice(0, count - 1), lightest]);
}

function add(first: readonly number[], second: readonly number[]): number[] {
  return [
    ...first.filter((bit) => !second.includes(bit)),
    ...second.filter((bit) => !first.includes(bit)),
  ];
}

/**
 * Clause 5.3.1.2: places `bits` on the most reliable positions of v that rate matching allows. A
 * parity-check bit is the sum of the earlier `bits` that lie a multiple of 5 positions before it.
 */
export function allocateSubChannels(
  bits: Sums,
  { length, excluded }: BitSelection,
  parityChecks = NO_PARITY_CHECKS,
): Sums {
  const count = bits.length + parityChecks.count;
  const order = nrConstruction().reliabilityOrder({
    length,
    nonFrozen: count,
    rate: count / length,
  });
  const nonFrozen = [...order].filter((position) => !excluded.has(position)).slice(-count);
  const parity = parityPositions(nonFrozen, parityChecks);
  const inputs: (readonly number[])[] = Array.from({ length }, () => []);
  const register: number[][] = Array.from({ length: REGISTER_LENGTH }, () => []);
  let next = 0;
  for (const position of nonFrozen.toSorted((a, b) => a - b)) {
    const cell = position % REGISTER_LENGTH;
    if (parity.has(position)) {
      inputs[position] = register[cell];
    } else {
      inputs[position] = bits[next++];
      if (parity.size > 0) register[cell] = add(register[cell], inputs[position]);
    }
  }
  return inputs;
}
