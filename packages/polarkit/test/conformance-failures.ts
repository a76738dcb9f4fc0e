import type { Check } from 'polarkit/conformance';

/** Runs checks, and gives the name and the message of each that fails. */
export function failuresOf(checks: readonly Check[]): string[] {
  if (checks.length === 0) throw new Error('There are no checks to run.');
  return checks.flatMap(({ name, run }) => {
    try {
      run();
      return [];
    } catch (error) {
      return [`${name}: ${error.message}`];
    }
  });
}
