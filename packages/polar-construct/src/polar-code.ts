import {
  type Code,
  type Construction,
  LIMITS,
  type OuterCode,
  requireInteger,
} from '@polarkit/core';
import { nrConstruction } from './constructions/nr.js';
import { polarizationWeightConstruction } from './constructions/polarization-weight.js';
import { polarSubcode } from './polar-subcode.js';

export interface PolarCodeOptions {
  readonly length: number;
  readonly dimension: number;
  readonly construction?: Construction;
  readonly outer?: OuterCode;
}

export const noOuterCode: OuterCode = {
  description: 'no outer code',
  redundancy: 0,
  preTransform({ length, positions }) {
    const inputs: number[][] = Array.from({ length }, () => []);
    positions.forEach((position, bit) => {
      inputs[position].push(bit);
    });
    return { inputs };
  },
};

export function polarCode(options: PolarCodeOptions): Code {
  const { length, dimension, outer = noOuterCode } = options;
  requireInteger('N', length, 2, LIMITS.length);
  requireInteger('K', dimension, 1, length - outer.redundancy);
  const construction =
    options.construction ?? (length > 1024 ? polarizationWeightConstruction() : nrConstruction());
  const nonFrozen = dimension + outer.redundancy;
  const order = construction.reliabilityOrder({ length, nonFrozen, rate: dimension / length });
  const byReliability = order.slice(length - nonFrozen);
  const layout = { length, dimension, byReliability, positions: byReliability.toSorted() };
  const description = `polar, ${construction.description}, ${outer.description}`;
  return polarSubcode({ ...outer.preTransform(layout), length, dimension, description });
}
