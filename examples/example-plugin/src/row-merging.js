/** @import { InputLayout, OuterCode } from '@polarkit/core' */

/**
 * The weight of row `position` of F^⊗n, which doubles with each one in the index.
 * @param {number} position
 * @returns {number}
 */
function rowWeight(position) {
  return 2 ** position.toString(2).replaceAll('0', '').length;
}

/**
 * Pairs of a message position and the next free frozen one, which will repeat it. The lightest
 * rows choose first, since they lead the lightest codewords.
 * @param {InputLayout} layout
 * @returns {[number, number][]}
 */
function choosePairs({ length, positions }) {
  const isFree = Array.from({ length }, () => true);
  for (const position of positions) isFree[position] = false;
  /** @type {[number, number][]} */
  const pairs = [];
  for (const source of positions.toSorted((a, b) => rowWeight(a) - rowWeight(b) || a - b)) {
    const copy = isFree.indexOf(true, source);
    if (copy < 0) continue;
    isFree[copy] = false;
    pairs.push([source, copy]);
  }
  return pairs;
}

/**
 * A row-merged polar code: some frozen positions repeat an earlier message bit, v[j] = v[i]. That
 * removes codewords of least weight at no cost in rate, and each check joins only two bits.
 * @param {number} merges the most frozen positions to fill
 * @returns {OuterCode}
 */
export function rowMerging(merges) {
  return {
    description: `up to ${merges} merged rows`,
    redundancy: 0,
    preTransform(layout) {
      /** @type {number[][]} */
      const inputs = Array.from({ length: layout.length }, () => []);
      layout.positions.forEach((position, bit) => {
        inputs[position] = [bit];
      });
      const checks = choosePairs(layout).slice(0, merges);
      for (const [source, copy] of checks) inputs[copy] = inputs[source];
      return { inputs, checks };
    },
  };
}
