import { awgnInformation } from '../awgn-information.js';
import type { Code } from '../contracts/code.js';

/** Q⁻¹(1e-4). */
const WORKING_QUANTILE = 3.719;

/** A value this many octaves above a frame's lower quartile marks a known bit, as 1e9 often does. */
const OUTLIER_OCTAVES = 8;

/**
 * The mean |LLR| at a code's working point: the SNR at which the normal approximation puts the
 * best code of its size at a BLER of 1e-4. It is 4.1 for (128,64).
 */
export function workingMagnitude({ length, dimension }: Code): number {
  let [low, high] = [1e-6, 8];
  for (let step = 0; step < 24; step++) {
    const esn0 = Math.sqrt(low * high);
    const { capacity, dispersion } = awgnInformation(esn0);
    const margin = WORKING_QUANTILE * Math.sqrt(length * dispersion) - Math.log2(length) / 2;
    if (length * capacity - Math.max(margin, 0) > dimension) high = esn0;
    else low = esn0;
  }
  return awgnInformation(high).meanMagnitude;
}

const float = new Float64Array(1);
const floatWords = new Uint32Array(float.buffer);
const octaveCounts = new Uint32Array(2048);

function octaveOf(magnitude: number): number {
  float[0] = magnitude;
  return floatWords[1] >>> 20;
}

/** The mean magnitude of a frame's soft values: neither erased nor known. NaN if there are none. */
export function softMagnitude(llrs: ArrayLike<number>, start: number, end: number): number {
  let soft = 0;
  let lowest = 2047;
  let highest = 0;
  for (let i = start; i < end; i++) {
    const magnitude = Math.abs(llrs[i]);
    if (!(magnitude > 0 && magnitude < Number.POSITIVE_INFINITY)) continue;
    const octave = octaveOf(magnitude);
    octaveCounts[octave]++;
    lowest = Math.min(lowest, octave);
    highest = Math.max(highest, octave);
    soft++;
  }
  let quartile = lowest;
  for (let below = octaveCounts[lowest]; 4 * below < soft; ) below += octaveCounts[++quartile];
  octaveCounts.fill(0, lowest, highest + 1);

  const ceiling = 2 ** (quartile - 1022 + OUTLIER_OCTAVES);
  // The sum is taken in units of that octave, so that it cannot overflow.
  const perUnit = 2 ** (1023 - quartile);
  let sum = 0;
  let counted = 0;
  for (let i = start; i < end; i++) {
    const magnitude = Math.abs(llrs[i]);
    if (!(magnitude > 0 && magnitude < ceiling)) continue;
    sum += magnitude * perUnit;
    counted++;
  }
  return sum / counted / perUnit;
}
