// The code, in the systematic form from which every frame starts, as the host laid it out.

export let length: u32 = 0;
export let dimension: u32 = 0;
/** The first contents of `TABLEAU`, `ROW_POSITIONS`, `COLUMN_POSITIONS` and `SLOTS`. */
export let tableau: usize = 0;
export let rowPositions: usize = 0;
export let columnPositions: usize = 0;
export let slots: usize = 0;
/** A bit for each position: 1 for a column. */
export let isColumn: usize = 0;
/** For each 16 positions, the swizzle that brings its rows to the front. */
export let rowLanes: usize = 0;

/** Sets the code, once: its size, and the addresses of the arrays above. */
export function configure(
  codeLength: u32,
  codeDimension: u32,
  tableauAt: usize,
  rowPositionsAt: usize,
  columnPositionsAt: usize,
  slotsAt: usize,
  isColumnAt: usize,
  rowLanesAt: usize,
): void {
  length = codeLength;
  dimension = codeDimension;
  tableau = tableauAt;
  rowPositions = rowPositionsAt;
  columnPositions = columnPositionsAt;
  slots = slotsAt;
  isColumn = isColumnAt;
  rowLanes = rowLanesAt;
}
