import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

/** The built command. POLARKIT_COMMAND names another build of it. */
export const commandFile =
  process.env.POLARKIT_COMMAND ?? fileURLToPath(new URL('../dist/polarkit.js', import.meta.url));

if (!existsSync(commandFile)) throw new Error(`${commandFile} is missing. Run npm run build.`);

export interface RunOptions {
  cwd?: string;
  input?: string | Uint8Array;
  env?: Record<string, string>;
}

export interface Outcome {
  code: number | null;
  signal: NodeJS.Signals | null;
  stdout: string;
  stderr: string;
}

/** Starts the command, with stdin open. Arguments in one string are split at spaces. */
export function start(args: string | string[], { cwd, env }: RunOptions = {}) {
  const words = typeof args === 'string' ? args.split(' ').filter(Boolean) : args;
  const child = spawn(process.execPath, [commandFile, ...words], {
    cwd,
    env: { ...process.env, ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  child.stdin.on('error', () => undefined);
  const ended = new Promise<Outcome>((resolve) => {
    child.on('close', (code, signal) => resolve({ code, signal, ...output }));
  });
  return { child, output, ended };
}

/** Runs the command to its end. */
export function polarkit(args: string | string[], options: RunOptions = {}): Promise<Outcome> {
  const { child, ended } = start(args, options);
  child.stdin.end(options.input);
  return ended;
}

/** An empty folder that lasts as long as the test that asks for it. */
export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'polarkit-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
