import type { Redis } from 'ioredis';
import { channelOf, PREFIX, RUNS_KEY } from './protocol.js';

const RUN_NAME = /^[0-9a-f-]{36}$/;

export async function deleteRun(redis: Redis, run: string): Promise<void> {
  let cursor = '0';
  do {
    const [next, keys] = await redis.scan(cursor, 'MATCH', `${PREFIX}:${run}:*`, 'COUNT', 10_000);
    if (keys.length > 0) await redis.unlink(keys);
    cursor = next;
  } while (cursor !== '0');
  await redis.hdel(RUNS_KEY, run);
}

/** The runs that want workers. It deletes those whose coordinator has gone. */
export async function openRuns(redis: Redis): Promise<string[]> {
  const states = await redis.hgetall(RUNS_KEY);
  const runs = Object.keys(states).filter((run) => RUN_NAME.test(run));
  if (runs.length === 0) return [];
  const listeners = await redis.pubsub('NUMSUB', ...runs.map(channelOf));
  const live = runs.filter((_, r) => Number(listeners[2 * r + 1]) > 0);
  for (const run of runs) if (!live.includes(run)) await deleteRun(redis, run);
  return live.filter((run) => states[run] === 'open');
}
