import { readdir, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import type { Listing } from '../../protocol/interactive.ts';
import { fileTypeOf } from '../show/files/kinds.ts';
import { hasOwnDicom } from '../show/files/volume-files.ts';
import { causeOf } from '../util/problems.ts';

const MAX_ENTRIES = 2000;

/**
 * Lists the folders, shows, models and scans in a folder, for the start screen. A browser's own file dialog will not do: it
 * hides paths from the page, and a show needs its folder.
 */
export async function browse(named = '.'): Promise<Listing> {
  const folder = resolve(named);
  const all = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    throw new ProblemError('folder-unreadable', `Cannot look in ${folder}: ${causeOf(error)}`, 'Choose another.');
  });
  const entries = await Promise.all(
    all.map(async (entry) => {
      const path = join(folder, entry.name);
      const target = entry.isSymbolicLink() ? await stat(path).catch(() => null) : entry;
      return { name: entry.name, path, isFolder: target?.isDirectory() ?? false };
    }),
  );
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  const names = entries.flatMap(({ name, isFolder }) => (isFolder ? [] : name));
  return {
    folder,
    ...((await hasOwnDicom(folder, names.sort())) && { holdsScan: true }),
    parent: dirname(folder) === folder ? null : dirname(folder),
    entries: entries
      .filter(
        ({ name, isFolder }) =>
          !name.startsWith('.') && (isFolder || ['show', 'model', 'volume'].includes(fileTypeOf(name)?.kind ?? '')),
      )
      .sort((a, b) => Number(a.isFolder) - Number(b.isFolder) || compare(a.name, b.name))
      .slice(0, MAX_ENTRIES),
  };
}
