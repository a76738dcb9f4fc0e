/** ⌈log₂ leaves⌉: the levels of a binary tree, and n for a code of length 2^n. */
export function treeDepth(leaves: number): number {
  return leaves > 1 ? 32 - Math.clz32(leaves - 1) : 0;
}
