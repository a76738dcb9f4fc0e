/**
 * The LLRs ±mean + deviation·noise of packed frames, within ±bound. It reads and writes up to
 * three floats past the last frame.
 */
export function antipodalLlrs(
  words: usize,
  noise: usize,
  llrs: usize,
  frames: i32,
  length: i32,
  mean: f32,
  deviation: f32,
  bound: f32,
): void {
  const means = f32x4.splat(mean);
  const deviations = f32x4.splat(deviation);
  const highest = f32x4.splat(bound);
  const lowest = f32x4.splat(-bound);
  const places = i32x4(1, 2, 4, 8);
  let next = words;
  for (let f = 0; f < frames; f++) {
    const end = 4 * (f + 1) * length;
    for (let first = 4 * f * length; first < end; first += 128, next += 4) {
      let bits = v128.load32_splat(next);
      const last = min(first + 128, end);
      for (let at = first; at < last; at += 16, bits = i32x4.shr_u(bits, 4)) {
        const signs = i32x4.shl(i32x4.eq(v128.and(bits, places), places), 31);
        const llr = f32x4.add(v128.xor(means, signs), f32x4.mul(deviations, v128.load(noise + at)));
        v128.store(llrs + at, f32x4.pmax(f32x4.pmin(llr, highest), lowest));
      }
    }
  }
}
