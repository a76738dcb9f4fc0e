import { type Code, type Decoder, PolarkitError, type SimulationResult } from '@polarkit/core';
import { buildCode, inlineExecutor, resolveConfig, runSimulation } from '@polarkit/monte-carlo';
import { type PluginOptions, registryWith } from './builtin-plugins.js';
import type { CodeOptions, DecoderSpec, RunControls, SimulateOptions } from './names.js';

function refuseFiles(path: string): never {
  throw new PolarkitError(`To read ${path}, import from 'polarkit/node' in place of 'polarkit'.`);
}

/** Builds a code. With no options, the paper's: (128,64), the 5G sequence, CRC-8. */
export function createCode(options: CodeOptions & PluginOptions = {}): Code {
  return buildCode(options, registryWith(options, refuseFiles));
}

/** Builds a decoder for a code, as in `createDecoder(code, 'ca-scl:list=32')`. */
export function createDecoder(
  code: Code,
  decoder: DecoderSpec = 'pr-ca-bpl',
  options: PluginOptions = {},
): Decoder {
  return registryWith(options, refuseFiles).create('decoder', decoder, { code });
}

/** Measures error rates and latency, on this thread. The one in `polarkit/node` uses all cores. */
export async function simulate(
  options: SimulateOptions & PluginOptions & RunControls = {},
): Promise<SimulationResult> {
  const { signal, onProgress, previous } = options;
  const registry = registryWith(options, refuseFiles);
  const config = resolveConfig(options, registry, refuseFiles);
  const executor = inlineExecutor(registry);
  return runSimulation(config, { executor, signal, onProgress, previous });
}
