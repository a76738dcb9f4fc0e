/** The code in the systematic form from which every frame starts, as the host laid it out. */
export namespace code {
  export const length: u32 = 0;
  export const dimension: u32 = 0;
  /** First contents of `TABLEAU`, `ROW_POSITIONS`, `COLUMN_POSITIONS` and `SLOTS`. */
  export const tableau: usize = 0;
  export const rowPositions: usize = 0;
  export const columnPositions: usize = 0;
  export const slots: usize = 0;
  /** A bit for each position: 1 for a column. */
  export const isColumn: usize = 0;
  /** For each 16 positions, the swizzle that brings its rows to the front. */
  export const rowLanes: usize = 0;
}
