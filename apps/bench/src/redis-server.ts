import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { PolarkitError } from '@polarkit/core';
import { adopt } from './command.js';

const LOOPBACK = '127.0.0.1';

export interface RedisServer {
  readonly url: string;
  readonly child: ChildProcess;
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, LOOPBACK);
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** Starts a Redis on loopback that saves nothing. Undefined where `redis-server` is not installed. */
export async function startRedis(): Promise<RedisServer | undefined> {
  const port = await freePort();
  const args = ['--bind', LOOPBACK, '--port', String(port), '--save', '', '--dir', tmpdir()];
  const child = adopt(spawn('redis-server', args, { stdio: ['ignore', 'pipe', 'ignore'] }));
  return new Promise((resolve, reject) => {
    let log = '';
    child.stdout?.on('data', (chunk) => {
      log += chunk;
      if (/ready to accept/i.test(log)) resolve({ url: `redis://${LOOPBACK}:${port}`, child });
    });
    child.on('error', (error: NodeJS.ErrnoException) =>
      error.code === 'ENOENT' ? resolve(undefined) : reject(error),
    );
    child.on('close', () =>
      reject(new PolarkitError(`redis-server did not start:\n${log}`, { kind: 'environment' })),
    );
  });
}
