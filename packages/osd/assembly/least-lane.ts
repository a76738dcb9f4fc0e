/** The least of 8 unsigned 16-bit lanes, in every lane. */
// @inline
export function leastLane(lanes: v128): v128 {
  const four = i16x8.min_u(lanes, v128.shuffle<u32>(lanes, lanes, 2, 3, 0, 1));
  const two = i16x8.min_u(four, v128.shuffle<u32>(four, four, 1, 0, 3, 2));
  return i16x8.min_u(two, v128.shuffle<u16>(two, two, 1, 0, 3, 2, 5, 4, 7, 6));
}

/** The least of 16 unsigned bytes, in every byte. */
// @inline
export function leastByte(bytes: v128): v128 {
  const swapped = v128.or(i16x8.shl(bytes, 8), i16x8.shr_u(bytes, 8));
  return leastLane(i8x16.min_u(bytes, swapped));
}
