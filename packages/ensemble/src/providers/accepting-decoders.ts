import { defineDecoder, integerOption, type Provider } from '@polarkit/core/plugin';
import { z } from 'zod';
import { cascadeDecoder, raceDecoder } from '../decoders.js';
import {
  acceptance,
  engine,
  iterationCount,
  iterations,
  memberCount,
  memberOptions,
  withMembers,
} from './options.js';

export const race: Provider = defineDecoder({
  name: 'bpl-race',
  summary: 'BP list that stops at the first likely codeword: the lowest latency',
  options: z.object({
    list: memberCount.describe('members side by side: 8'),
    iterations,
    round: iterationCount.default(25).describe('iterations before fresh members take over'),
    ...acceptance,
    ...memberOptions('lta'),
    engine,
  }),
  create: (options, context) =>
    withMembers(options, context, (members) =>
      raceDecoder(context.code, { ...options, ...members }),
    ),
});

export const cascade: Provider = defineDecoder({
  name: 'bpl-cascade',
  summary: 'BP members and OSD in turn: the lowest error rate on short codes',
  options: z.object({
    list: memberCount.describe('the most members: 64, or all of a permutations file'),
    iterations: iterationCount
      .optional()
      .describe('iterations a member; by default N/32 + 1, and at least 3'),
    osd: integerOption(0, 2).default(1).describe('the order of the OSD'),
    ...acceptance,
    ...memberOptions('lta'),
    engine,
  }),
  create: (options, context) =>
    withMembers(options, context, (members) =>
      cascadeDecoder(context.code, { ...options, ...members }),
    ),
});
