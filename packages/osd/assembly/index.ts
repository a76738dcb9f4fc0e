import { reencode, writeCandidate } from './candidates';
import * as code from './code';
import { findReliableBasis } from './reliable-basis';
import { bestFirst, bestSecond, searchCandidates } from './search';

export { configure } from './code';

// @inline
function decodeFrame(
  order: u32,
  posteriors: usize,
  channel: usize,
  to: usize,
  words: u32,
  strips: u32,
): void {
  const length = code.length;
  findReliableBasis(posteriors, length, words, strips);
  reencode(channel, words, strips);
  searchCandidates(order, words);
  writeCandidate(to, channel, bestFirst, bestSecond, length, words, strips);
}

/** `decodeFrame`, compiled for a tableau of 64 × 64. */
function decodeShort(order: u32, posteriors: usize, channel: usize, to: usize): void {
  decodeFrame(order, posteriors, channel, to, 1, 1);
}

function decodeLong(order: u32, posteriors: usize, channel: usize, to: usize): void {
  const words = max<u32>((code.length - code.dimension + 63) >> 6, 1);
  decodeFrame(order, posteriors, channel, to, words, (code.dimension + 63) >> 6);
}

/** Decodes `count` frames. It reads up to 64 bytes past each input, and writes 4 past `to`. */
export function reprocess(
  count: u32,
  order: u32,
  posteriors: usize,
  channel: usize,
  to: usize,
): void {
  const length = code.length;
  const isShort = max(code.dimension, length - code.dimension) <= 64;
  for (let frame: u32 = 0; frame < count; frame++) {
    const start = frame * length;
    const word = to + frame * (((length + 31) >> 5) << 2);
    if (isShort) decodeShort(order, posteriors + start, channel + start, word);
    else decodeLong(order, posteriors + start, channel + start, word);
  }
}
