// Bernstein's ChaCha, on four consecutive blocks at once, one to a lane. Its input is the
// constant, a key of 8 words, the block's number, a zero, and the stream's number in two words.

/** The words of four blocks. Word w of block b is written at the place 4·w + b. */
export const BLOCK_WORDS = 64;

const STATE = memory.data(4 * BLOCK_WORDS, 16);
const SIGMA = memory.data<u32>([0x61707865, 0x3320646e, 0x79622d32, 0x6b206574]);

// @inline
function rotate(x: v128, places: i32): v128 {
  return v128.or(i32x4.shl(x, places), i32x4.shr_u(x, 32 - places));
}

// @inline
function rotate16(x: v128): v128 {
  return i8x16.shuffle(x, x, 2, 3, 0, 1, 6, 7, 4, 5, 10, 11, 8, 9, 14, 15, 12, 13);
}

// @inline
function quarterRound(state: usize, i: usize, j: usize, k: usize, l: usize): void {
  let a = v128.load(state + 16 * i);
  let b = v128.load(state + 16 * j);
  let c = v128.load(state + 16 * k);
  let d = v128.load(state + 16 * l);
  a = i32x4.add(a, b);
  d = rotate16(v128.xor(d, a));
  c = i32x4.add(c, d);
  b = rotate(v128.xor(b, c), 12);
  a = i32x4.add(a, b);
  d = rotate(v128.xor(d, a), 8);
  c = i32x4.add(c, d);
  b = rotate(v128.xor(b, c), 7);
  v128.store(state + 16 * i, a);
  v128.store(state + 16 * j, b);
  v128.store(state + 16 * k, c);
  v128.store(state + 16 * l, d);
}

// @inline
function setWord(out: usize, w: usize, word: v128): void {
  v128.store(out + 16 * w, word);
  v128.store(STATE + 16 * w, word);
}

export function chachaBlocks(
  key: usize,
  doubleRounds: i32,
  stream: u64,
  firstBlock: i32,
  out: usize,
): void {
  for (let w = 0; w < 4; w++) {
    setWord(out, w, v128.load32_splat(SIGMA + 4 * w));
    setWord(out, 4 + w, v128.load32_splat(key + 4 * w));
    setWord(out, 8 + w, v128.load32_splat(key + 16 + 4 * w));
  }
  setWord(out, 12, i32x4.add(i32x4.splat(firstBlock), i32x4(0, 1, 2, 3)));
  setWord(out, 13, i32x4.splat(0));
  setWord(out, 14, i32x4.splat(i32(stream)));
  setWord(out, 15, i32x4.splat(i32(stream >>> 32)));
  for (let round = 0; round < doubleRounds; round++) {
    quarterRound(STATE, 0, 4, 8, 12);
    quarterRound(STATE, 1, 5, 9, 13);
    quarterRound(STATE, 2, 6, 10, 14);
    quarterRound(STATE, 3, 7, 11, 15);
    quarterRound(STATE, 0, 5, 10, 15);
    quarterRound(STATE, 1, 6, 11, 12);
    quarterRound(STATE, 2, 7, 8, 13);
    quarterRound(STATE, 3, 4, 9, 14);
  }
  for (let at: usize = 0; at < 4 * BLOCK_WORDS; at += 16) {
    v128.store(out + at, i32x4.add(v128.load(out + at), v128.load(STATE + at)));
  }
}
