import {
  type EmbeddedFiles,
  embeddedFileReader,
  type FileReader,
  type Registry,
} from '@polarkit/core';
import { readInputFile } from '@polarkit/formats/node';
import type { Command } from 'commander';
import { note } from '../output/streams.js';
import { repeatable } from './values.js';

export interface PluginOptions {
  readonly plugin?: readonly string[];
  /** Where the options came from a result: the files that it carries, and its plugins' names. */
  readonly files?: EmbeddedFiles;
  readonly storedPlugins?: readonly string[];
}

export function addPluginOption(command: Command): Command {
  return command.option(
    '--plugin <module>',
    'load a plugin, by path or package name; repeatable',
    repeatable,
  );
}

/** Reads the files that options name: a result's own copies first, and then the disk. */
export function fileReader({ files = {} }: PluginOptions): FileReader {
  const embedded = embeddedFileReader(files);
  return (path) => (Object.hasOwn(files, path) ? embedded(path) : readInputFile(path));
}

/** The built-in providers and those of every `--plugin`, able to read the user's files. */
export async function openRegistry(options: PluginOptions): Promise<Registry> {
  // Loaded on use, so that help and usage errors come at once.
  const { loadRegistry } = await import('polarkit/node');
  const registry = await loadRegistry(options.plugin);
  for (const name of options.storedPlugins ?? []) {
    if (registry.plugins.includes(name)) continue;
    note(`The result was made with the plugin ${name}, which is not loaded. Add --plugin.`);
  }
  return registry.withFiles(fileReader(options));
}
