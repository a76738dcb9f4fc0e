import { exec } from 'node:child_process';
import { promisify } from 'node:util';
import { PolarkitError } from '@polarkit/core';
import { z } from 'zod';
import { type Contender, CRC, EBN0_DB, type Sample } from './timing.js';

export interface PeerDecoder {
  readonly decoder: 'sc' | 'ca-scl' | 'adaptive-scl';
  readonly list: number;
  readonly length: number;
}

const NAMES = { sc: 'SC', 'ca-scl': 'CA-SCL', 'adaptive-scl': 'adaptive SCL' };

const answer = z
  .object({
    name: z.string().optional(),
    frames: z.int().positive(),
    frameErrors: z.int().nonnegative(),
    decodeSeconds: z.number().nonnegative(),
    seconds: z.number().nonnegative(),
  })
  .refine((sample) => sample.frameErrors <= sample.frames, 'frameErrors exceeds frames')
  .refine((sample) => sample.decodeSeconds <= sample.seconds, 'decodeSeconds exceeds seconds');

function parseAnswer(stdout: string, line: string): Sample {
  const last = stdout.trim().split('\n').at(-1) ?? '';
  const refusal = (fault: string): PolarkitError =>
    new PolarkitError(
      `The peer "${line}" answered "${last.slice(0, 200)}": ${fault}. Its last line must be JSON ` +
        'with frames, frameErrors, decodeSeconds and seconds.',
    );
  let json: unknown;
  try {
    json = JSON.parse(last);
  } catch {
    throw refusal('that is not JSON');
  }
  const parsed = answer.safeParse(json);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw refusal([...path, message].join(': '));
}

/** One decoder of an outside simulator. `command` is a shell line, to which arguments are added. */
export function peerContender(command: string, { decoder, list, length }: PeerDecoder): Contender {
  return {
    side: 'peer',
    label: decoder === 'sc' ? NAMES.sc : `${NAMES[decoder]}-${list}`,
    length,
    async run(frames, round): Promise<Sample> {
      const line =
        `${command} --decoder ${decoder} --list ${list} -N ${length} -K ${length / 2} ` +
        `--crc ${CRC} --ebn0 ${EBN0_DB} --frames ${frames} --seed ${round + 1}`;
      const { stdout } = await promisify(exec)(line).catch(({ code, signal, stderr }) => {
        throw new PolarkitError(
          `The peer "${line}" ended with ${signal ?? code}. Check --peer. ${stderr}`.trim(),
        );
      });
      return parseAnswer(stdout, line);
    },
  };
}
