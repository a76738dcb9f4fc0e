export { decodingGraph, type GraphOptions } from './decoding-graph.js';
export { type GraphSize, graphSize } from './graph-size.js';
