/** 3GPP TS 38.212, Table 5.4.1.1-1. */
const SUB_BLOCK_PATTERN = [
  0, 1, 2, 4, 3, 5, 6, 7, 8, 16, 9, 17, 10, 18, 11, 19, 12, 20, 13, 21, 14, 22, 15, 23, 24, 25, 26,
  28, 27, 29, 30, 31,
];

/**
 * The positions of a codeword in the order of 5G's sub-block interleaver (TS 38.212, clause
 * 5.4.1.1), for any power of two. Any last part of it can be shortened: those bits of c are 0
 * whenever the same bits of v are.
 */
export function subBlockOrder(length: number): number[] {
  const size = Math.max(length / SUB_BLOCK_PATTERN.length, 1);
  return SUB_BLOCK_PATTERN.filter((block) => block < length).flatMap((block) =>
    Array.from({ length: size }, (_, k) => block * size + k),
  );
}
