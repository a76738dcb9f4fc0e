export { bpDecoder, bplDecoder, cascadeDecoder, raceDecoder } from './decoders.js';
export type { BpOptions, CascadeOptions, EnsembleOptions, RaceOptions } from './options.js';
export { formatPermutationSet, parsePermutationSet } from './permutation-set.js';
export {
  type SearchOptions,
  type SearchResult,
  searchPermutations,
} from './search/search-permutations.js';
