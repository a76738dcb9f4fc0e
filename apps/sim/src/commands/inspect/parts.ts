import {
  type Bits,
  LIMITS,
  PolarkitError,
  type PolarSubcode,
  type SparseRows,
} from '@polarkit/core';
import { formatAlist, formatPositions } from '@polarkit/formats';
import type { BitMatrix } from '@polarkit/gf2';
import { graphSize } from '@polarkit/graph-relax';
import { factorGraphSvg } from '@polarkit/plot';
import {
  constraintMatrix,
  generatorMatrix,
  parityCheckMatrix,
  preTransformMatrix,
} from '@polarkit/polar-construct';
import { counted } from '../../output/numbers.js';
import { formatTable } from '../../output/table.js';
import type { Member, Subject } from './subject.js';

export const FORMATS = ['text', 'json', 'alist', 'svg'] as const;
export type Format = (typeof FORMATS)[number];

/** Something to look at, with a writer for each format that it has. */
export interface Part {
  readonly summary: string;
  /** Whether it depends on the decoder. */
  readonly showsGraphs: boolean;
  readonly writers: Partial<Record<Format, (subject: Subject) => string>>;
}

function positionsOf(mask: Bits, bit = 1): number[] {
  return [...mask.keys()].filter((position) => mask[position] === bit);
}

function json(value: object): string {
  return JSON.stringify(value, (_, item) =>
    ArrayBuffer.isView(item) ? [...(item as Bits)] : item,
  );
}

function constraintLines(frozen: Bits, checks: SparseRows): string[] {
  return [
    `frozen: ${positionsOf(frozen).join(' ') || 'none'}`,
    ...checks.map((check, i) => `check ${i}: ${check.join(' ')}`),
  ];
}

function sizeTable(members: readonly Member[]): string {
  const rows = members.map(({ index, graph }) => {
    const { elements, frozen, checks, edges } = graphSize(graph);
    return [index, elements, frozen, checks, edges].map(String);
  });
  return formatTable([['member', 'elements', 'frozen', 'checks', 'edges'], ...rows], 0);
}

function sizeText({ graph }: Member): string {
  const { elements, checks, edges } = graphSize(graph);
  return [counted(elements, 'element'), counted(checks, 'check'), counted(edges, 'edge')].join(
    ', ',
  );
}

function memberText(member: Member): string {
  const { permutation, frozen, checks } = member.graph;
  const heading = `member ${member.index}: ${sizeText(member)}`;
  const lines = [`permutation: ${permutation.join(' ')}`, ...constraintLines(frozen, checks)];
  return [heading, ...lines].join('\n  ');
}

function memberData({ index, graph }: Member): object {
  const { elements, edges } = graphSize(graph);
  return { member: index, elements, edges, ...graph, frozen: positionsOf(graph.frozen) };
}

/** What the construction froze. An outer code such as PAC then fills some of those positions. */
function designedFrozen({ profile, frozen }: PolarSubcode): Bits {
  return profile ?? frozen;
}

function frozenData(frozen: Bits): object {
  return { length: frozen.length, frozen: positionsOf(frozen), nonFrozen: positionsOf(frozen, 0) };
}

function onlyMember(subject: Subject): Member {
  const members = subject.members();
  if (members.length === 1) return members[0];
  throw new PolarkitError(
    `This decoder has ${members.length} members, and the format holds one. Add --member, from 0 to ${members.length - 1}.`,
  );
}

function drawing(subject: Subject): string {
  const { length, dimension } = subject.subcode;
  const member = onlyMember(subject);
  return factorGraphSvg(member.graph, { title: `(${length},${dimension}): ${sizeText(member)}` });
}

/** The graph's own V: a unit row for each frozen input, then its checks. */
function constraintsAlist(subject: Subject): string {
  const { frozen, checks } = onlyMember(subject).graph;
  const units = positionsOf(frozen).map((position) => Uint32Array.of(position));
  return formatAlist({ columns: frozen.length, rows: [...units, ...checks] });
}

function matrixPart(summary: string, build: (subcode: PolarSubcode) => BitMatrix): Part {
  const matrixOf = ({ subcode }: Subject): BitMatrix => {
    if (subcode.length <= LIMITS.denseLength) return build(subcode);
    throw new PolarkitError(
      `Matrices are written for N up to ${LIMITS.denseLength}, but this code has ${subcode.length}. \`inspect --json\` gives its frozen set and checks.`,
    );
  };
  const spaced = (row: string): string => [...row].join(' ');
  const writers: Part['writers'] = {
    text: (subject) => matrixOf(subject).toStrings().map(spaced).join('\n'),
    json: (subject) =>
      json({ columns: subject.subcode.length, rows: matrixOf(subject).toStrings() }),
    alist: (subject) =>
      formatAlist({ columns: subject.subcode.length, rows: matrixOf(subject).toSupports() }),
  };
  return { summary, showsGraphs: false, writers };
}

export const PARTS: Readonly<Record<string, Part>> = {
  summary: {
    summary: "the frozen set, the checks and the size of each member's graph",
    showsGraphs: true,
    writers: {
      text: ({ subcode, members }) =>
        [...constraintLines(subcode.frozen, subcode.checks), '', sizeTable(members())].join('\n'),
      json: ({ code: { length, dimension, description }, subcode, members }) =>
        json({
          ...{ length, dimension, description },
          subcode: { ...frozenData(subcode.frozen), checks: subcode.checks },
          members: members().map(memberData),
        }),
      svg: drawing,
    },
  },
  frozen: {
    summary: "the construction's frozen set, as --construction file:path=F reads it",
    showsGraphs: false,
    writers: {
      text: ({ subcode }) => formatPositions(designedFrozen(subcode)),
      json: ({ subcode }) => json(frozenData(designedFrozen(subcode))),
    },
  },
  V: matrixPart('the constraints on v', constraintMatrix),
  W: matrixPart('the pre-transform: v = u·W', preTransformMatrix),
  G: matrixPart('the generator matrix: c = u·G', generatorMatrix),
  H: matrixPart('the parity-check matrix', parityCheckMatrix),
  graph: {
    summary: "each member's permutation, frozen inputs and checks, or a drawing of one",
    showsGraphs: true,
    writers: {
      text: ({ members }) => members().map(memberText).join('\n\n'),
      json: ({ members }) => json({ members: members().map(memberData) }),
      alist: constraintsAlist,
      svg: drawing,
    },
  },
};
