import type { Job, Registry } from '@polarkit/core';
import { resolveConfig, shardRunner } from '@polarkit/monte-carlo';
import { type Contender, CRC, EBN0_DB, type Sample } from './timing.js';

export interface OwnDecoder {
  /** As `--decoder` takes it. */
  readonly spec: string;
  readonly length: number;
}

/** The distance between the first frames of two rounds. */
const ROUND_FRAMES = 2 ** 30;

export function paperJob(registry: Registry, { spec, length }: OwnDecoder): Job {
  const code = { length, dimension: length / 2, outer: `crc:poly=${CRC}` };
  const config = resolveConfig({ ...code, decoders: [spec], ebn0Db: EBN0_DB }, registry);
  const { values, errors, maxFrames, bitsPerSymbol, ...job } = config;
  return job;
}

/** One of our decoders in the chain that `simulate` runs, on this thread. */
export function ownContender(registry: Registry, decoder: OwnDecoder): Contender {
  const job = paperJob(registry, decoder);
  const runShard = shardRunner(registry);
  return {
    side: 'polarkit',
    label: decoder.spec,
    length: decoder.length,
    async run(frames, round): Promise<Sample> {
      const shard = { decoder: 0, value: EBN0_DB, start: round * ROUND_FRAMES, frames };
      const [began, usage] = [performance.now(), process.cpuUsage()];
      const { frameErrors, work, decodeSeconds, seconds } = runShard(job, shard);
      const { user, system } = process.cpuUsage(usage);
      // The chain reads the clock: take out the time that other programs had the core.
      const share = Math.min(1, (user + system) / (1000 * (performance.now() - began)));
      return {
        frames,
        frameErrors,
        work,
        decodeSeconds: share * decodeSeconds,
        seconds: share * seconds,
      };
    },
  };
}
