import { bitInterleaver, modulate, seededNoise, seededRandom } from '@polarkit/channel';
import { type Modulation, PolarkitError } from '@polarkit/core';
import type { Decoder } from 'polarkit';
import { mimoChannel } from './mimo-channel.js';
import { mimoDetector } from './mimo-detector.js';
import { type ReceiverOptions, receive } from './receiver.js';

export interface Link extends ReceiverOptions {
  readonly decoder: Decoder;
  readonly modulation: Modulation;
  /** Eb is the energy sent for a payload bit. Each of the two antennas receives that much. */
  readonly ebn0Db: number;
  readonly seed: number;
}

/** Sends the frames from `start` on, and counts the wrong ones after each pass. */
export function countErrors(link: Link, start: number, count: number): number[] {
  const { decoder, modulation, ebn0Db, seed } = link;
  const { code } = decoder;
  const bitsPerUse = 2 * modulation.bitsPerSymbol;
  if (code.length % bitsPerUse !== 0) {
    throw new PolarkitError(
      `N is ${code.length}. Choose a multiple of ${bitsPerUse}, the bits a use.`,
    );
  }
  const esn0 = (10 ** (ebn0Db / 10) * modulation.bitsPerSymbol * code.dimension) / code.length;
  const order = bitInterleaver(code.length);
  const frames = Array.from({ length: count }, (_, f) => {
    const random = seededRandom(seed, start + f);
    const message = new Uint8Array(code.dimension).map(() => random.uint32() & 1);
    const codeword = code.encode(message);
    const symbols = modulate(
      modulation,
      order.map((position) => codeword[position]),
    );
    const reception = mimoChannel(symbols, 1 / esn0, seededNoise(seed, start + f));
    return { message, detector: mimoDetector(modulation, reception) };
  });
  const detectors = frames.map(({ detector }) => detector);
  return receive(detectors, decoder, link).map(
    (decided) =>
      frames.filter(({ message }, f) => message.some((bit, k) => bit !== decided[f][k])).length,
  );
}
