import { awgnInformation, type Construction, PolarkitError } from '@polarkit/core';
import { orderByScore } from './order-by-score.js';

// A channel is described by an unreliability z in [0, 1], and held as its quality ln(−ln z), which
// keeps its precision at both ends. An erased bit has the quality −∞, a known bit +∞.

export interface DesignOptions {
  /** The design Eb/N0 in dB. By default, 2 dB above the capacity limit of the code's rate. */
  readonly ebn0?: number;
}

/** How one measure of reliability starts, and how it grows where two observations meet. */
export interface Evolution {
  /** The quality of BPSK over AWGN at ln(Es/N0). */
  ofChannel(logEsn0: number): number;
  /** The quality of a bit that is seen through two channels. */
  combine(first: number, second: number): number;
}

const DEFAULT_MARGIN_DB = 2;
/** Past this design point the order has settled, and rounding would only blur it. */
const SETTLED_DB = 60;
/** Below this logarithm, ln(1 − e^−s) = ln s to double precision. */
const NEGLIGIBLE = -37;

/** ln(e^first + e^second). */
export function logSum(first: number, second: number): number {
  const larger = Math.max(first, second);
  if (!Number.isFinite(larger)) return larger;
  return larger + Math.log1p(Math.exp(-Math.abs(first - second)));
}

/** ln(1 − z). */
function logCertainty(quality: number): number {
  return quality < NEGLIGIBLE ? quality : Math.log(-Math.expm1(-Math.exp(quality)));
}

/** The quality of the sum of two bits: 1 − z = (1 − z₁)(1 − z₂). */
function qualityOfSum(first: number, second: number): number {
  const worse = Math.min(first, second);
  const better = Math.max(first, second);
  if (better === Number.POSITIVE_INFINITY) return worse;
  if (worse > 0) {
    const exponent = Math.exp(worse);
    const share = Math.exp(exponent - Math.exp(better)) * -Math.expm1(-exponent);
    return Math.log(exponent - Math.log1p(share));
  }
  const certainty = logCertainty(worse) + logCertainty(better);
  return certainty < NEGLIGIBLE ? certainty : Math.log(-Math.log1p(-Math.exp(certainty)));
}

/** Turns the qualities of the bits of c into those of the bits of v under successive decoding. */
function polarize(qualities: Float64Array, { combine }: Evolution): Float64Array {
  for (let span = qualities.length >>> 1; span > 0; span >>>= 1) {
    for (let i = 0; i < qualities.length; i++) {
      if (i & span) continue;
      const upper = qualities[i];
      const lower = qualities[i + span];
      qualities[i] = qualityOfSum(upper, lower);
      qualities[i + span] = combine(upper, lower);
    }
  }
  return qualities;
}

/** The Eb/N0 in dB at which the capacity of BPSK over AWGN equals `rate`. */
function capacityLimitDb(rate: number): number {
  let [low, high] = [-2, 12];
  while (high - low > 1e-6) {
    const middle = (low + high) / 2;
    if (awgnInformation(rate * 10 ** (middle / 10)).capacity < rate) low = middle;
    else high = middle;
  }
  return high;
}

/** Ranks the positions by evolving a measure from the channel, punctured and shortened as sent. */
export function evolvingConstruction(
  name: string,
  evolution: Evolution,
  { ebn0 }: DesignOptions,
): Construction {
  if (ebn0 !== undefined && !Number.isFinite(ebn0)) {
    throw new PolarkitError(`The design Eb/N0 must be a finite number of dB, but is ${ebn0}.`);
  }
  const point = ebn0 === undefined ? `${DEFAULT_MARGIN_DB} dB above capacity` : `${ebn0} dB`;
  return {
    description: `${name} at ${point}`,
    reliabilityOrder(request): Uint32Array {
      const { length, rate, punctured = [], shortened = [] } = request;
      const design = ebn0 ?? capacityLimitDb(rate) + DEFAULT_MARGIN_DB;
      const settled = Math.min(Math.max(design, -SETTLED_DB), SETTLED_DB);
      const logEsn0 = Math.log(rate) + (settled / 10) * Math.LN10;
      const qualities = new Float64Array(length).fill(evolution.ofChannel(logEsn0));
      for (const position of punctured) qualities[position] = Number.NEGATIVE_INFINITY;
      for (const position of shortened) qualities[position] = Number.POSITIVE_INFINITY;
      return orderByScore(polarize(qualities, evolution));
    },
  };
}
