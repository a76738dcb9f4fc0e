import { type Bits, type Code, requireInteger } from '@polarkit/core';
import { crc } from '@polarkit/outer-codes';
import { polarSubcode, polarTransform, rateMatchedCode } from '@polarkit/polar-construct';
import { attachCrc } from './attach-crc.js';
import { inputInterleaver } from './interleavers.js';
import { describeSelection, selectBits } from './rate-matching.js';
import { MAX_SENT, requireSize } from './require-size.js';
import { allocateSubChannels, type Sums } from './sub-channels.js';

export interface NrDownlinkOptions {
  /** The transmitted bits: E of TS 38.212. */
  readonly length: number;
  /** The payload bits: A of TS 38.212. */
  readonly dimension: number;
  /** The 16-bit identifier that masks the CRC: 0 by default. */
  readonly rnti?: number;
}

const CRC_BITS = 24;
const RNTI_BITS = 16;
const BROADCAST = { length: 864, dimension: 32 };

/** Clause 7.3.2: what the 24 leading ones and the RNTI add to the payload and its CRC. */
function crcMask(dimension: number, rnti: number): Bits {
  const withOnes = attachCrc(crc('crc24c'), CRC_BITS + dimension).slice(CRC_BITS);
  const mask = Uint8Array.from(withOnes, (sum) => sum.filter((bit) => bit < CRC_BITS).length & 1);
  for (let k = 0; k < RNTI_BITS; k++) mask[mask.length - 1 - k] ^= (rnti >>> k) & 1;
  return mask;
}

/** Clauses 7.1.3 to 7.1.5 and 7.3.2 to 7.3.4. `mask` is added to the payload and its CRC. */
function downlinkChain(name: string, { length, dimension }: NrDownlinkOptions, mask?: Bits): Code {
  const outer = crc('crc24c');
  const carried = dimension + CRC_BITS;
  const selection = selectBits({ carried, sent: length, longest: 512 });
  const pattern = inputInterleaver(carried);
  const place = (bits: Sums): Sums =>
    allocateSubChannels(
      pattern.map((source) => bits[source]),
      selection,
    );

  const description = `${name}, distributed ${outer.description}, ${describeSelection(selection)}`;
  const inputs = place(attachCrc(outer, dimension));
  const block = polarSubcode({ length: selection.length, dimension, inputs, description });
  const sources = Int32Array.from(selection.sources);
  const shortened = Uint32Array.from(selection.shortened);
  if (!mask)
    return rateMatchedCode({ blocks: [block], rateMatching: { sources, shortened }, description });

  // The chain is linear, so the mask passes through it as the message of a single 1.
  const maskInputs = place(Array.from(mask, (bit) => (bit ? [0] : [])));
  const maskWord = polarTransform(maskInputs.map((sum) => sum.length));
  const offset = Uint8Array.from(sources, (position) => maskWord[position]);
  return rateMatchedCode({
    blocks: [block],
    rateMatching: { sources, shortened, offset },
    description,
  });
}

/**
 * The polar code of downlink control information (TS 38.212, clauses 7.3.2 to 7.3.4), from the
 * payload to the bits that enter scrambling.
 */
export function nrDownlink({ length, dimension, rnti = 0 }: NrDownlinkOptions): Code {
  requireSize(dimension, {
    channel: '5G downlink',
    counted: 'payload bits (K)',
    least: 12,
    most: 140,
    clause: 'clauses 5.3.1.1 and 7.3.1',
  });
  requireSize(length, {
    channel: `5G downlink with K = ${dimension}`,
    counted: 'transmitted bits (N)',
    least: dimension + CRC_BITS,
    most: MAX_SENT,
    clause: 'clauses 5.3.1 and 5.4.1',
  });
  requireInteger('The RNTI (TS 38.212, clause 7.3.2)', rnti, 0, 2 ** RNTI_BITS - 1);
  const name = `5G NR downlink, RNTI ${rnti}`;
  return downlinkChain(name, { length, dimension }, crcMask(dimension, rnti));
}

/**
 * The (864,32) polar code of the broadcast channel (TS 38.212, clauses 7.1.3 to 7.1.5). Its message
 * is the payload as it enters the CRC, after payload interleaving and scrambling.
 */
export function nrBroadcast(): Code {
  return downlinkChain('5G NR broadcast', BROADCAST);
}
