// @inline
function gatherOne(to: usize, llrs: usize, positions: usize, slot: u32): void {
  store<u8>(to + slot, load<u8>(llrs + load<u16>(positions + (slot << 1))));
}

/** Copies the LLRs at `count` positions, listed in 16 bits. What follows them stays zero. */
// @inline
export function gather(to: usize, llrs: usize, positions: usize, count: u32): void {
  for (let slot: u32 = 0; slot < count; slot += 4) {
    gatherOne(to, llrs, positions, slot);
    gatherOne(to + 1, llrs, positions + 2, slot);
    gatherOne(to + 2, llrs, positions + 4, slot);
    gatherOne(to + 3, llrs, positions + 6, slot);
  }
  store<u32>(to + count, 0);
}
