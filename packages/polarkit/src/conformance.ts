export type { Check } from './conformance/check.js';
export { codeChecks } from './conformance/code-checks.js';
export { conformanceCodes } from './conformance/codes.js';
export { type DecoderCheckOptions, decoderChecks } from './conformance/decoder-checks.js';
export { groupChecks } from './conformance/group-checks.js';
