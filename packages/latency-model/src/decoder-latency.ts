// The hardware is fully parallel: operations that do not depend on each other run at once, and a
// stage update takes one clock cycle. `length` is N = 2^n, the length of the factor graph.
import { treeDepth } from './tree-depth.js';

/** One BP decoder: an iteration is n stages each way, and two cycles for the outer checks. */
export function bpLatency(length: number, iterations: number): number {
  return (2 * treeDepth(length) + 2) * iterations;
}

/** A BP list: its slowest member, and a cycle to select a candidate. */
export function listLatency(length: number, slowestIterations: number): number {
  return bpLatency(length, slowestIterations) + 1;
}

/**
 * A race that ends after `iterations`. The acceptance rule for one iteration runs beside the next
 * iteration, so only the last decision adds its cycle.
 */
export function raceLatency(length: number, iterations: number): number {
  return listLatency(length, iterations);
}

/** SCL: 2N − 1 stage updates, a cycle of sorting for each of K bits, and one to select. */
export function sclLatency(length: number, dimension: number): number {
  return 2 * length + dimension;
}
