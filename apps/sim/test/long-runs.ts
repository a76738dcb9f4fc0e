import { existsSync, readFileSync } from 'node:fs';
import type { SimulationResult } from '@polarkit/core';
import { expect, onTestFinished, vi } from 'vitest';
import { type Outcome, type RunOptions, start } from './command.js';

/** Waits for a condition, for as long as a loaded machine may need. */
export function until<Value>(condition: () => Value | Promise<Value>) {
  return vi.waitUntil(condition, { timeout: 60_000, interval: 5 });
}

/** Starts a command that does not outlive its test. */
export function launch(args: string, options?: RunOptions) {
  const running = start(args, options);
  onTestFinished(() => void running.child.kill('SIGKILL'));
  const says = (pattern: RegExp) => until(() => pattern.test(running.output.stderr));
  return { ...running, says };
}

export function storedResult(path: string): SimulationResult | undefined {
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined;
}

/** The points that a successful `simulate --json` printed, less their times. */
export function countsOf({ code, stdout, stderr }: Outcome) {
  expect(code, stderr).toBe(0);
  const { points }: SimulationResult = JSON.parse(stdout);
  return points.map(({ seconds, decodeSeconds, totals, ...point }) => ({
    ...point,
    totals: { ...totals, wallSeconds: 0 },
  }));
}
