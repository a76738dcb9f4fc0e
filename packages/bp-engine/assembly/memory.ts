// The host lays out the memory and passes the addresses to `configure`. A slot is the vector of
// one edge of the graph. It holds the L message after the L sweep and the R message after the R
// sweep, since neither is needed once the other has been computed.

/** N, and N rounded up to 32. */
export let length: u32 = 0;
export let paddedLength: u32 = 0;
/** Two vectors: the check rule's correction table, and zero. Loaded, constants stay in registers. */
export let constants: u32 = 0;
/** The slots: the graph's free inputs, then two outputs for each element. */
export let slots: u32 = 0;
/** For each free input, the sum of its outer checks' messages; and that plus its L message. */
export let outerSums: u32 = 0;
export let totals: u32 = 0;
/** For each code position, its channel LLR; and its posterior, smoothed over the iterations. */
export let channel: u32 = 0;
export let smoothed: u32 = 0;
/** Hard decisions, 16 lanes to a u16: by row of the graph, and by code position. */
export let rowBits: u32 = 0;
export let positionBits: u32 = 0;
/** The loaded frames, quantised: `paddedLength` bytes each. */
export let levels: u32 = 0;

export function configure(codeLength: u32, addresses: u32): void {
  length = codeLength;
  paddedLength = max<u32>(codeLength, 32);
  constants = load<u32>(addresses, 0);
  slots = load<u32>(addresses, 4);
  outerSums = load<u32>(addresses, 8);
  totals = load<u32>(addresses, 12);
  channel = load<u32>(addresses, 16);
  smoothed = load<u32>(addresses, 20);
  rowBits = load<u32>(addresses, 24);
  positionBits = load<u32>(addresses, 28);
  levels = load<u32>(addresses, 32);
}

// A program is a run of u32 tables, described in src/simd/compile-graph.ts. Its header holds the
// byte offset at which each table starts, and at which the last one ends.
export const SEGMENTS = 0;
export const ELEMENTS = 1;
export const INPUT_ROWS = 2;
export const CHECK_DEGREES = 3;
export const CHECK_EDGES = 4;
export const OUTPUTS = 5;
export const PERMUTATION = 6;
export const WIRING = 7;

// @inline
export function tableStart(program: u32, table: i32): u32 {
  return program + load<u32>(program + 4 * table);
}

// @inline
export function tableEnd(program: u32, table: i32): u32 {
  return tableStart(program, table + 1);
}
