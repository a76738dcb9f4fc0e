import { existsSync } from 'node:fs';
import { type CodeSpec, PolarkitError, type SimulationResult } from '@polarkit/core';
import { formatResultJson } from '@polarkit/formats';
import { readInputFile } from '@polarkit/formats/node';
import {
  buildChain,
  requireResumable,
  resolveConfig,
  runSimulation,
  type SimulationOptions,
} from '@polarkit/monte-carlo';
import { checkpointWriter, readCheckpoint } from '@polarkit/monte-carlo/node';
import type { Command } from 'commander';
import { reportFailure } from '../failure.js';
import { codeSpec } from '../options/code-options.js';
import { applyStoredConfig } from '../options/config-option.js';
import { openRegistry } from '../options/plugin-option.js';
import { counted } from '../output/numbers.js';
import { noteResolved } from '../output/resolved.js';
import { note, print } from '../output/streams.js';
import { openErrorFile } from './error-file.js';
import { type ExecutorOptions, openExecutor } from './executor.js';
import { interruption } from './interruption.js';
import { showProgress } from './progress.js';
import {
  checkpointPath,
  type OutputOptions,
  requireOutputs,
  writeOutputs,
} from './result-files.js';
import { formatResultTable } from './result-table.js';
import { runFacts } from './run-facts.js';

type Passed = 'channel' | 'modulation' | 'errors' | 'maxFrames' | 'maxSeconds' | 'frames' | 'seed';

interface Options
  extends CodeSpec,
    ExecutorOptions,
    OutputOptions,
    Pick<SimulationOptions, Passed> {
  readonly decoder?: readonly string[];
  readonly ebn0?: readonly number[];
  readonly esn0?: readonly number[];
  readonly probability?: readonly number[];
  readonly json?: boolean;
  readonly resume?: boolean;
}

function simulationOptions(options: Options): SimulationOptions {
  const { channel, modulation, probability, seed, files } = options;
  const { errors, maxFrames, maxSeconds, frames } = options;
  return {
    ...codeSpec(options),
    ...{ channel, modulation, probability, errors, maxFrames, maxSeconds, frames, seed, files },
    decoders: options.decoder,
    ebn0Db: options.ebn0,
    esn0Db: options.esn0,
  };
}

/** With `--resume`: the result to continue, whose options then fill in those that were not given. */
function resume(command: Command): SimulationResult | undefined {
  const options = command.opts<Options>();
  if (!options.resume) return undefined;
  const path = checkpointPath(options);
  if (!path) throw new PolarkitError('--resume needs the file to continue. Add --out FILE.json.');
  if (!existsSync(path)) {
    note(`${path} does not exist yet, so the run starts from its beginning.`);
    return undefined;
  }
  const previous = readCheckpoint(path);
  applyStoredConfig(command, previous.config, path);
  return previous;
}

/** Writes the files first: whatever becomes of stdout, the result is then safe. */
async function report(result: SimulationResult, options: Options): Promise<void> {
  const failures = await writeOutputs(result, options);
  if (failures.map(reportFailure).length > 0) process.exitCode = 1;
  print(options.json ? formatResultJson(result) : formatResultTable(result));
}

function reportInterruption(checkpoint: string | undefined): void {
  process.exitCode = 1;
  note(
    checkpoint
      ? `Interrupted. To go on: polarkit simulate --out ${checkpoint} --resume`
      : 'Interrupted. With --out FILE.json, a run can be resumed.',
  );
}

/** Runs `polarkit simulate`. All that can be refused is refused before the first frame. */
export async function simulate(command: Command): Promise<void> {
  const previous = resume(command);
  const options = command.opts<Options>();
  const { saveErrors, redis, threads } = options;
  const registry = await openRegistry(options);
  const config = resolveConfig(simulationOptions(options), registry, readInputFile);
  if (previous) requireResumable(config, previous);
  await requireOutputs(options, Boolean(options.resume && previous));
  const chain = buildChain(config, registry);
  const where = redis ? 'the workers of Redis' : counted(threads, 'thread');
  noteResolved([...runFacts(config, chain), ['Runs on', where]]);

  const checkpoint = checkpointPath(options);
  const executor = await openExecutor(options);
  const signal = interruption();
  const display = await showProgress();
  let result: SimulationResult | undefined;
  try {
    result = await runSimulation(config, {
      executor,
      previous,
      signal,
      onProgress(progress) {
        result = progress.result;
        display.update(progress);
      },
      onCheckpoint: checkpoint ? checkpointWriter(checkpoint, { onFailure: note }) : undefined,
      onErrors: saveErrors
        ? await openErrorFile(saveErrors, { config, chain, previous })
        : undefined,
    });
  } catch (error) {
    // What was counted before a failure is still worth having.
    if (!result?.points.length) throw error;
    display.stop();
    process.exitCode = reportFailure(error);
  } finally {
    display.stop();
    await executor.close();
  }
  await report(result, options);
  if (signal.aborted) reportInterruption(checkpoint);
}
