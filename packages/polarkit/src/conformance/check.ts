import { isPolarkitError } from '@polarkit/core';

/** One named fact. Hand it to any test runner, as in `test(check.name, check.run)`. */
export interface Check {
  readonly name: string;
  /** Throws an error that says what was found, unless the fact holds. */
  readonly run: () => void;
}

/** Facts about one subject, by name. */
export type Facts<Subject> = Readonly<Record<string, (subject: Subject) => void>>;

/** The checks of `facts`. The subject is made when the first of them runs. */
export function checksOf<Subject>(facts: Facts<Subject>, make: () => Subject): Check[] {
  let subject: Subject | undefined;
  return Object.entries(facts).map(([name, fact]) => ({
    name,
    run(): void {
      subject ??= make();
      fact(subject);
    },
  }));
}

export function ensure(holds: unknown, failure: string): asserts holds {
  if (!holds) throw new Error(failure);
}

/** NaN equals NaN here, and 0 equals −0. */
export function firstDifference(a: ArrayLike<number>, b: ArrayLike<number>): number | undefined {
  for (let i = 0; i < Math.max(a.length, b.length); i++) {
    if (a[i] !== b[i] && !Object.is(a[i], b[i])) return i;
  }
  return undefined;
}

export function ensureEqual(
  what: string,
  found: ArrayLike<number>,
  expected: ArrayLike<number>,
): void {
  const i = firstDifference(found, expected);
  if (i === undefined) return;
  throw new Error(`${what}: entry ${i} is ${found[i]}, but should be ${expected[i]}.`);
}

export function ensureRefused(what: string, action: () => unknown): void {
  try {
    action();
  } catch (cause) {
    if (isPolarkitError(cause)) return;
    throw new Error(`${what} should be refused with a PolarkitError, but gave ${cause}`, { cause });
  }
  throw new Error(`${what} should be refused with a PolarkitError, but was taken.`);
}
