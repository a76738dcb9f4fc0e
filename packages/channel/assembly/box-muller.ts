// The Box-Muller transform, four pairs at a time. A pair takes two random words: 40 bits for the
// radius, which so reaches 7.5σ, 23 for an angle in a half turn, and one for the other half.
// It uses only operations that IEEE 754 fixes to the last bit.

// @inline
function term(sum: v128, x: v128, coefficient: f32): v128 {
  return f32x4.add(f32x4.mul(sum, x), f32x4.splat(coefficient));
}

/** √(−2·ln u) for u = x / 2^31, by ln m = 2·artanh((m − 1)/(m + 1)) with m in [√½, √2). */
// @inline
function radius(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, i32x4.splat(0x3f3504f3)), 23);
  const m = i32x4.sub(x, i32x4.shl(exponent, 23));
  const s = f32x4.div(f32x4.sub(f32x4.splat(1), m), f32x4.add(m, f32x4.splat(1)));
  const s2 = f32x4.mul(s, s);
  const series = term(term(term(f32x4.splat(4.0 / 7), s2, 4.0 / 5), s2, 4.0 / 3), s2, 4);
  const octaves = f32x4.convert_i32x4_s(i32x4.sub(i32x4.splat(31), exponent));
  const whole = f32x4.mul(octaves, f32x4.splat(f32(2 * Math.LN2)));
  return f32x4.sqrt(f32x4.add(whole, f32x4.mul(series, s)));
}

/** √2·sin x for |x| ≤ π/4, by its Taylor series. */
// @inline
function scaledSine(x: v128): v128 {
  const x2 = f32x4.mul(x, x);
  let sum = f32x4.splat(f32(Math.SQRT2 / 362880));
  sum = term(sum, x2, f32(-Math.SQRT2 / 5040));
  sum = term(sum, x2, f32(Math.SQRT2 / 120));
  sum = term(sum, x2, f32(-Math.SQRT2 / 6));
  return f32x4.mul(term(sum, x2, f32(Math.SQRT2)), x);
}

/** Turns `count` random words, rounded up to a multiple of 8, into normal floats, in place. */
export function boxMuller(words: usize, count: i32): void {
  const end = words + 4 * count;
  for (let at = words; at < end; at += 32) {
    const first = v128.load(at);
    const second = v128.load(at, 16);
    const coarse = f32x4.convert_i32x4_s(i32x4.shr_u(first, 1));
    const fine = f32x4.convert_i32x4_s(i32x4.shr_u(i32x4.shl(second, 23), 23));
    const x = f32x4.add(coarse, term(fine, f32x4.splat(1.0 / 512), 1.0 / 1024));
    v128.store(at, v128.xor(radius(x), i32x4.shl(first, 31)));
  }
  // A loop of its own leaves each loop few constants and a short chain of dependent steps.
  for (let at = words; at < end; at += 32) {
    const signedRadius = v128.load(at);
    const steps = f32x4.convert_i32x4_s(i32x4.shr_s(v128.load(at, 16), 9));
    const step = f32(Math.PI / 16777216);
    // With t = √2·sin(θ/2): cos θ = 1 − t², and sin θ = t·√(2 − t²).
    const t = scaledSine(term(steps, f32x4.splat(step), step / 2));
    const t2 = f32x4.mul(t, t);
    const sine = f32x4.mul(t, f32x4.sqrt(f32x4.sub(f32x4.splat(2), t2)));
    v128.store(at, f32x4.mul(signedRadius, f32x4.sub(f32x4.splat(1), t2)));
    v128.store(at, f32x4.mul(signedRadius, sine), 16);
  }
}
