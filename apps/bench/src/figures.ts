/** Three significant digits, with no exponent. */
export function figure(value: number): string {
  return value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
}

export function count(value: number): string {
  return value.toLocaleString('en-US');
}

/** The error rate of some runs taken together, with its error count. */
export function errorRate(...runs: readonly { frames: number; frameErrors: number }[]): string {
  const frames = runs.reduce((sum, run) => sum + run.frames, 0);
  const errors = runs.reduce((sum, run) => sum + run.frameErrors, 0);
  if (errors === 0) return `no errors in ${count(frames)} frames`;
  return `BLER ${(errors / frames).toExponential(1)}, ${count(errors)} error${errors > 1 ? 's' : ''}`;
}
