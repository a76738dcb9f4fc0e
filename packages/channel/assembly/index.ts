export { antipodalLlrs } from './antipodal';
export { boxMuller } from './box-muller';

import { boxMuller } from './box-muller';
import { BLOCK_WORDS, chachaBlocks } from './chacha';

/** The first `count` words of one stream, and up to 63 more. */
export function streamWords(
  key: usize,
  doubleRounds: i32,
  stream: f64,
  firstBlock: i32,
  count: i32,
  out: usize,
): void {
  for (let done = 0; done < count; done += BLOCK_WORDS) {
    chachaBlocks(key, doubleRounds, u64(stream), firstBlock + (done >>> 4), out + 4 * done);
  }
}

const CHACHA8 = 4;

/** For each frame from `start` on, `perFrame` normal floats. It may write 63 more after them. */
export function gaussians(key: usize, start: f64, frames: i32, perFrame: i32, out: usize): void {
  for (let f = 0; f < frames; f++) {
    const frame = out + 4 * f * perFrame;
    streamWords(key, CHACHA8, start + f64(f), 0, perFrame, frame);
    boxMuller(frame, perFrame);
  }
}

/** Likewise, doubles in [0, 1), each from the top 53 bits of two words. */
export function uniforms(key: usize, start: f64, frames: i32, perFrame: i32, out: usize): void {
  for (let f = 0; f < frames; f++) {
    const frame = out + 8 * f * perFrame;
    streamWords(key, CHACHA8, start + f64(f), 0, 2 * perFrame, frame);
    for (let i = 0; i < perFrame; i++) {
      store<f64>(frame + 8 * i, f64(i64(load<u64>(frame + 8 * i) >>> 11)) / 9007199254740992.0);
    }
  }
}

export function exp(x: f64): f64 {
  return Math.exp(x);
}

export function log(x: f64): f64 {
  return Math.log(x);
}
