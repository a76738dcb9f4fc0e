import { seededRandom } from '@polarkit/channel';
import { LIMITS, PolarkitError, requireInteger, type SparseRows } from '@polarkit/core';

export interface EdgeGrowthOptions {
  /** The positions that the code protects. */
  readonly length: number;
  /** The rows of its parity-check matrix. */
  readonly checks: number;
  /** The checks on each position: 3 by default. */
  readonly weight?: number;
  /** Breaks ties: 1 by default. */
  readonly seed?: number;
}

export const MAX_COLUMN_WEIGHT = 16;

/** A Tanner graph, as the neighbours of each node. */
interface TannerGraph {
  readonly checksOf: readonly number[][];
  readonly bitsOf: readonly number[][];
}

/** The checks that `bit` cannot reach, or if there are none, those that it reaches last. */
function farthestChecks({ checksOf, bitsOf }: TannerGraph, bit: number): number[] {
  const reached = new Uint8Array(bitsOf.length);
  const visited = new Uint8Array(checksOf.length);
  let frontier = checksOf[bit];
  for (const check of frontier) reached[check] = 1;
  for (let left = bitsOf.length - frontier.length; left > 0; left -= frontier.length) {
    const next: number[] = [];
    for (let k = 0; k < frontier.length && next.length < left; k++) {
      for (const neighbour of bitsOf[frontier[k]]) {
        if (visited[neighbour]) continue;
        visited[neighbour] = 1;
        for (const check of checksOf[neighbour]) {
          if (!reached[check]) next.push(check);
          reached[check] = 1;
        }
      }
    }
    if (next.length === 0) return [...reached.keys()].filter((check) => !reached[check]);
    frontier = next;
  }
  return frontier;
}

/**
 * A parity-check matrix by progressive edge growth. Each new edge of a bit goes to a check that is
 * as far from it as any, which keeps cycles long, and among those to one of the lowest degree.
 */
export function growEdges(options: Required<EdgeGrowthOptions>): SparseRows {
  const { length, checks, weight, seed } = options;
  requireInteger("An LDPC code's length", length, 2, LIMITS.denseLength);
  requireInteger("An LDPC code's checks", checks, 1, length - 1);
  requireInteger("An LDPC code's weight", weight, 1, MAX_COLUMN_WEIGHT);
  if (weight > Math.max(checks - 1, 1)) {
    throw new PolarkitError(
      `With weight=${weight} and checks=${checks}, no two checks of an LDPC code could differ. ` +
        `Lower weight to ${Math.max(checks - 1, 1)}, or add checks.`,
    );
  }
  const random = seededRandom(seed);
  const checksOf: number[][] = Array.from({ length }, () => []);
  const bitsOf: number[][] = Array.from({ length: checks }, () => []);
  for (let bit = 0; bit < length; bit++) {
    for (let edge = 0; edge < weight; edge++) {
      const farthest = farthestChecks({ checksOf, bitsOf }, bit);
      const degree = Math.min(...farthest.map((check) => bitsOf[check].length));
      const lightest = farthest.filter((check) => bitsOf[check].length === degree);
      const check = lightest[random.below(lightest.length)];
      checksOf[bit].push(check);
      bitsOf[check].push(bit);
    }
  }
  return bitsOf.map((bits) => Uint32Array.from(bits));
}
