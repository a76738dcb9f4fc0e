import { z } from 'zod';
import type { OptionDescription } from '../contracts/providers.js';
import { PolarkitError } from '../error.js';
import type { Provider } from './provider.js';

/** Checks the options that a user wrote against the provider's schema, and fills in defaults. */
export function parseOptions(
  { name, options: schema }: Provider,
  written: Readonly<Record<string, string>>,
): Record<string, unknown> {
  const known = Object.keys(schema?.shape ?? {});
  const unknown = Object.keys(written).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    const hint = known.length > 0 ? `Its options: ${known.join(', ')}.` : 'It takes no options.';
    throw new PolarkitError(`${name} has no option "${unknown}". ${hint}`);
  }
  if (!schema) return {};
  const parsed = schema.safeParse(written);
  if (parsed.success) return parsed.data;

  const { path, message } = parsed.error.issues[0];
  const reason = message.replace(/^Invalid \w+: /, '').replace(/\.$/, '');
  if (path.length === 0) throw new PolarkitError(`${name}: ${reason}.`);
  const key = String(path[0]);
  if (key in written) throw new PolarkitError(`${name}:${key}=${written[key]}: ${reason}.`);
  throw new PolarkitError(`${name} needs the option ${key}. Write ${name}:${key}=...`);
}

/** The options of a provider, as help shows them. */
export function describeOptions({ options: schema }: Provider): OptionDescription[] {
  if (!schema) return [];
  const { properties = {}, required = [] } = z.toJSONSchema(schema, {
    io: 'input',
    unrepresentable: 'any',
  });
  return Object.entries(properties).map(([name, property]) => {
    const { description = '', default: initial, enum: choices } = Object(property);
    return {
      name,
      summary: description,
      required: required.includes(name),
      ...(initial === undefined ? {} : { default: initial }),
      ...(choices === undefined ? {} : { choices: choices.map(String) }),
    };
  });
}
