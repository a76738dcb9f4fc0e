export { type AtomicFile, openAtomicFile, writeFileAtomically } from './node/atomic-file.js';
export { readInputFile } from './node/read-input-file.js';
