import { leastByte, leastLane } from './least-lane';
import { COLUMN_POSITIONS, COLUMN_POSTERIORS, TABLEAU } from './tableau';

/** The magnitudes of 16 columns, with 255 for those that lack `bit` in the plane at `plane`. */
// @inline
function magnitudesWith(bit: v128, plane: u32, column: u32, saturation: v128): v128 {
  const lacks = i8x16.eq(v128.and(v128.load(plane + (column & 63), TABLEAU), bit), i8x16.splat(0));
  return v128.or(i8x16.min_u(i8x16.abs(v128.load(column, COLUMN_POSTERIORS)), saturation), lacks);
}

/** The positions of those of 16 columns whose magnitude is `least`, folded to 8 lanes. */
// @inline
function positionsAt(least: v128, magnitudes: v128, column: u32): v128 {
  const differs = i8x16.ne(magnitudes, least);
  return i16x8.min_u(
    v128.or(v128.load(column << 1, COLUMN_POSITIONS), i16x8.extend_low_i8x16_s(differs)),
    v128.or(v128.load(column << 1, COLUMN_POSITIONS + 16), i16x8.extend_high_i8x16_s(differs)),
  );
}

/**
 * The lowest rank, magnitude · 2^16 + position, among the columns with a one in `row`. Where there
 * are none, its magnitude is 255.
 */
// @inline
export function lowestColumn(row: u32, words: u32, strips: u32): u32 {
  const bit = i8x16.splat(<i8>((<u32>1) << (row & 7)));
  const saturation = i8x16.splat(127);
  let lowest = u32.MAX_VALUE;
  let strip: u32 = 0;
  do {
    const plane = strip * (words << 9) + ((row >> 3) << 6);
    const first = strip << 6;
    const a = magnitudesWith(bit, plane, first, saturation);
    const b = magnitudesWith(bit, plane, first + 16, saturation);
    const c = magnitudesWith(bit, plane, first + 32, saturation);
    const d = magnitudesWith(bit, plane, first + 48, saturation);
    const least = leastByte(i8x16.min_u(i8x16.min_u(a, b), i8x16.min_u(c, d)));
    const positions = i16x8.min_u(
      i16x8.min_u(positionsAt(least, a, first), positionsAt(least, b, first + 16)),
      i16x8.min_u(positionsAt(least, c, first + 32), positionsAt(least, d, first + 48)),
    );
    const position = <u32>i16x8.extract_lane_u(leastLane(positions), 0);
    lowest = min(lowest, ((<u32>i8x16.extract_lane_u(least, 0)) << 16) | position);
  } while (strips > 1 && ++strip < strips);
  return lowest;
}
