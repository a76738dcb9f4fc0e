export { type AtomicFile, openAtomicFile, writeFileAtomically } from './node/atomic-file.js';
export { openByteSource } from './node/byte-sources.js';
export { readInputFile } from './node/read-input-file.js';
