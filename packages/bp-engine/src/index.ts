export type { BpEngine, BpFailures, BpOutcome, BpTasks, Reception } from './engine.js';
export { referenceEngine } from './reference/reference-engine.js';
export { simdEngine } from './simd/simd-engine.js';
