/** The secret keys that let other machines into the broker and the remote control. */
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import { parseJson } from '../json.ts';
import { userFolders } from '../user-folders.ts';
import type { Variables } from '../variables.ts';
import { writeStoredFile } from './write-stored-file.ts';

const VERSION = 1;
const OWNER_ONLY = 0o600;

/** The file's version is not checked: a key that a newer player wrote serves just as well. */
const KeyFile = v.object({ key: v.pipe(v.string(), v.regex(/^[\w-]{16,4096}$/)) });

/** Returns the stored key, or creates and stores one, so that other machines can connect again after a restart. */
export async function loadOrCreateKey(name: string, environment: Variables): Promise<string> {
  const path = join(userFolders(environment).state, `${name}-key.json`);
  const stored = parseJson(await readFile(path, 'utf8').catch(() => ''));
  if (v.is(KeyFile, stored)) return stored.key;
  const key = randomBytes(12).toString('hex');
  // A key that cannot be stored still serves for this run.
  await writeStoredFile(path, `${JSON.stringify({ version: VERSION, key })}\n`, OWNER_ONLY).catch(() => {});
  return key;
}

/** Compares in constant time, so that the delay of a refusal reveals nothing about the key. */
export function keyMatches(given: string, key: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(given), digest(key));
}
