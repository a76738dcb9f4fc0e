import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** @param {number} id */
function isRunning(id) {
  try {
    return process.kill(id, 0);
  } catch (error) {
    return Object(error).code === 'EPERM';
  }
}

/**
 * Does `work` while no other process does. Each claims its turn with a file named by its process
 * id, and steps back if it sees another's. The claim of a process that was killed does not count.
 * @param {string} folder
 * @param {() => Promise<void>} work
 * @returns {Promise<void>}
 */
export async function withLock(folder, work) {
  const claim = join(folder, String(process.pid));
  const release = () => rmSync(claim, { force: true });
  mkdirSync(folder, { recursive: true });
  process.on('exit', release);
  for (let attempt = 1; ; attempt++) {
    writeFileSync(claim, '');
    const others = readdirSync(folder).filter((name) => Number(name) !== process.pid);
    const holder = others.find((name) => isRunning(Number(name)));
    if (holder === undefined) {
      for (const name of others) rmSync(join(folder, name), { force: true });
      break;
    }
    release();
    if (attempt === 5) {
      console.error(`Waiting for another build. If there is none, remove ${join(folder, holder)}.`);
    }
    await sleep(100 + 200 * Math.random());
  }
  try {
    await work();
  } finally {
    release();
  }
}
