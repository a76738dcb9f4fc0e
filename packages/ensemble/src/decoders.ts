import {
  assembleDecoder,
  type Code,
  type Decoder,
  LIMITS,
  PolarkitError,
  type PolarSubcode,
  requireInteger,
} from '@polarkit/core';
import { ltaGroup } from '@polarkit/permutations';
import { cascadeRule, chooseRule, raceRule } from './acceptance.js';
import { ensembleDecoder } from './ensemble.js';
import { chooseMembers, type Members } from './members.js';
import type { BpOptions, CascadeOptions, EnsembleOptions, RaceOptions } from './options.js';
import { cascadePolicy } from './policies/cascade.js';
import { listPolicy } from './policies/list.js';
import { racePolicy } from './policies/race.js';
import { redrawPolicy } from './policies/redraw.js';

function requireBudget(list: number, iterations: number): void {
  requireInteger('list', list, 1, LIMITS.list);
  requireInteger('iterations', iterations, 1, LIMITS.iterations);
}

function membersOf(block: PolarSubcode, count: number, options: EnsembleOptions): Members {
  const { group = ltaGroup, permutations, seed = 1, relax = true } = options;
  return chooseMembers(block, { count, group, permutations, seed, relax });
}

/** One BP decoder. By default the paper's R-CA-BP; with a group, its PR-CA-BP. */
export function bpDecoder(code: Code, options: BpOptions = {}): Decoder {
  const { iterations = 200, group, permutations, seed = 1, relax = true } = options;
  const { engine = 'simd', redraw = false } = options;
  requireBudget(1, iterations);
  if (redraw && (!group || permutations)) {
    throw new PolarkitError('redraw draws from a group: give one, and no set of permutations.');
  }
  return assembleDecoder(code, (block) => {
    const choice = { count: 1, group, permutations, seed, relax, skipIdentity: true };
    const members = chooseMembers(block, choice);
    const policy =
      redraw && group
        ? redrawPolicy(block, { group, relax, iterations, seed })
        : listPolicy(block.length, members, iterations);
    return ensembleDecoder(block, { members, policy, engine, settings: { iterations } });
  });
}

/** The paper's BP list. By default its best, PR-CA-BPL-8: relaxed graphs, LTA permutations. */
export function bplDecoder(code: Code, options: EnsembleOptions = {}): Decoder {
  const { list = options.permutations?.length ?? 8, iterations = 200, engine = 'simd' } = options;
  requireBudget(list, iterations);
  return assembleDecoder(code, (block) => {
    const members = membersOf(block, list, options);
    const policy = listPolicy(block.length, members, iterations);
    const settings = { list: members.count, iterations };
    return ensembleDecoder(block, { members, policy, engine, settings });
  });
}

/** A BP list for low latency: it stops at the first codeword that is likely enough. */
export function raceDecoder(code: Code, options: RaceOptions = {}): Decoder {
  const { list = 8, iterations = 200, round = 25, engine = 'simd' } = options;
  requireBudget(list, iterations);
  requireInteger('round', round, 1, LIMITS.iterations);
  return assembleDecoder(code, (block) => {
    const rounds = Math.min(Math.ceil(iterations / round), Math.floor(LIMITS.list / list));
    const members = membersOf(block, list * rounds, options);
    const rule = chooseRule(raceRule(block), options);
    const policy = racePolicy(block.length, members, { list, round, iterations, rule });
    const settings = { list, iterations, round, ...rule };
    return ensembleDecoder(block, { members, policy, engine, settings });
  });
}

/** BP members and OSD in turn, for a low error rate in little time. */
export function cascadeDecoder(code: Code, options: CascadeOptions = {}): Decoder {
  const { list = options.permutations?.length ?? 64, osd = 1, engine = 'simd' } = options;
  requireInteger('osd', osd, 0, 2);
  return assembleDecoder(code, (block) => {
    // An OSD run grows dearer than an iteration with N, so longer codes give BP more time first.
    const { iterations = Math.max(block.length / 32 + 1, 3) } = options;
    requireBudget(list, iterations);
    const members = membersOf(block, list, options);
    const rule = chooseRule(cascadeRule(block), options);
    const policy = cascadePolicy(block, members, { iterations, order: osd, engine, rule });
    const settings = { list: members.count, iterations, osd, ...rule };
    return ensembleDecoder(block, { members, policy, engine, settings });
  });
}
