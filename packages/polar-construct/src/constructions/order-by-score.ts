/** The positions by rising score. Among equals, the lower position comes first. */
export function orderByScore(scores: ArrayLike<number>): Uint32Array {
  const positions = Uint32Array.from(scores, (_, position) => position);
  return positions.sort((a, b) => (scores[a] === scores[b] ? a - b : scores[a] - scores[b]));
}
