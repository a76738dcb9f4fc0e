import type { FileReader } from './contracts/providers.js';
import type { EmbeddedFiles } from './contracts/simulation.js';
import { PolarkitError } from './error.js';

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

/** A reader that serves a job's own files and nothing else. */
export function embeddedFileReader(files: EmbeddedFiles): FileReader {
  return (path) => {
    if (!Object.hasOwn(files, path)) {
      throw new PolarkitError(`The job names the file ${path}, but does not carry its contents.`);
    }
    return fromBase64(files[path]);
  };
}

/** Wraps a reader, and keeps in `files` all that it reads, for a job to carry. */
export function recordFiles(source: FileReader): { readFile: FileReader; files: EmbeddedFiles } {
  const files: Record<string, string> = {};
  const readFile: FileReader = (path) => {
    if (!Object.hasOwn(files, path)) files[path] = toBase64(source(path));
    return fromBase64(files[path]);
  };
  return { readFile, files };
}
