import type { Construction } from '@polarkit/core';
import { popcount } from '@polarkit/gf2';
import { adaptToPuncturing } from './adapt-to-puncturing.js';
import { orderByScore } from './order-by-score.js';
import { polarizationWeight } from './polarization-weight.js';

/**
 * Ranks positions by the weight of their row of F^⊗n, and rows of equal weight by polarization
 * weight. So a dimension between two Reed-Muller codes takes the most reliable of the next rows.
 */
export function reedMullerConstruction(): Construction {
  return {
    description: 'Reed-Muller profile',
    reliabilityOrder(request): Uint32Array {
      const { length } = request;
      const tier = polarizationWeight(length - 1) + 1;
      const score = (position: number): number =>
        popcount(position) * tier + polarizationWeight(position);
      const scores = Float64Array.from({ length }, (_, position) => score(position));
      return adaptToPuncturing(orderByScore(scores), request);
    },
  };
}
