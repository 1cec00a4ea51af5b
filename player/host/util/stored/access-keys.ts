import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { parseJson } from '../json.ts';
import { isName, shaped } from '../shapes.ts';
import { userFolders } from '../user-folders.ts';
import type { Variables } from '../variables.ts';

const KEY_VERSION = 1;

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
