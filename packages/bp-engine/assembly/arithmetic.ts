// A vector holds one message of 16 frames, each a signed byte.

/**
 * 2·ln(2·cosh(t/2)) is about max(|t|, (|t| + knee)/2). This is half of that, rounded up twice.
 * The magnitude of −128 is 128, which the unsigned operations here take as it is.
 */
// @inline
function logCosh(t: v128, knee: v128, zero: v128): v128 {
  const magnitude = i8x16.abs(t);
  return i8x16.avgr_u(i8x16.max_u(magnitude, i8x16.avgr_u(magnitude, knee)), zero);
}

/** The check rule, x ⊞ y = ln cosh((x + y)/2) − ln cosh((x − y)/2): no sign needs handling. */
// @inline
export function boxPlus(x: v128, y: v128, knee: v128, zero: v128): v128 {
  return i8x16.sub(
    logCosh(i8x16.add_sat_s(x, y), knee, zero),
    logCosh(i8x16.sub_sat_s(x, y), knee, zero),
  );
}

// @inline
export function plus(x: v128, y: v128): v128 {
  return i8x16.add_sat_s(x, y);
}
