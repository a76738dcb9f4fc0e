export { normalApproximation, transmit } from '@polarkit/channel';
export {
  type Bits,
  type Code,
  type DecodedBatch,
  type DecodedFrame,
  type DecodeOptions,
  type Decoder,
  isPolarkitError,
  type PolarSubcode,
  type ResultPoint,
  type SimulationResult,
} from '@polarkit/core';
export { builtinPlugins } from './builtin-plugins.js';
export {
  createCode,
  createDecoder,
  type PluginOptions,
  type RunControls,
  simulate,
} from './by-name.js';
export type { CodeOptions, DecoderSpec, SimulateOptions } from './names.js';
