// Loaded into the command with --import: on exit, it writes the peak resident bytes to descriptor 3.
import { existsSync, readFileSync, writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

const STATUS = '/proc/self/status';

/** On Linux, `maxRSS` starts from the parent's, so it would count the benchmark's own memory. */
function peakKibibytes(): number {
  const line = existsSync(STATUS) && /^VmHWM:\s*(\d+)/m.exec(readFileSync(STATUS, 'utf8'));
  return line ? Number(line[1]) : process.resourceUsage().maxRSS;
}

if (isMainThread) process.on('exit', () => writeSync(3, String(1024 * peakKibibytes())));
