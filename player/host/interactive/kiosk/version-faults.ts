/** Finds the signs that a version of a show is broken or only half copied. Looking up a file also makes its copy. */
import { readFile } from 'node:fs/promises';
import { posix } from 'node:path';
import { fileNamesOf } from '../../../../schema/show/files.ts';
import type { Volume } from '../../../../schema/show/show.ts';
import { checkVolume } from '../../check/contents/volume.ts';
import type { AccessibleFile } from '../../show/files/file-access.ts';
import { isVolumePart } from '../../show/files/search.ts';
import type { OpenShow } from '../../show/open-show.ts';
import { isAddress } from '../../util/location.ts';
import type { CachedFileAccess } from './cached-file-access.ts';
import { isComplete } from './complete-file.ts';

export type ShowVersion = OpenShow & { readonly fileAccess: CachedFileAccess };

async function truncationFaults(name: string, files: readonly AccessibleFile[]): Promise<string[]> {
  for (const { source } of files) {
    if (!isAddress(source) && !(await isComplete(source))) return [`"${name}" is cut short or damaged`];
  }
  return [];
}

async function mentions(file: AccessibleFile, name: string): Promise<boolean> {
  const bytes = await readFile(file.source).catch(() => null);
  return bytes?.includes(posix.basename(name.replaceAll('\\', '/'))) ?? false;
}

/** Checks the files that a model names. Only the page reads models, so those names come from the previous version. */
async function faultsBeside(fileAccess: CachedFileAccess, [first = '', ...rest]: readonly string[]): Promise<string[]> {
  let file = await fileAccess.find(first).catch(() => null);
  for (const name of rest) {
    if (!file || !(await mentions(file, name))) return [];
    file = await fileAccess.findBeside(name, file).catch(() => null);
    if (!file) return [`"${name}" is missing`];
  }
  return file ? truncationFaults(rest.join(', '), [file]) : [];
}

/**
 * Only its reader can tell whether a volume is whole. That takes long, so it is left out for the first version, which
 * plays in any case, and for a volume whose files are those that play already.
 */
async function volumeFaults(
  { source, options }: Volume,
  fileAccess: CachedFileAccess,
  before?: ShowVersion,
): Promise<string[]> {
  const files = await fileAccess.volume(source.name).catch(() => null);
  if (!files) return ['a volume is missing'];
  if (!before || isAddress(source.name)) return [];
  const known = [...before.fileAccess.copies].filter(([, [first]]) => first === source.name);
  const playing = new Set(known.map(([file]) => file.source));
  const hasParts = known.some(([, names]) => names.length > 1);
  if (!hasParts && playing.size === files.length && files.every((file) => playing.has(file.source))) return [];
  const { problems } = await checkVolume(files, options, fileAccess);
  return problems.some(({ severity }) => severity === 'error') ? ['a volume is cut short or damaged'] : [];
}

/** Describes each fault. The same fault has the same words in every version, so that two lists can be compared. */
export async function faultsOf({ show, fileAccess, problems }: ShowVersion, before?: ShowVersion): Promise<string[]> {
  const faults: string[] = [];
  // The reader repairs this like any other missing end tag, so the show would otherwise pass as complete.
  if (problems.some(({ code, message }) => code === 'missing-end-tag' && /^<presentation>/i.test(message))) {
    faults.push('it ends before </presentation>');
  }
  const known = [...(before?.fileAccess.copies.values() ?? [])];
  for (const [name, use] of new Map(fileNamesOf(show).map(({ file, use }) => [file.name, use]))) {
    if (use === 'show' || use === 'volume' || isAddress(name)) continue;
    const files = await (use === 'sequence' ? fileAccess.frames(name) : fileAccess.find(name)).catch(() => null);
    if (files) faults.push(...(await truncationFaults(name, [files].flat())));
    // Most shows name fonts that they never had, so a font counts as missing only if the previous version had it.
    else if (use !== 'font' || known.some(([first]) => first === name)) faults.push(`"${name}" is missing`);
  }
  for (const [file, names] of before?.fileAccess.copies ?? [])
    if (names.length > 1 && !isVolumePart(file)) faults.push(...(await faultsBeside(fileAccess, names)));
  for (const item of show.items)
    if (item.kind === 'volume') faults.push(...(await volumeFaults(item, fileAccess, before)));
  return faults;
}
