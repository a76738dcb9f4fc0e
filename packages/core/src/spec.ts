import type { Settings } from './contracts/decoder.js';
import { PolarkitError } from './error.js';

export interface Spec {
  readonly name: string;
  readonly options: Readonly<Record<string, string>>;
}

/** A comma ends a value only where another `key=` follows, so a path may hold commas. */
const BEFORE_KEY = /,(?=\s*[\w-]+\s*=)/;

/** Reads `name` or `name:key=value,key=value`. */
export function parseSpec(text: string): Spec {
  const colon = text.indexOf(':');
  const name = (colon < 0 ? text : text.slice(0, colon)).trim();
  const options = new Map<string, string>();
  for (const pair of colon < 0 ? [] : text.slice(colon + 1).split(BEFORE_KEY)) {
    const equals = pair.indexOf('=');
    const key = pair.slice(0, Math.max(equals, 0)).trim();
    const value = pair.slice(equals + 1).trim();
    if (key === '' || value === '') {
      throw new PolarkitError(
        `"${text}": expected key=value, but found "${pair}". Write ${name}:key=value,key=value.`,
      );
    }
    if (options.has(key)) throw new PolarkitError(`"${text}" sets ${key} twice. Keep one.`);
    options.set(key, value);
  }
  return { name, options: Object.fromEntries(options) };
}

/** Writes what `parseSpec` reads. */
export function formatSpec(name: string, options: Settings): string {
  const pairs = Object.entries(options).map(([key, value]) => `${key}=${value}`);
  return pairs.length === 0 ? name : `${name}:${pairs.join(',')}`;
}
