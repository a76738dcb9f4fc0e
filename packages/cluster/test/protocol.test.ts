import type { Job } from '@polarkit/core';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { formatJob, parseJob, parseReport } from '../src/protocol.js';
import { Roster } from '../src/roster.js';

const job: Job = {
  length: 8,
  dimension: 4,
  code: 'polar',
  decoders: ['sc'],
  channel: 'awgn',
  modulation: 'bpsk',
  axis: 'ebn0',
  seed: 2 ** 53 - 1,
  plugins: [],
  files: { 'a.txt': 'MCAx' },
};

afterEach(() => vi.useRealTimers());

test('a job survives the trip, and a damaged one gives a job or a clear error', () => {
  const text = formatJob(job);
  expect(parseJob(text)).toEqual(job);
  fc.assert(
    fc.property(fc.nat(text.length), fc.nat(5), fc.string({ maxLength: 3 }), (at, cut, put) => {
      const damaged = text.slice(0, at) + put + text.slice(at + cut);
      expect(parseReport(damaged)).toBeUndefined();
      try {
        expect(parseJob(damaged).decoders.length).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toMatchObject({ name: 'PolarkitError' });
      }
    }),
  );
});

function rosterOnClock() {
  vi.useFakeTimers();
  const notices: string[] = [];
  return { notices, roster: new Roster('here', (message) => notices.push(message)) };
}

test('a run says once that its last worker has gone silent, and waits', () => {
  const { roster, notices } = rosterOnClock();
  roster.hear({ type: 'serving', worker: 'a', threads: 4 });
  expect(roster.threads).toBe(4);
  for (let second = 0; second < 60; second++) {
    vi.advanceTimersByTime(1000);
    roster.review();
  }
  expect(roster.threads).toBe(0);
  expect(notices.join('\n')).toMatch(/^.*joins.*\n.*silent.*\nNo worker serves.*$/);
});

test('a refusal ends a run that has got nowhere, or whose shard failed, and no other', () => {
  const { roster } = rosterOnClock();
  vi.advanceTimersByTime(4000);
  const refusal = { type: 'refusing', worker: 'a', reason: 'too old', failed: false } as const;
  roster.hear(refusal);
  expect(() => roster.review()).toThrow(/No worker can run this job. a: too old/);
  roster.productive = true;
  expect(() => roster.review()).not.toThrow();
  roster.hear({ ...refusal, failed: true });
  expect(() => roster.review()).toThrow(/too old/);
});
