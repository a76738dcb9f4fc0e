import { Command } from 'commander';
import { vi } from 'vitest';

/** Runs one command without the cost of a process. It gives its stdout, or throws its error. */
export async function inProcess(register: (program: Command) => void, args: string, cwd = '.') {
  const program = new Command().exitOverride();
  register(program);
  const [stdout, stderr] = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockReturnValue(true),
  );
  const before = process.cwd();
  process.chdir(cwd);
  try {
    await program.parseAsync(args.split(' '), { from: 'user' });
    return stdout.mock.calls.map(([text]) => text).join('');
  } finally {
    process.chdir(before);
    for (const spy of [stdout, stderr]) spy.mockRestore();
  }
}
