import {
  type Code,
  type Decoder,
  PolarkitError,
  type Registry,
  type SimulationResult,
} from '@polarkit/core';
import { createRegistry, type Plugin } from '@polarkit/core/plugin';
import {
  buildCode,
  inlineExecutor,
  type RunOptions,
  resolveConfig,
  runSimulation,
} from '@polarkit/monte-carlo';
import { builtinPlugins } from './builtin-plugins.js';
import type { CodeOptions, DecoderSpec, SimulateOptions } from './names.js';

export interface PluginOptions {
  /** Plugins whose providers may be named beside the built-in ones. */
  readonly plugins?: readonly Plugin[];
}

/** How to watch, stop or continue a simulation. */
export type RunControls = Pick<RunOptions, 'signal' | 'onProgress' | 'previous'>;

function refuseFiles(path: string): never {
  throw new PolarkitError(`To read ${path}, import from 'polarkit/node' in place of 'polarkit'.`);
}

function registryWith({ plugins = [] }: PluginOptions): Registry {
  return createRegistry([...builtinPlugins, ...plugins]).withFiles(refuseFiles);
}

/** Builds a code. With no options, the paper's: (128,64), the 5G sequence, CRC-8. */
export function createCode(options: CodeOptions & PluginOptions = {}): Code {
  return buildCode(options, registryWith(options));
}

/** Builds a decoder for a code, as in `createDecoder(code, 'ca-scl:list=32')`. */
export function createDecoder(
  code: Code,
  decoder: DecoderSpec = 'pr-ca-bpl',
  options: PluginOptions = {},
): Decoder {
  return registryWith(options).create('decoder', decoder, { code });
}

/** Measures error rates and latency, on this thread. The one in `polarkit/node` uses all cores. */
export async function simulate(
  options: SimulateOptions & PluginOptions & RunControls = {},
): Promise<SimulationResult> {
  const { signal, onProgress, previous } = options;
  const registry = registryWith(options);
  const config = resolveConfig(options, registry, refuseFiles);
  const executor = inlineExecutor(registry);
  return runSimulation(config, { executor, signal, onProgress, previous });
}
