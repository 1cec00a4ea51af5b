import { type EventEmitter, once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { networkInterfaces } from 'node:os';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { causeOf } from './problems.ts';

/**
 * Waits until the server listens, and returns `HOST:PORT` as another machine would write it. If the port cannot be
 * opened, it rejects with a `ProblemError` that advises changing the command-line `flag`.
 */
export async function untilListening(
  server: EventEmitter & { address(): unknown },
  { host, port }: Endpoint,
  flag: string,
): Promise<string> {
  try {
    await once(server, 'listening');
  } catch (error) {
    throw new ProblemError(
      'cannot-listen',
      `Cannot listen on ${host}:${port}: ${causeOf(error)}`,
      `Give ${flag} another HOST:PORT.`,
    );
  }
  const external = Object.values(networkInterfaces())
    .flat()
    .find((each) => each?.family === 'IPv4' && !each.internal);
  const name = host === '0.0.0.0' || host === '::' ? (external?.address ?? '127.0.0.1') : host;
  return `${name.includes(':') ? `[${name}]` : name}:${(server.address() as AddressInfo).port}`;
}

export interface Endpoint {
  readonly host: string;
  readonly port: number;
}
