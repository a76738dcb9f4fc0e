import type { Construction } from '@polarkit/core';
import { adaptToPuncturing } from './adapt-to-puncturing.js';
import { orderByScore } from './order-by-score.js';

/** The sum of 2^(j/4) over the set bits j of a position. */
export function polarizationWeight(position: number): number {
  let weight = 0;
  for (let j = 0; position >>> j !== 0; j++) if ((position >>> j) & 1) weight += 2 ** (j / 4);
  return weight;
}

/** Ranks positions by polarization weight (the β-expansion), which needs no design point. */
export function polarizationWeightConstruction(): Construction {
  return {
    description: 'polarization weight',
    reliabilityOrder(request): Uint32Array {
      const weights = Float64Array.from({ length: request.length }, (_, i) =>
        polarizationWeight(i),
      );
      return adaptToPuncturing(orderByScore(weights), request);
    },
  };
}
