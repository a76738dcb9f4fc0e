import type { Random } from '@polarkit/core';

/** Distinct genes, ascending. */
export type Genome = readonly number[];

export interface Evolution {
  /** A genome has `size` of the genes 0 to `genes` − 1. */
  readonly size: number;
  readonly genes: number;
  readonly generations: number;
  /** Lower is fitter. */
  cost(genome: Genome): number;
}

const POPULATION = 64;
const SURVIVORS = 16;

/** Adds random genes from `draw` until the genome is full. */
function complete(start: Iterable<number>, size: number, draw: () => number): Genome {
  const genes = new Set(start);
  while (genes.size < size) genes.add(draw());
  return [...genes].sort((a, b) => a - b);
}

export function randomGenome(size: number, genes: number, random: Random): Genome {
  return complete([], size, () => random.below(genes));
}

/** A child takes its genes from either parent, but for one, which is drawn anew. */
function breed(parents: readonly Genome[], { size, genes }: Evolution, random: Random): Genome {
  const pair = [0, 1].flatMap(() => parents[random.below(parents.length)]);
  const inherited = complete([], size - 1, () => pair[random.below(pair.length)]);
  return complete(inherited, size, () => random.below(genes));
}

/** The fittest genome found. In each generation the fittest quarter survives and breeds. */
export function evolve(evolution: Evolution, random: Random): Genome {
  const { size, genes, generations, cost } = evolution;
  const costs = new Map<string, number>();
  const fittest = (population: Genome[]): Genome[] => {
    const distinct = new Map(population.map((genome) => [genome.join(), genome]));
    for (const [key, genome] of distinct) if (!costs.has(key)) costs.set(key, cost(genome));
    const ranked = [...distinct].sort(([a], [b]) => Number(costs.get(a)) - Number(costs.get(b)));
    return ranked.slice(0, SURVIVORS).map(([, genome]) => genome);
  };
  let parents = fittest(
    Array.from({ length: POPULATION }, () => randomGenome(size, genes, random)),
  );
  for (let generation = 0; generation < generations; generation++) {
    const current = parents;
    const children = Array.from({ length: POPULATION - SURVIVORS }, () =>
      breed(current, evolution, random),
    );
    parents = fittest([...current, ...children]);
  }
  return parents[0];
}
