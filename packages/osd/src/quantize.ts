/** The largest magnitude of a fixed-point LLR. */
const SATURATION = 127;

/** Where the scale puts the mean magnitude: below it lie the bits that decide a frame. */
const MEAN_STEPS = 40;

/** A larger LLR counts as this in the mean, so that known bits do not coarsen the others. */
const LARGEST_COUNTED = 20;

/**
 * Brings the frame of `length` LLRs at `start` to fixed point. OSD is blind to scale, so each
 * frame takes its own, from the mean magnitude of the bits that are not erased.
 */
export function quantizeFrame(
  llrs: Float32Array,
  start: number,
  length: number,
  quantized: Int8Array,
): void {
  let sum = 0;
  let received = 0;
  for (let i = start; i < start + length; i++) {
    const magnitude = Math.abs(llrs[i]);
    sum += Math.min(magnitude, LARGEST_COUNTED);
    if (magnitude > 0) received++;
  }
  const gain = received > 0 ? (MEAN_STEPS * received) / sum : 1;
  for (let i = start; i < start + length; i++) {
    const steps = Math.floor(llrs[i] * gain + 0.5);
    quantized[i] = Math.min(Math.max(steps, -SATURATION), SATURATION);
  }
}
