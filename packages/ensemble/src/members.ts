import { seededRandom } from '@polarkit/channel';
import {
  type DecodingGraph,
  type GroupOf,
  LIMITS,
  type Permutation,
  PolarkitError,
  type PolarSubcode,
} from '@polarkit/core';
import { decodingGraph } from '@polarkit/graph-relax';
import { drawMembers, identityPermutation, requirePermutation } from '@polarkit/permutations';

/** The graphs of an ensemble, each built when first needed. */
export interface Members {
  /** Fewer than asked for, where the group or the given set is smaller. */
  readonly count: number;
  graph(member: number): DecodingGraph;
}

export interface MemberOptions {
  readonly count: number;
  readonly relax: boolean;
  /** With no group and no permutations, the one member is the unpermuted graph. */
  readonly group?: GroupOf;
  readonly seed: number;
  /** Leave out the identity, which is otherwise the first member. */
  readonly skipIdentity?: boolean;
  /** Taken in place of a draw. */
  readonly permutations?: readonly ArrayLike<number>[];
}

export function requirePermutable({ length }: PolarSubcode): void {
  if (length > LIMITS.denseLength) {
    throw new PolarkitError(
      `Permuted decoders take N up to ${LIMITS.denseLength}, but this code's graph has ${length} rows. Use r-ca-bp, ca-bp, ca-scl or sc.`,
    );
  }
}

function choosePermutations(code: PolarSubcode, options: MemberOptions): Permutation[] {
  const { count, group, seed, skipIdentity, permutations } = options;
  if (permutations) {
    requirePermutable(code);
    if (permutations.length === 0) throw new PolarkitError('The set of permutations is empty.');
    for (const permutation of permutations) requirePermutation(permutation, code.length);
    return permutations.slice(0, count).map((permutation) => Uint32Array.from(permutation));
  }
  if (!group) return [identityPermutation(code.length)];
  requirePermutable(code);
  const extra = skipIdentity ? 1 : 0;
  return drawMembers(group(code), code.length, count + extra, seededRandom(seed)).slice(-count);
}

export function chooseMembers(code: PolarSubcode, options: MemberOptions): Members {
  const permutations = choosePermutations(code, options);
  const graphs: DecodingGraph[] = [];
  return {
    count: permutations.length,
    graph(member: number): DecodingGraph {
      graphs[member] ??= decodingGraph(code, {
        permutation: permutations[member],
        relax: options.relax,
      });
      return graphs[member];
    },
  };
}
