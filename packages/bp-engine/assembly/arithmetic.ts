// A vector holds one message of 16 frames, each a signed byte.

/**
 * The check rule: min-sum, plus g(|x + y|) − g(|x − y|) with g(t) = ln(1 + e^(−t)). `correction`
 * holds g for the first 16 levels; past them, a swizzle gives 0.
 */
// @inline
export function boxPlus(x: v128, y: v128, correction: v128, zero: v128): v128 {
  const minSum = i8x16.max_s(i8x16.min_s(x, y), i8x16.sub_sat_s(zero, i8x16.max_s(x, y)));
  const ofSum = i8x16.swizzle(correction, i8x16.abs(i8x16.add_sat_s(x, y)));
  const ofDifference = i8x16.swizzle(correction, i8x16.abs(i8x16.sub_sat_s(x, y)));
  return i8x16.add(minSum, i8x16.sub(ofSum, ofDifference));
}

// @inline
export function plus(x: v128, y: v128): v128 {
  return i8x16.add_sat_s(x, y);
}
