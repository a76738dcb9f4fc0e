import { CERTAIN_LLR, type Modulation, PolarkitError } from '@polarkit/core';
import { portableMath } from './kernel.js';
import { requireConstellation } from './modulations.js';

/** What a receiver knows of y = h·x + n. Complex values are pairs: real part, imaginary part. */
export interface DemapOptions {
  /** N0, the variance of the complex noise n. It is 1 / (Es/N0). */
  readonly noiseVariance: number;
  /** The complex gain h of each symbol; 1 where absent. */
  readonly gains?: ArrayLike<number>;
  /** A-priori LLRs of the bits, such as a decoder's extrinsic ones. */
  readonly priors?: ArrayLike<number>;
}

/** Gives exact extrinsic LLRs, within ±1000: each bit's own prior is left out of its LLR. */
export type Demapper = (
  received: ArrayLike<number>,
  options: DemapOptions,
  llrs?: Float32Array,
) => Float32Array;

/** Some of a symbol's bits, and the share of the point that they alone set, for each label. */
interface Component {
  readonly places: readonly number[];
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

/** A square QAM is two real constellations, which are much quicker to demap apart. */
function components({ bitsPerSymbol, points }: Modulation): Component[] {
  const all = Array.from({ length: bitsPerSymbol }, (_, k) => k);
  const maskOf = (k: number): number => 1 << (bitsPerSymbol - 1 - k);
  const parts = (places: number[], part: number): Float64Array =>
    Float64Array.from({ length: 1 << places.length }, (_, own) => {
      const isSet = (_: number, j: number): number => (own >>> (places.length - 1 - j)) & 1;
      return points[2 * places.filter(isSet).reduce((label, k) => label | maskOf(k), 0) + part];
    });
  const [reals, imaginaries] = [0, 1].map((part) =>
    all.filter((k) => points.some((x, i) => i % 2 === part && x !== points[i ^ (2 * maskOf(k))])),
  );
  if (
    reals.some((k) => imaginaries.includes(k)) ||
    reals.length + imaginaries.length < all.length
  ) {
    return [{ places: all, real: parts(all, 0), imaginary: parts(all, 1) }];
  }
  const zeros = (places: number[]): Float64Array => new Float64Array(1 << places.length);
  return [
    { places: reals, real: parts(reals, 0), imaginary: zeros(reals) },
    { places: imaginaries, real: zeros(imaginaries), imaginary: parts(imaginaries, 1) },
  ].filter(({ places }) => places.length > 0);
}

function bounded(llr: number): number {
  return Math.min(Math.max(llr, -CERTAIN_LLR), CERTAIN_LLR);
}

/** Writes ln P(0)/P(1) for each bit of a label, from the labels' log-probabilities. */
function marginaliser(bits: number): (metrics: Float64Array, llrs: Float64Array) => void {
  const { exp, log } = portableMath();
  const size = 1 << bits;
  const weights = new Float64Array(size);

  function logSum(metrics: Float64Array, mask: number, side: number): number {
    let top = Number.NEGATIVE_INFINITY;
    let sum = 0;
    for (let j = 0; j < size; j++) if ((j & mask) === side) top = Math.max(top, metrics[j]);
    for (let j = 0; j < size; j++) if ((j & mask) === side) sum += exp(metrics[j] - top);
    return top + log(sum);
  }

  return (metrics, llrs) => {
    if (bits === 1) {
      llrs[0] = metrics[0] - metrics[1];
      return;
    }
    let top = metrics[0];
    for (let j = 1; j < size; j++) top = Math.max(top, metrics[j]);
    for (let j = 0; j < size; j++) weights[j] = exp(metrics[j] - top);
    for (let k = 0, mask = size >>> 1; k < bits; k++, mask >>>= 1) {
      let zero = 0;
      let one = 0;
      for (let j = 0; j < size; j++) {
        if (j & mask) one += weights[j];
        else zero += weights[j];
      }
      const underflows = Math.min(zero, one) < 1e-290;
      llrs[k] = underflows
        ? logSum(metrics, mask, 0) - logSum(metrics, mask, mask)
        : log(zero / one);
    }
  };
}

type ComponentDemapper = (...parameters: Required<Parameters<Demapper>>) => void;

function componentDemapper(component: Component, bitsPerSymbol: number): ComponentDemapper {
  const { places, real, imaginary } = component;
  const energy = real.map((x, j) => x * x + imaginary[j] * imaginary[j]);
  const marginalise = marginaliser(places.length);
  const metrics = new Float64Array(real.length);
  const posteriors = new Float64Array(places.length);
  return (received, { noiseVariance, gains, priors }, llrs) => {
    const precision = 1 / Math.max(noiseVariance, 1e-40);
    for (let s = 0, first = 0; s < received.length; s += 2, first += bitsPerSymbol) {
      // Up to a constant, −|y − h·x|² is 2·Re(h*·y·x*) − |h|²·|x|².
      const hr = gains ? gains[s] : 1;
      const hi = gains ? gains[s + 1] : 0;
      const zr = 2 * precision * (hr * received[s] + hi * received[s + 1]);
      const zi = 2 * precision * (hr * received[s + 1] - hi * received[s]);
      const power = precision * (hr * hr + hi * hi);
      for (let j = 0; j < metrics.length; j++) {
        metrics[j] = zr * real[j] + zi * imaginary[j] - power * energy[j];
      }
      for (let k = 0; priors && k < places.length; k++) {
        const prior = bounded(priors[first + places[k]]);
        const mask = metrics.length >>> (k + 1);
        for (let j = 0; j < metrics.length; j++) if (j & mask) metrics[j] -= prior;
      }
      marginalise(metrics, posteriors);
      for (let k = 0; k < places.length; k++) {
        const llr = posteriors[k] - (priors ? bounded(priors[first + places[k]]) : 0);
        if (Number.isNaN(llr)) {
          throw new PolarkitError(`Symbol ${s / 2}, its gain or a prior of it is not a number.`);
        }
        llrs[first + places[k]] = bounded(llr);
      }
    }
  };
}

function requireLength(name: string, values: ArrayLike<number> | undefined, length: number): void {
  if (values && values.length !== length) {
    throw new PolarkitError(`The demapper needs ${length} ${name}, but found ${values.length}.`);
  }
}

/** The log-MAP demapper of a constellation. */
export function demapper(modulation: Modulation): Demapper {
  requireConstellation(modulation);
  const { bitsPerSymbol } = modulation;
  const parts = components(modulation).map((part) => componentDemapper(part, bitsPerSymbol));
  return (received, options, into) => {
    const symbols = Math.ceil(received.length / 2);
    const llrs = into ?? new Float32Array(symbols * bitsPerSymbol);
    requireLength('received values, two a symbol', received, 2 * symbols);
    requireLength('gain values, two a symbol', options.gains, 2 * symbols);
    requireLength('priors', options.priors, symbols * bitsPerSymbol);
    requireLength('places for LLRs', llrs, symbols * bitsPerSymbol);
    if (!(options.noiseVariance >= 0)) {
      throw new PolarkitError(`noiseVariance must be 0 or more, but is ${options.noiseVariance}.`);
    }
    for (const demap of parts) demap(received, options, llrs);
    return llrs;
  };
}
