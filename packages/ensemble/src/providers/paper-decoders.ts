import { defineDecoder, type Provider } from '@polarkit/core/plugin';
import { z } from 'zod';
import { bpDecoder, bplDecoder } from '../decoders.js';
import { engine, iterations, memberCount, memberOptions, withMembers } from './options.js';

function single(name: string, summary: string, relax: boolean): Provider {
  return defineDecoder({
    name,
    summary,
    options: z.object({ iterations, engine }),
    create: (options, { code }) => bpDecoder(code, { ...options, relax }),
  });
}

function permuted(name: string, summary: string, relax: boolean): Provider {
  const redraw = z.stringbool().prefault('false').describe('a fresh permutation for every frame');
  return defineDecoder({
    name,
    summary,
    options: z.object({ iterations, ...memberOptions('lta'), redraw, engine }),
    create: (options, context) =>
      withMembers(options, context, (members) => {
        const decoder = bpDecoder(context.code, { ...options, ...members, relax });
        return { ...decoder, settings: { ...decoder.settings, redraw: options.redraw } };
      }),
  });
}

function list(name: string, summary: string, relax: boolean, group: string): Provider {
  const members = memberCount.describe('members: 8, or all of a permutations file');
  return defineDecoder({
    name,
    summary,
    options: z.object({ list: members, iterations, ...memberOptions(group), engine }),
    create: (options, context) =>
      withMembers(options, context, (chosen) =>
        bplDecoder(context.code, { ...options, ...chosen, relax }),
      ),
  });
}

/** The eight decoders of the paper: P for affine permutations, R for relaxed, L for a list. */
export const paperDecoders: Provider[] = [
  single('ca-bp', 'BP on the polar graph and the outer checks', false),
  permuted('p-ca-bp', 'BP on one permuted graph', false),
  single('r-ca-bp', 'BP on the relaxed graph', true),
  permuted('pr-ca-bp', 'BP on one permuted, relaxed graph', true),
  list('ca-bpl', 'BP list on stage-shuffled graphs', false, 'stage'),
  list('r-ca-bpl', 'BP list on stage-shuffled, relaxed graphs', true, 'stage'),
  list('p-ca-bpl', 'BP list on LTA-permuted graphs', false, 'lta'),
  list('pr-ca-bpl', "BP list on LTA-permuted, relaxed graphs: the paper's best", true, 'lta'),
];
