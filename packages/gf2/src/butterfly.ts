/** For each span below a word, the places whose index has that bit clear. */
const UPPER_PLACES = [0x55555555, 0x33333333, 0x0f0f0f0f, 0x00ff00ff, 0x0000ffff];

/**
 * Replaces the packed vector of `length` = 2^n bits at the word `offset` by its product with
 * F^⊗n, where F = [[1, 0], [1, 1]]. The map is its own inverse.
 */
export function butterfly(words: Uint32Array, length: number, offset = 0): void {
  const count = (length + 31) >>> 5;
  for (let w = offset; w < offset + count; w++) {
    let word = words[w];
    for (let stage = 0; stage < 5; stage++) word ^= (word >>> (1 << stage)) & UPPER_PLACES[stage];
    words[w] = word;
  }
  for (let span = 1; span < count; span *= 2) {
    for (let w = 0; w < count; w++) if (!(w & span)) words[offset + w] ^= words[offset + w + span];
  }
}

/** As `butterfly`, with the transpose of F^⊗n: the map between checks on inputs and on outputs. */
export function transposedButterfly(words: Uint32Array, length: number, offset = 0): void {
  const count = (length + 31) >>> 5;
  for (let w = offset; w < offset + count; w++) {
    let word = words[w];
    for (let stage = 0; stage < 5 && 1 << stage < length; stage++) {
      word ^= (word & UPPER_PLACES[stage]) << (1 << stage);
    }
    words[w] = word;
  }
  for (let span = 1; span < count; span *= 2) {
    for (let w = 0; w < count; w++) if (!(w & span)) words[offset + w + span] ^= words[offset + w];
  }
}
