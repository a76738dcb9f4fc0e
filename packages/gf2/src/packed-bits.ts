// A packed vector keeps bit i in word i >> 5, at the place i & 31 from the least significant end.
// Places past the vector's length are zero.

/** The number of 32-bit words that hold `length` bits. */
export function wordCount(length: number): number {
  return (length + 31) >>> 5;
}

/** The number of ones in a 32-bit word. */
export function popcount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The Hamming weight of a packed vector. */
export function weight(words: Uint32Array): number {
  let ones = 0;
  for (let w = 0; w < words.length; w++) ones += popcount(words[w]);
  return ones;
}

/** The positions of the ones of a packed vector, ascending. */
export function support(words: Uint32Array): Uint32Array {
  const positions = new Uint32Array(weight(words));
  let found = 0;
  for (let w = 0; w < words.length; w++) {
    for (let rest = words[w] | 0; rest !== 0; rest &= rest - 1) {
      positions[found++] = 32 * w + 31 - Math.clz32(rest & -rest);
    }
  }
  return positions;
}

/** Packs an array of 0 and 1 into `words`, starting at the word `offset`. */
export function packInto(bits: ArrayLike<number>, words: Uint32Array, offset = 0): void {
  words.fill(0, offset, offset + wordCount(bits.length));
  for (let i = 0; i < bits.length; i++) words[offset + (i >>> 5)] |= (bits[i] & 1) << (i & 31);
}

/** Packs an array of 0 and 1. */
export function pack(bits: ArrayLike<number>): Uint32Array {
  const words = new Uint32Array(wordCount(bits.length));
  packInto(bits, words);
  return words;
}

/** Fills `bits` from the packed vector that starts at the word `offset`. */
export function unpackInto(words: Uint32Array, bits: Uint8Array, offset = 0): void {
  for (let i = 0; i < bits.length; i++) bits[i] = (words[offset + (i >>> 5)] >>> (i & 31)) & 1;
}

/** The first `length` bits of a packed vector, one to a byte. */
export function unpack(words: Uint32Array, length: number): Uint8Array {
  const bits = new Uint8Array(length);
  unpackInto(words, bits);
  return bits;
}
