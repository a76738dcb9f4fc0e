import { setTimeout as delay } from 'node:timers/promises';
import { BEAT_MILLISECONDS } from './protocol.js';

/** Runs `beat` again and again, never twice at once, until `signal` aborts. */
export async function heartbeat(
  beat: () => Promise<void>,
  signal: AbortSignal,
  onError: (error: unknown) => void,
): Promise<void> {
  while (!signal.aborted) {
    await beat().catch((error) => signal.aborted || onError(error));
    await delay(BEAT_MILLISECONDS, undefined, { signal }).catch(() => undefined);
  }
}

/** Passes on a message, unless it is the one that it passed on last. */
export function withoutRepeats(notify: (message: string) => void): (message: string) => void {
  let last: string | undefined;
  return (message) => {
    if (message !== last) notify(message);
    last = message;
  };
}
