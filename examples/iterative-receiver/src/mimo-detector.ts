import type { Modulation } from '@polarkit/core';
import type { Reception } from './mimo-channel.js';

/** From a-priori LLRs of the bits to extrinsic ones: what the channel and the other bits say. */
export type Detector = (priors: Float32Array) => Float32Array;

/** LLRs are bounded by this, so that a product of eight odds and a likelihood stays a float. */
const BOUND = 40;

/** For each use, p(y | x) for every pair of symbols x, relative to the likeliest. */
function likelihoods({ points }: Modulation, reception: Reception): Float64Array[] {
  const { received, gains, noiseVariance } = reception;
  const size = points.length / 2;
  return Array.from({ length: received.length / 4 }, (_, use) => {
    const distances = new Float64Array(size * size);
    for (let y = 4 * use; y < 4 * use + 4; y += 2) {
      const [a, b, c, d] = gains.subarray(2 * y, 2 * y + 4);
      for (let first = 0, label = 0; first < points.length; first += 2) {
        const real = received[y] - a * points[first] + b * points[first + 1];
        const imaginary = received[y + 1] - a * points[first + 1] - b * points[first];
        for (let second = 0; second < points.length; second += 2) {
          distances[label++] +=
            (real - c * points[second] + d * points[second + 1]) ** 2 +
            (imaginary - c * points[second + 1] - d * points[second]) ** 2;
        }
      }
    }
    const nearest = distances.reduce((least, distance) => Math.min(least, distance));
    return distances.map((distance) => Math.exp((nearest - distance) / noiseVariance));
  });
}

function bounded(llr: number): number {
  return Math.min(Math.max(llr, -BOUND), BOUND);
}

/** The exact a-posteriori detector: it sums over every pair of symbols that could have been sent. */
export function mimoDetector(modulation: Modulation, reception: Reception): Detector {
  const bits = 2 * modulation.bitsPerSymbol;
  const uses = likelihoods(modulation, reception);
  const weights = new Float64Array(1 << bits);
  return (priors) => {
    const extrinsic = new Float32Array(priors.length);
    uses.forEach((likelihood, use) => {
      // A use's last bit is the least significant of a label. Each bit doubles the labels weighed.
      const last = (use + 1) * bits - 1;
      weights[0] = 1;
      for (let k = 0; k < bits; k++) {
        const odds = Math.exp(-bounded(priors[last - k]));
        for (let label = 0; label < 1 << k; label++)
          weights[label + (1 << k)] = weights[label] * odds;
      }
      for (let label = 0; label < weights.length; label++) weights[label] *= likelihood[label];
      // The halves differ in the highest bit that is left. Adding them sums that bit out.
      for (let k = bits - 1; k >= 0; k--) {
        let [zero, one] = [0, 0];
        for (let label = 0; label < 1 << k; label++) {
          zero += weights[label];
          one += weights[label + (1 << k)];
          weights[label] += weights[label + (1 << k)];
        }
        extrinsic[last - k] = bounded(Math.log(zero / one) - bounded(priors[last - k]));
      }
    });
    return extrinsic;
  };
}
