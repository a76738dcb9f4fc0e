import { CERTAIN_LLR, type Channel, type Transmission } from '@polarkit/core';
import { portableMath } from './kernel.js';

/** A 0 gets the LLR `struck` with the given probability, and else `spared`; a 1 their negatives. */
function strike(
  frames: Transmission,
  { probability, struck, spared }: { probability: number; struck: number; spared: number },
  llrs: Float32Array,
): void {
  const bits = frames.bits();
  const draws = frames.noise.uniform(frames.length);
  // Subtracting from 0 keeps an erasure from becoming −0, whose sign would give the bit away.
  const outcomes = Float32Array.of(spared, 0 - spared, struck, 0 - struck);
  for (let i = 0; i < bits.length; i++) {
    llrs[i] = outcomes[2 * Number(draws[i] < probability) + bits[i]];
  }
}

/** Flips each bit with the given probability. */
export function binarySymmetricChannel(): Channel {
  return {
    description: 'binary symmetric channel',
    measure: 'probability',
    bitsPerSymbol: 1,
    transmit(frames, probability, llrs): void {
      const odds = portableMath().log((1 - probability) / probability);
      const spared = Math.min(Math.max(odds, -CERTAIN_LLR), CERTAIN_LLR);
      strike(frames, { probability, struck: 0 - spared, spared }, llrs);
    },
  };
}

/** Erases each bit with the given probability. */
export function binaryErasureChannel(): Channel {
  return {
    description: 'binary erasure channel',
    measure: 'probability',
    bitsPerSymbol: 1,
    transmit(frames, probability, llrs): void {
      strike(frames, { probability, struck: 0, spared: CERTAIN_LLR }, llrs);
    },
  };
}
