import {
  type Decoder,
  type GroupOf,
  LIMITS,
  type Permutation,
  PolarkitError,
  type ProviderContext,
  type Settings,
} from '@polarkit/core';
import { integerOption } from '@polarkit/core/plugin';
import { z } from 'zod';
import { parsePermutationSet } from '../permutation-set.js';

export const engine = z
  .enum(['simd', 'reference'])
  .default('simd')
  .describe('the 8-bit SIMD kernel, or float64 sum-product');

export const iterationCount = integerOption(1, LIMITS.iterations);
export const iterations = iterationCount.default(200).describe('the most iterations');
export const memberCount = integerOption(1, LIMITS.list).optional();

const realNumber = z.coerce.number({ error: 'expected a number' }).optional();
export const acceptance = {
  threshold: realNumber.describe('log-odds needed to accept; by default it grows with N − K'),
  bonus: realNumber.describe('log-odds for each time that a codeword is found again'),
};

interface MemberChoice {
  readonly group: string;
  readonly seed: number;
  readonly permutations?: string;
  readonly list?: number;
}

/** The options that say where a decoder's permutations come from. */
export function memberOptions(group: string): {
  group: z.ZodDefault<z.ZodString>;
  seed: z.ZodDefault<z.ZodCoercedNumber>;
  permutations: z.ZodOptional<z.ZodString>;
} {
  return {
    group: z.string().default(group).describe('the permutation group: lta, blta, ga, stage'),
    seed: integerOption(0, 2 ** 32 - 1)
      .default(1)
      .describe('the seed from which the permutations are drawn'),
    permutations: z.string().optional().describe('a file from "optimize", in place of a draw'),
  };
}

/** Builds a decoder from the group or the file that its options name, and records which. */
export function withMembers(
  { group, seed, permutations: file, list = 0 }: MemberChoice,
  { code, registry, readFile }: ProviderContext<'decoder'>,
  build: (members: { group: GroupOf; permutations: Permutation[] | undefined }) => Decoder,
): Decoder {
  const permutations = file ? parsePermutationSet(readFile(file), file, code) : undefined;
  if (permutations && list > permutations.length) {
    throw new PolarkitError(
      `list=${list}, but ${file} holds ${permutations.length} permutations. Leave list out, or lower it.`,
    );
  }
  const decoder = build({ group: registry.create('group', group, {}), permutations });
  const source: Settings = file ? { permutations: file } : { group, seed };
  return { ...decoder, settings: { ...decoder.settings, ...source } };
}
