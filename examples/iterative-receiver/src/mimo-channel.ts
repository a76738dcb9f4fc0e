import type { Noise } from '@polarkit/core';

/**
 * What the receiver knows of the uses y = H·x + n of a 2×2 channel. A complex value is a pair: real
 * part, imaginary part. Each use has 4 numbers in `received`, and 8 in `gains`: H row by row.
 */
export interface Reception {
  readonly received: Float64Array;
  readonly gains: Float32Array;
  /** N0, the variance of the complex noise at each antenna. */
  readonly noiseVariance: number;
}

/** Sends the symbols two at a time, through fresh Rayleigh gains of mean energy 1 for each use. */
export function mimoChannel(symbols: Float64Array, noiseVariance: number, noise: Noise): Reception {
  const gains = noise.gaussian(2 * symbols.length).map((value) => value * Math.SQRT1_2);
  const deviation = Math.sqrt(noiseVariance / 2);
  const received = Float64Array.from(noise.gaussian(symbols.length), (value) => value * deviation);
  for (let y = 0; y < received.length; y += 2) {
    for (let antenna = 0; antenna < 2; antenna++) {
      const h = 2 * y + 2 * antenna;
      const x = y - (y % 4) + 2 * antenna;
      received[y] += gains[h] * symbols[x] - gains[h + 1] * symbols[x + 1];
      received[y + 1] += gains[h] * symbols[x + 1] + gains[h + 1] * symbols[x];
    }
  }
  return { received, gains, noiseVariance };
}
