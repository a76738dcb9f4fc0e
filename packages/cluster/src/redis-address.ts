import { isIP } from 'node:net';
import { PolarkitError } from '@polarkit/core';
import type { RedisOptions } from 'ioredis';

/** The environment variable that gives the URL where no option does. */
export const REDIS_URL_VARIABLE = 'POLARKIT_REDIS_URL';

export interface RedisAddress {
  /** Host and port: all of a URL that a message may show. */
  readonly name: string;
  readonly options: Pick<RedisOptions, 'host' | 'port' | 'db' | 'username' | 'password' | 'tls'>;
}

/** It never quotes the URL, since a mistyped one may have its password anywhere. */
function malformed(): PolarkitError {
  return new PolarkitError(
    'The Redis URL is not of the form redis://[[USER]:PASSWORD@]HOST[:PORT][/DB], or rediss://... ' +
      'for TLS. Percent-encode any of / ? # % in a password.',
  );
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw malformed();
  }
}

export function redisAddress(url = process.env[REDIS_URL_VARIABLE]): RedisAddress {
  if (!url) {
    throw new PolarkitError(
      `No Redis is named. Give --redis redis://HOST:PORT, or set ${REDIS_URL_VARIABLE}.`,
    );
  }
  if (!URL.canParse(url)) throw malformed();
  const { protocol, username, password, hostname, port, pathname, search, hash } = new URL(url);
  const wellFormed = /^rediss?:$/.test(protocol) && /^(\/\d*)?$/.test(pathname + search + hash);
  if (!wellFormed || hostname === '') throw malformed();
  const host = hostname.replace(/^\[|\]$/g, '');
  const options = {
    host,
    port: Number(port || 6379),
    db: Number(pathname.slice(1)),
    // As for redis-cli, a lone word before the @ is the password.
    username: password ? decoded(username) : '',
    password: decoded(password || username),
    ...(protocol === 'rediss:' && { tls: isIP(host) ? {} : { servername: host } }),
  };
  return { name: `${hostname}:${options.port}`, options };
}
