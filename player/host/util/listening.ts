/** What the broker, the remote control and the devices share in opening a port. */
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { type EventEmitter, once } from 'node:events';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import type { AddressInfo } from 'node:net';
import { networkInterfaces } from 'node:os';
import { dirname, join } from 'node:path';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { parseJson } from './json.ts';
import { causeOf } from './problems.ts';
import { isName, shaped } from './shapes.ts';
import { userFolders } from './user-folders.ts';
import type { Variables } from './variables.ts';

const KEY_VERSION = 1;

/** Waits until it listens, and gives `HOST:PORT` as another machine would write it. */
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
  const outer = Object.values(networkInterfaces())
    .flat()
    .find((each) => each?.family === 'IPv4' && !each.internal);
  const name = host === '0.0.0.0' || host === '::' ? (outer?.address ?? '127.0.0.1') : host;
  return `${name.includes(':') ? `[${name}]` : name}:${(server.address() as AddressInfo).port}`;
}

/** Made once and kept, so that other machines get back in after a restart. */
export async function keptKey(name: string, environment: Variables): Promise<string> {
  const path = join(userFolders(environment).state, `${name}-key.json`);
  const stored = parseJson(await readFile(path, 'utf8').catch(() => ''));
  if (shaped({ key: (key) => isName(key) && /^[\w-]{16,}$/.test(key as string) })(stored))
    return (stored as { key: string }).key;
  const key = randomBytes(12).toString('hex');
  // Where it cannot be kept, it serves for this run.
  await mkdir(dirname(path), { recursive: true }).catch(() => {});
  await writeFile(path, `${JSON.stringify({ version: KEY_VERSION, key })}\n`, { mode: 0o600 }).catch(() => {});
  return key;
}

export function isKey(given: string, key: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(given), digest(key));
}

export interface Endpoint {
  readonly host: string;
  readonly port: number;
}
