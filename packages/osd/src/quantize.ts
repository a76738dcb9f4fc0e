/** The largest magnitude of a fixed-point LLR. */
const SATURATION = 127;

/** Where the scale puts the mean magnitude: below it lie the bits that decide a frame. */
const MEAN_STEPS = 48;

/**
 * Brings the frame of `length` LLRs at `start` to fixed point. OSD is blind to scale, so each
 * frame takes its own, from the mean magnitude of the bits that are neither erased nor known.
 */
export function quantizeFrame(
  llrs: Float32Array,
  start: number,
  length: number,
  known: number,
  quantized: Int8Array,
): void {
  let sum = 0;
  let soft = 0;
  for (let i = start; i < start + length; i++) {
    const magnitude = Math.abs(llrs[i]);
    if (magnitude === 0 || magnitude >= known) continue;
    sum += magnitude;
    soft++;
  }
  const gain = soft > 0 ? (MEAN_STEPS * soft) / sum : 1;
  for (let i = start; i < start + length; i++) {
    const magnitude = Math.abs(llrs[i]);
    const steps =
      magnitude >= known ? SATURATION : Math.min(Math.ceil(magnitude * gain), SATURATION);
    quantized[i] = llrs[i] < 0 ? -steps : steps;
  }
}
