/**
 * Protects the user's files when a site is exported. The target folder must be new or empty, or hold only an earlier
 * export.
 */

import { mkdir, readdir, readFile, rename } from 'node:fs/promises';
import { join, relative } from 'node:path';
import * as v from 'valibot';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { EARLIER_MANIFEST } from '../../protocol/export/site.ts';
import { parseJson } from '../util/json.ts';
import { flushFile } from '../util/write.ts';
import { cannotWrite } from './export-context.ts';

/** File managers leave these files behind, so they do not count as the user's. */
const IGNORED_FILES = /(^|\/)(\.DS_Store|Thumbs\.db|desktop\.ini)$/;

export async function filesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => !entry.isDirectory())
    .map(({ parentPath, name }) => relative(folder, join(parentPath, name)).replaceAll('\\', '/'))
    .sort();
}

/** Rejects with a `ProblemError` if the folder holds a file that an earlier export did not write. */
export async function requireReplaceableFolder(out: string): Promise<void> {
  const names = await readdir(out).catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOENT') return [];
    throw cannotWrite(out, error);
  });
  const manifest = parseJson(await readFile(join(out, 'show.json'), 'utf8').catch(() => ''));
  const written = new Set(v.is(EARLIER_MANIFEST, manifest) ? manifest.written : []);
  const topLevelNames = new Set([...written].map((name) => String(name).split('/')[0]));
  const other =
    names.find((name) => !topLevelNames.has(name) && !IGNORED_FILES.test(name)) ??
    (names.length > 0 ? await filesIn(out) : []).find((name) => !written.has(name) && !IGNORED_FILES.test(name));
  if (other === undefined) return;
  throw new ProblemError(
    'folder-in-use',
    `${out} holds other things, such as ${other}`,
    'Name a new or empty folder, or that of an earlier export.',
  );
}

/**
 * Moves the old contents of `out` to `bin`, and the new site into `out`. The folder itself is kept, because it may be
 * the working directory of a shell or a server.
 */
export async function replaceContents(out: string, output: string, oldFolder: string): Promise<void> {
  for (const name of await filesIn(output)) await flushFile(join(output, name));
  await requireReplaceableFolder(out);
  await Promise.all([mkdir(out, { recursive: true }), mkdir(oldFolder)]);
  for (const name of await readdir(out)) await rename(join(out, name), join(oldFolder, name));
  for (const name of await readdir(output)) await rename(join(output, name), join(out, name));
}
