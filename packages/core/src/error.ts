const MARK = Symbol.for('polarkit.error');

/** Bad usage or bad input, which the user can mend; or a failure of the surroundings. */
export type ErrorKind = 'input' | 'environment';

/** An error whose message is complete for a user: it names the cause and what to do. */
export class PolarkitError extends Error {
  override readonly name = 'PolarkitError';
  readonly kind: ErrorKind;

  constructor(message: string, options: { kind?: ErrorKind; cause?: unknown } = {}) {
    super(message, options.cause === undefined ? undefined : { cause: options.cause });
    this.kind = options.kind ?? 'input';
    Object.defineProperty(this, MARK, { value: true });
  }
}

/** Use this, not `instanceof`: a plugin may bring its own copy of the class. */
export function isPolarkitError(value: unknown): value is PolarkitError {
  return typeof value === 'object' && value !== null && MARK in value;
}

/** Refuses a `value` that is not a whole number from `least` to `most`. */
export function requireInteger(name: string, value: number, least: number, most: number): void {
  if (!Number.isInteger(value) || value < least || value > most) {
    throw new PolarkitError(
      `${name} must be a whole number from ${least} to ${most}, but is ${value}.`,
    );
  }
}
