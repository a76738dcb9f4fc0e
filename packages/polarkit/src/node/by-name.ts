import type { Code, Decoder, SimulationResult } from '@polarkit/core';
import { readInputFile } from '@polarkit/formats/node';
import { buildCode, resolveConfig, runSimulation } from '@polarkit/monte-carlo';
import { type PluginOptions, registryWith } from '../builtin-plugins.js';
import type { CodeOptions, DecoderSpec, RunControls, SimulateOptions } from '../names.js';
import { loadRegistry } from './load-registry.js';

export interface ThreadOptions {
  /** All cores by default. */
  readonly threads?: number;
  /** Paths or package names, since each thread has to load its own copy. */
  readonly plugins?: readonly string[];
}

/** Builds a code, whose options may name files. */
export function createCode(options: CodeOptions & PluginOptions = {}): Code {
  return buildCode(options, registryWith(options, readInputFile));
}

/** Builds a decoder, whose options may name files. */
export function createDecoder(
  code: Code,
  decoder: DecoderSpec = 'pr-ca-bpl',
  options: PluginOptions = {},
): Decoder {
  return registryWith(options, readInputFile).create('decoder', decoder, { code });
}

/** Measures error rates and latency on worker threads. The counts do not depend on how many. */
export async function simulate(
  options: SimulateOptions & ThreadOptions & RunControls = {},
): Promise<SimulationResult> {
  const { threads, plugins, signal, onProgress, previous } = options;
  const registry = await loadRegistry(plugins);
  const config = resolveConfig(options, registry, readInputFile);
  const pool = threads === undefined ? 'threads' : `threads:count=${threads}`;
  const executor = await registry.create('executor', pool, {});
  try {
    return await runSimulation(config, { executor, signal, onProgress, previous });
  } finally {
    await executor.close();
  }
}
