export { awgnInformation } from './awgn-information.js';
export type * from './contracts/channel.js';
export type * from './contracts/code.js';
export type * from './contracts/decoder.js';
export type * from './contracts/graph.js';
export type * from './contracts/providers.js';
export type * from './contracts/simulation.js';
export { assembleDecoder } from './decoding/assemble-decoder.js';
export {
  allocateDecisions,
  messageReader,
  wordsPerFrame,
} from './decoding/decisions.js';
export { embeddedFileReader, recordFiles } from './embedded-files.js';
export { type ErrorKind, isPolarkitError, PolarkitError, requireInteger } from './error.js';
export { CERTAIN_LLR, LIMITS } from './limits.js';
export { formatSpec, parseSpec } from './spec.js';
export { WasmKernel } from './wasm-kernel.js';
