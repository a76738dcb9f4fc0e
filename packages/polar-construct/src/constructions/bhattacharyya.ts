import type { Construction } from '@polarkit/core';
import { type DesignOptions, evolvingConstruction, logSum } from './density-evolution.js';

/**
 * Ranks positions by Arıkan's bound on the Bhattacharyya parameter: Z = e^(−Es/N0) at the channel,
 * then Z₁ + Z₂ − Z₁Z₂ on the upper branch of an element and Z₁Z₂ on the lower.
 */
export function bhattacharyyaConstruction(options: DesignOptions = {}): Construction {
  const evolution = { ofChannel: (logEsn0: number): number => logEsn0, combine: logSum };
  return evolvingConstruction('Bhattacharyya bound', evolution, options);
}
