import type { DecodingGraph } from '@polarkit/core';

export interface GraphSize {
  /** Processing elements: (N/2)·log₂ N without relaxation. */
  readonly elements: number;
  /** Outer checks. */
  readonly checks: number;
  /** Edges from the outer checks to the graph's inputs. */
  readonly edges: number;
  /** Hard frozen inputs. */
  readonly frozen: number;
}

/** Counts the parts of a graph. */
export function graphSize({ wiring, frozen, checks }: DecodingGraph): GraphSize {
  const stages = 31 - Math.clz32(wiring.length);
  return {
    elements: wiring.reduce((sum, first) => sum + stages - first, 0) / 2,
    checks: checks.length,
    edges: checks.reduce((sum, check) => sum + check.length, 0),
    frozen: frozen.reduce((sum, bit) => sum + bit, 0),
  };
}
