import {
  bpLatency,
  cascadeLatency,
  listLatency,
  osdLatency,
  raceLatency,
  sclLatency,
} from '@polarkit/latency-model';
import { expect, test } from 'vitest';

test("BP takes the paper's 2n + 2 cycles an iteration, also for a mean", () => {
  expect([2, 128, 256, 32768].map((length) => bpLatency(length, 1))).toEqual([4, 16, 18, 32]);
  expect(bpLatency(128, 10.25)).toBe(164);
});

test('a list and a race add one cycle to select', () => {
  expect(listLatency(128, 19)).toBe(305);
  expect(raceLatency(256, 4)).toBe(73);
});

test("SCL takes the paper's 2N + K cycles", () => {
  expect([sclLatency(128, 64), sclLatency(256, 128)]).toEqual([320, 640]);
});

test('OSD sorts, eliminates, re-encodes, adds and selects', () => {
  // A bitonic sorter of 128 has 28 levels. There are 1, 65 and 2081 candidates.
  const cycles = [0, 1, 2].map((order) => osdLatency({ length: 128, dimension: 64, order }));
  expect(cycles).toEqual([28 + 64 + 1 + 7, 28 + 64 + 1 + 7 + 7, 28 + 64 + 1 + 7 + 12]);
});

test('OSD eliminates on the smaller of G and H', () => {
  const cycles = (dimension) => osdLatency({ length: 128, dimension, order: 0 });
  expect([cycles(20), cycles(108)]).toEqual([56, 56]);
});

test('a cascade counts its OSD runs and a decision for each member', () => {
  const code = { length: 128, dimension: 64, order: 1 };
  expect(cascadeLatency({ ...code, iterations: 4, members: 1, osdRuns: 0 })).toBe(65);
  expect(cascadeLatency({ ...code, iterations: 20, members: 3, osdRuns: 2 })).toBe(320 + 214 + 3);
});
