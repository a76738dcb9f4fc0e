import type { FrameBatch } from '@polarkit/channel';
import {
  type Code,
  type Decisions,
  messageReader,
  type Tally,
  wordsPerFrame,
} from '@polarkit/core';
import { wordCount } from '@polarkit/gf2';

/** For each transmitted bit, its place among a frame's packed words; −1 for a filler. */
function packedPlaces({ length, blocks, rateMatching }: Code): Int32Array {
  if (!rateMatching) return Int32Array.from({ length }, (_, e) => e);
  let first = 0;
  const places = blocks.flatMap((block) => {
    const start = first;
    first += 32 * wordCount(block.length);
    return Array.from({ length: block.length }, (_, i) => start + i);
  });
  return rateMatching.sources.map((source) => (source < 0 ? -1 : places[source]));
}

/** Latencies below this many cycles are counted in an array, which is quicker than a map. */
const SHORT_LATENCIES = 4096;

type Counts = Omit<Tally, 'decodeSeconds' | 'seconds' | 'errorFrames'>;

/** Compares decisions with what was sent, for one shard after another. */
export class FrameCounter {
  frames = 0;
  frameErrors = 0;
  private bitErrors = 0;
  private undetectedErrors = 0;
  private mlErrors = 0;
  private iterations = 0;
  private work = 0;
  private readonly shortLatencies = new Float64Array(SHORT_LATENCIES);
  private readonly otherLatencies = new Map<number, number>();
  private readonly places: Int32Array;
  private readonly difference: Uint32Array;
  private readonly wrongBits: Uint8Array;
  private readonly readMessage: ReturnType<typeof messageReader>;

  constructor(private readonly code: Code) {
    this.places = packedPlaces(code);
    this.difference = new Uint32Array(wordsPerFrame(code));
    this.wrongBits = new Uint8Array(code.dimension);
    this.readMessage = messageReader(code);
  }

  /**
   * Counts a batch up to the frame that brings `frameErrors` to `limit`. It tells `onError` of each
   * wrong frame, by its number since the last `reset`.
   */
  count(
    sent: FrameBatch,
    decisions: Decisions,
    limit: number,
    onError?: (frame: number) => void,
  ): void {
    const { difference } = this;
    const { words } = decisions;
    let f = 0;
    for (let next = 0; f < sent.count && this.frameErrors < limit; f++) {
      let differs = 0;
      for (let w = 0; w < difference.length; w++, next++) {
        difference[w] = words[next] ^ sent.codewords[next];
        differs |= difference[w];
      }
      if (differs !== 0 && this.countError(sent, decisions, f)) onError?.(this.frames + f);
    }
    this.countEffort(decisions, f);
    this.frames += f;
  }

  counts(): Counts {
    const latencyCounts: Record<string, number> = Object.fromEntries(this.otherLatencies);
    for (let cycles = 0; cycles < SHORT_LATENCIES; cycles++) {
      if (this.shortLatencies[cycles] > 0) latencyCounts[cycles] = this.shortLatencies[cycles];
    }
    const { frames, frameErrors, bitErrors, undetectedErrors, mlErrors, iterations, work } = this;
    const errors = { frameErrors, bitErrors, undetectedErrors, mlErrors };
    return { frames, ...errors, iterations, work, latencyCounts };
  }

  reset(): void {
    this.frames = this.frameErrors = this.bitErrors = this.undetectedErrors = this.mlErrors = 0;
    this.iterations = this.work = 0;
    this.shortLatencies.fill(0);
    this.otherLatencies.clear();
  }

  /** Reading the message is linear, so the message of the difference marks the wrong bits. */
  private countError(sent: FrameBatch, { valid }: Decisions, f: number): boolean {
    const { wrongBits } = this;
    this.readMessage(this.difference, 0, wrongBits, 0);
    let wrong = 0;
    for (let k = 0; k < wrongBits.length; k++) wrong += wrongBits[k];
    if (wrong === 0) return false;
    this.frameErrors++;
    this.bitErrors += wrong;
    this.undetectedErrors += valid[f];
    if (valid[f] && this.oddsOfSent(sent, f) < 0) this.mlErrors++;
    return true;
  }

  /** ln P(y | the word sent) − ln P(y | the decision). */
  private oddsOfSent({ codewords, llrs }: FrameBatch, f: number): number {
    const { places, difference } = this;
    const offset = this.code.rateMatching?.offset;
    let odds = 0;
    for (let e = 0; e < places.length; e++) {
      const place = places[e];
      if (place < 0 || !((difference[place >>> 5] >>> place) & 1)) continue;
      const bit = (codewords[f * difference.length + (place >>> 5)] >>> place) & 1;
      odds += (1 - 2 * (offset ? bit ^ offset[e] : bit)) * llrs[f * places.length + e];
    }
    return odds;
  }

  private countEffort({ iterations, work, cycles }: Decisions, count: number): void {
    const { shortLatencies, otherLatencies } = this;
    for (let f = 0; f < count; f++) {
      this.iterations += iterations[f];
      this.work += work[f];
      const latency = cycles[f];
      const index = latency & (SHORT_LATENCIES - 1);
      if (index === latency) shortLatencies[index]++;
      else otherLatencies.set(latency, (otherLatencies.get(latency) ?? 0) + 1);
    }
  }
}
