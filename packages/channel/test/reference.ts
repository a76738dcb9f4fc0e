import type { Channel } from '@polarkit/core';
import { polarCode } from '@polarkit/polar-construct';
import { expect } from 'vitest';
import { transmit } from '../src/index.js';

/** Q(x) by Craig's integral, (1/π)·∫ exp(−x² / (2·sin² θ)) dθ over a quarter turn. */
export function q(x: number) {
  const steps = 4000;
  let sum = 0;
  for (let i = 0.5; i < steps; i++) {
    sum += Math.exp((-x * x) / (2 * Math.sin((Math.PI * i) / (2 * steps)) ** 2));
  }
  return sum / (2 * steps);
}

/** A count of rare or common events lies within 4.5 standard deviations of its mean. */
export function expectCount(found: number, trials: number, probability: number) {
  const mean = trials * probability;
  expect(Math.abs(found - mean)).toBeLessThan(4.5 * Math.sqrt(mean * (1 - probability)));
}

/** Random bits through a channel: each LLR, signed so that positive is right. */
export function signedLlrs(channel: Channel, point: object, length = 128, frames = 3000) {
  const code = polarCode({ length, dimension: length });
  const { messages, llrs } = transmit(code, { ...point, channel, frames });
  for (let f = 0; f < frames; f++) {
    code.encode(messages.subarray(f * length, (f + 1) * length)).forEach((bit, i) => {
      if (bit) llrs[f * length + i] *= -1;
    });
  }
  return llrs;
}
