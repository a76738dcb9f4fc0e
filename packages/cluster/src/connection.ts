import { setTimeout as delay } from 'node:timers/promises';
import { isPolarkitError, PolarkitError } from '@polarkit/core';
import type { Redis } from 'ioredis';
import type { RedisAddress } from './redis-address.js';

const CONNECT_MILLISECONDS = 4000;
const RETRY_MILLISECONDS = 250;

/** A peer that vanishes without closing the socket is given up after this long. */
const SILENCE_MILLISECONDS = 15_000;

/** Waits for `work` to settle either way, but no longer than `milliseconds`. */
export async function atMost(milliseconds: number, work: Promise<unknown>): Promise<void> {
  const timer = new AbortController();
  await Promise.race([work, delay(milliseconds, undefined, timer)]).catch(() => undefined);
  timer.abort();
}

/** An error's text with no password in it. The error itself may hold one, so it goes no further. */
export function reasonOf(error: unknown, { options }: RedisAddress): string {
  const { message, code } = Object(error);
  const reason = String(message || code || error).replace(/\.$/, '');
  return options.password ? reason.replaceAll(options.password, '***') : reason;
}

function advice(reason: string): string {
  if (/WRONGPASS|NOAUTH|AUTH/.test(reason)) return 'Check the user and the password in the URL.';
  if (/NOPERM/.test(reason)) return 'Let this user use the keys and the channels polarkit:*.';
  if (/certificate/i.test(reason)) return 'For a private authority, set NODE_EXTRA_CA_CERTS.';
  return 'Check that it runs there, and that the URL has rediss:// if, and only if, it uses TLS.';
}

export function unusable(address: RedisAddress, error: unknown): PolarkitError {
  if (isPolarkitError(error)) return error;
  const reason = reasonOf(error, address);
  return new PolarkitError(`Cannot use Redis at ${address.name}: ${reason}. ${advice(reason)}`, {
    kind: 'environment',
  });
}

/** Connects within seconds or says why not. From then on it reconnects for as long as it takes. */
export async function connect(address: RedisAddress): Promise<Redis> {
  const { Redis } = await import('ioredis');
  const redis = new Redis({
    ...address.options,
    maxRetriesPerRequest: null,
    retryStrategy: () => RETRY_MILLISECONDS,
    connectTimeout: CONNECT_MILLISECONDS,
    socketTimeout: SILENCE_MILLISECONDS,
    disconnectTimeout: RETRY_MILLISECONDS,
  });
  const timer = new AbortController();
  try {
    await new Promise((resolve, reject) => {
      redis.on('error', reject).once('ready', () => redis.ping().then(resolve, reject));
      const silence = `no answer in ${CONNECT_MILLISECONDS / 1000} seconds`;
      delay(CONNECT_MILLISECONDS, silence, timer).then(reject, reject);
    });
    return redis;
  } catch (error) {
    redis.disconnect();
    throw unusable(address, error);
  } finally {
    timer.abort();
  }
}

/** Says when the connection is lost, and when it is back. */
export function reportOutages(
  redis: Redis,
  { name }: RedisAddress,
  notify: (message: string) => void,
): void {
  let lost = false;
  redis.on('reconnecting', () => {
    if (!lost) notify(`Lost Redis at ${name}. Trying again until it is back.`);
    lost = true;
  });
  redis.on('ready', () => {
    if (lost) notify(`Redis at ${name} is back.`);
    lost = false;
  });
}
