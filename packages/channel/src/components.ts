import type { Modulation } from '@polarkit/core';

/** Some of a symbol's bits, and for each of their labels the share of the point that it sets. */
export interface Component {
  /** The bits' places in the symbol. */
  readonly places: readonly number[];
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
  readonly energy: Float64Array;
}

const REAL = 0;
const IMAGINARY = 1;

function component(
  { bitsPerSymbol, points }: Modulation,
  places: number[],
  parts: number[],
): Component {
  const wholeLabel = (own: number): number =>
    places.reduce((label, place, k) => {
      const bit = (own >>> (places.length - 1 - k)) & 1;
      return label | (bit << (bitsPerSymbol - 1 - place));
    }, 0);
  const [real, imaginary] = [REAL, IMAGINARY].map((part) =>
    Float64Array.from({ length: 1 << places.length }, (_, own) =>
      parts.includes(part) ? points[2 * wholeLabel(own) + part] : 0,
    ),
  );
  return {
    places,
    real,
    imaginary,
    energy: real.map((x, j) => x * x + imaginary[j] * imaginary[j]),
  };
}

/**
 * Splits a constellation where each bit moves the point along one axis only. So a square QAM is
 * two real constellations, which are much quicker to demap apart.
 */
export function components(modulation: Modulation): Component[] {
  const { bitsPerSymbol, points } = modulation;
  const all = Array.from({ length: bitsPerSymbol }, (_, place) => place);
  const moves = (place: number, part: number): boolean =>
    points.some((x, i) => i % 2 === part && x !== points[i ^ (2 << (bitsPerSymbol - 1 - place))]);
  const imaginaries = all.filter((place) => moves(place, IMAGINARY));
  const reals = all.filter((place) => !imaginaries.includes(place));
  const splits =
    reals.length > 0 && imaginaries.length > 0 && !imaginaries.some((place) => moves(place, REAL));
  return splits
    ? [component(modulation, reals, [REAL]), component(modulation, imaginaries, [IMAGINARY])]
    : [component(modulation, all, [REAL, IMAGINARY])];
}
