import { transmit } from '@polarkit/channel';
import { crc } from '@polarkit/outer-codes';
import { polarCode } from '@polarkit/polar-construct';

export const paperCode = polarCode({ length: 128, dimension: 64, outer: crc(0x139) });
export const shortCode = polarCode({ length: 32, dimension: 10, outer: crc(0b1011) });

/** The LLRs of each of some noisy frames. */
export function noisyFrames(code, ebn0Db, frames) {
  const { llrs } = transmit(code, { ebn0Db, frames });
  return Array.from({ length: frames }, (_, f) =>
    llrs.slice(f * code.length, (f + 1) * code.length),
  );
}

/** The log of a codeword's probability on this channel output, times 2^(N − K). */
export function oddsOf(code, message, llrs) {
  const logProbability = Array.from(code.encode(message)).reduce(
    (sum, bit, i) => sum - Math.log(1 + Math.exp(bit ? llrs[i] : -llrs[i])),
    0,
  );
  return logProbability + (code.length - code.dimension) * Math.LN2;
}

/** Decodes `frames` frames, each LLR times `scale` if given, and counts. */
export function measure(decoder, { ebn0Db, frames, scale }) {
  const { code } = decoder;
  const { llrs, messages } = transmit(code, { ebn0Db, frames });
  const decoded = scale
    ? decoder.decodeBatch(llrs.map((llr) => scale * llr))
    : decoder.decodeBatch(llrs, { trueLlrs: true });
  const wrong = new Set();
  for (let i = 0; i < messages.length; i++) {
    if (messages[i] !== decoded.messages[i]) wrong.add(Math.floor(i / code.dimension));
  }
  const mean = (values) => values.reduce((sum, value) => sum + value, 0) / frames;
  return {
    errors: wrong.size,
    bler: wrong.size / frames,
    iterations: mean(decoded.iterations),
    cycles: mean(decoded.cycles),
  };
}
