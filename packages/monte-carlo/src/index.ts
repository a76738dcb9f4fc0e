export { buildChain, buildCode, type Chain } from './chain.js';
export { blerInterval } from './interval.js';
export type { Progress } from './progress.js';
export { optionsOfConfig, resolveConfig, type SimulationOptions } from './resolve-config.js';
export { requireResumable } from './resume.js';
export { type ErrorFrames, type RunOptions, runSimulation } from './run-simulation.js';
export { inlineExecutor, shardRunner } from './shard-runner.js';
