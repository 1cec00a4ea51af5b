/**
 * Finds the files of a `<volume>`. A scan's files and folders are often named after the patient, so no message here
 * quotes a name. A file with an unknown extension is accepted only if it holds DICOM, or lies beside a header that
 * names it.
 */
import type { Dirent } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, posix, relative, sep } from 'node:path';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { isDicom } from '../../../formats/volume/dicom/detect.ts';
import { fileNameOf, isAddress } from '../../util/location.ts';
import { causeOf } from '../../util/problems.ts';
import { type FileType, fileTypeOf, mediumOf } from './kinds.ts';
import { entriesAt, foldName, versionOf } from './local.ts';
import { readStart } from './read.ts';
import { readBodyStart, statedLength } from './remote/body.ts';
import { fetchOk } from './remote/fetch.ts';
import {
  candidatesFor,
  type Located,
  locate,
  matchesPattern,
  naturalOrder,
  normalizeName,
  type SearchPath,
  searchPathBeside,
  type VolumePart,
} from './search.ts';

const MAX_ENTRIES = 200_000;
const MAX_DEPTH = 12;
const FILES_AT_ONCE = 64;
/** A folder with fewer pictures than this is not opened by itself as a volume. */
const MIN_SLICES = 3;
/** `isDicom` needs this much of a file. */
const SNIFFED_BYTES = 1024;

const DICOM = fileTypeOf('scan.dcm') as FileType;
const RAW_DATA = fileTypeOf('scan.raw') as FileType;
const OSG_EXTENSION = /^\.(osg[tbxz]?|ivez?)$/;

const isSlice = (type: FileType | null): boolean =>
  type?.kind === 'media' && !mediumOf(type) && !type.extension.startsWith('.svg');
const isOsg = (type: FileType | null): boolean => OSG_EXTENSION.test(type?.extension ?? '');
const isDicomType = (type: FileType | null): boolean => /^\.(dcm|dicom|ima)$/.test(type?.extension ?? '');
/** The extension `img` is that of Analyze's voxels, but scanners also give it to DICOM files. */
const isScan = (type: FileType | null): boolean => type?.kind === 'volume' && type.extension !== '.img';

function notFound(what: string, advice: string): ProblemError {
  return new ProblemError('file-not-found', `Cannot find ${what}`, advice);
}

function refused(reason: string): ProblemError {
  return new ProblemError(
    'file-out-of-reach',
    `Will not open the volume: ${reason}`,
    'Name DICOM files, a NRRD, NIfTI, TIFF, DDS or OpenSceneGraph file, or slices that are pictures.',
  );
}

function unreadable(error: unknown): ProblemError {
  const { code } = error as NodeJS.ErrnoException;
  // The text of any other error may hold the file's name.
  const cause = /^E[A-Z]+$/.test(code ?? '') ? causeOf(error) : 'its server did not send it';
  return new ProblemError('file-unreadable', `Cannot read the volume: ${cause}`, 'Check that you may read it.');
}

/** Returns the length and the first bytes of a remote file. If its server states no length, the bytes are counted. */
async function measureRemote(address: string): Promise<{ length: number; start: Uint8Array }> {
  const response = await fetchOk(address, { range: `bytes=0-${SNIFFED_BYTES - 1}` });
  const total = /\/(\d+)$/.exec(response.headers.get('content-range') ?? '')?.[1];
  const start = await readBodyStart(response, SNIFFED_BYTES);
  const stated = response.status === 206 ? total : statedLength(response);
  if (stated !== undefined && stated !== null) return { length: Number(stated), start };
  let length = 0;
  for await (const chunk of (await fetchOk(address)).body) length += chunk.length;
  return { length, start };
}

/** Looks into the file only if `sniffs` is true. */
async function measure(
  { source }: Located,
  sniffs: boolean,
  knownLength?: number,
): Promise<{ length: number; holdsDicom: boolean }> {
  try {
    const remote = isAddress(source) ? await measureRemote(source) : null;
    const length = remote?.length ?? knownLength ?? (await stat(source)).size;
    return { length, holdsDicom: sniffs && isDicom(remote?.start ?? (await readStart(source, SNIFFED_BYTES))) };
  } catch (error) {
    throw unreadable(error);
  }
}

/** Returns the file with its length, or null if it is of no type that a volume is read from. */
async function partOf(file: Located, knownLength?: number): Promise<VolumePart | null> {
  const { type } = file;
  const isUsual = isScan(type) || isSlice(type) || isOsg(type);
  const { length, holdsDicom } = await measure(file, !isUsual, knownLength);
  if (holdsDicom || isDicomType(type)) return { ...file, type: DICOM, length };
  if (type && isUsual) return { ...file, type, length };
  return type?.kind === 'volume' ? { ...file, type, length } : null;
}

interface Listing {
  /** These files lie in the folder itself. */
  readonly own: string[];
  /** These files lie in its subfolders, and are not pictures. */
  readonly nested: string[];
  readonly subfolders: string[];
}

/** Lists the files in a folder that match the pattern, and all those in the matching folders. Hidden ones are skipped. */
async function filesUnder(top: string, pattern: string): Promise<Listing> {
  const found: Listing = { own: [], nested: [], subfolders: [] };
  let entriesLeft = MAX_ENTRIES;
  async function visit(folder: string, depth: number): Promise<void> {
    const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown): Dirent[] => {
      if (depth === 0) throw unreadable(error);
      return [];
    });
    entriesLeft -= entries.length;
    if (entriesLeft < 0) {
      const message = `The volume's folder holds more than ${MAX_ENTRIES} files`;
      throw new ProblemError('volume-too-large', message, 'Name the folder of one scan.');
    }
    for (const entry of entries.sort((a, b) => naturalOrder(a.name, b.name))) {
      const { name } = entry;
      const path = join(folder, name);
      if (name.startsWith('.') || (depth === 0 && !matchesPattern(foldName(name), foldName(pattern)))) continue;
      // A link to a folder is not followed, because it may lead anywhere, or round in a circle.
      if (entry.isDirectory()) {
        found.subfolders.push(path);
        if (depth < MAX_DEPTH) await visit(path, depth + 1);
      } else if (depth === 0) found.own.push(path);
      else if (!isSlice(fileTypeOf(name))) found.nested.push(path);
    }
  }
  await visit(top, 0);
  return found;
}

/** With `isEnough`, it stops soon after the first part that passes that test. */
async function partsAt(locations: readonly string[], isEnough?: (part: VolumePart) => boolean): Promise<VolumePart[]> {
  async function partAt(location: string): Promise<VolumePart | null> {
    const source = await realpath(location).catch(() => null);
    const stats = source === null ? null : await stat(source).catch(() => null);
    if (source === null || !stats?.isFile()) return null;
    const named = fileTypeOf(location);
    const type = named?.kind === fileTypeOf(source)?.kind ? named : null;
    return partOf({ location, source, folder: dirname(location), type, version: versionOf(stats) }, stats.size);
  }
  const parts: VolumePart[] = [];
  for (let from = 0; from < locations.length; from += FILES_AT_ONCE) {
    const batch = await Promise.all(locations.slice(from, from + FILES_AT_ONCE).map(partAt));
    parts.push(...batch.filter((part) => part !== null));
    if (isEnough && parts.some(isEnough)) break;
  }
  return parts;
}

/**
 * Returns the DICOM files at any depth, as on a CD. If there are none, it returns the folder's own files of other scan
 * formats, or else its own pictures.
 */
async function partsUnder(folder: string, pattern: string): Promise<VolumePart[]> {
  const files = await filesUnder(await realpath(folder), pattern);
  const own = await partsAt(files.own);
  const nested = await partsAt(files.nested);
  const choices = [
    [...own, ...nested].filter(({ type }) => type === DICOM),
    own.filter(({ type }) => isScan(type)),
    own.filter(({ type }) => isSlice(type)),
  ];
  return choices.find((parts) => parts.length > 0) ?? [];
}

const isPatternName = (name: string): boolean => !isAddress(name) && posix.basename(name).includes('*');

/** Yields each folder on this machine that a name may mean, with the pattern that its entries must match. */
async function* foldersNamed(name: string, search: SearchPath): AsyncGenerator<[folder: string, pattern: string]> {
  // A DICOMDIR is only an index of the files around it.
  const isInFolder = isPatternName(name) || foldName(posix.basename(name)) === 'dicomdir';
  const pattern = isPatternName(name) ? posix.basename(name) : '*';
  for (const candidate of candidatesFor(isInFolder ? posix.dirname(name) : name, search)) {
    if (isAddress(candidate)) continue;
    for await (const { path, stats } of entriesAt(candidate)) {
      if (stats.isDirectory()) yield [path, pattern];
      // A file of that name comes before any folder further along the search path.
      else if (!isInFolder) return;
    }
  }
}

/** Lists the folders in which a change may change the volume. It is empty for a volume of one file. */
export async function foldersOfVolume(name: string, search: SearchPath): Promise<string[]> {
  for await (const [folder, pattern] of foldersNamed(normalizeName(name), search))
    return [folder, ...((await filesUnder(folder, pattern).catch(() => null))?.subfolders ?? [])];
  return [];
}

/** Whether a file in the folder itself is DICOM. Only the first few files are looked into. */
export async function hasOwnDicom(folder: string, names: readonly string[]): Promise<boolean> {
  const locations = names.filter((name) => !isSlice(fileTypeOf(name))).map((name) => join(folder, name));
  return (await partsAt(locations.slice(0, FILES_AT_ONCE)).catch(() => [])).some(({ type }) => type === DICOM);
}

/** Whether a folder holds DICOM or several slices, and no show. Such a folder can be opened by itself. */
export async function holdsVolume(folder: string): Promise<boolean> {
  const { own, nested } = await filesUnder(folder, '*');
  if (own.some((location) => /\.p3d$/i.test(basename(location)))) return false;
  if (own.filter((location) => isSlice(fileTypeOf(location))).length >= MIN_SLICES) return true;
  const isDicomPart = ({ type }: VolumePart): boolean => type === DICOM;
  return (await partsAt([...own, ...nested], isDicomPart)).some(isDicomPart);
}

function fileNamed(name: string, search: SearchPath): Promise<Located | null> {
  return locate(name, search).catch(() => null);
}

/** Returns the one file that a name means, or the files of its folder or pattern. Rejects with a `ProblemError`. */
export async function locateVolume(rawName: string, search: SearchPath): Promise<VolumePart[]> {
  const name = normalizeName(rawName);
  const isPattern = isPatternName(name);
  let hasFolder = false;
  for await (const [folder, pattern] of foldersNamed(name, search)) {
    const parts = await partsUnder(folder, pattern);
    if (parts.length > 0) return parts;
    hasFolder = true;
  }
  const file = await fileNamed(name, search);
  const part = file && (await partOf(file));
  if (part) return [part];
  if (file) throw refused('its file is not DICOM, and its extension is not that of a volume');
  if (hasFolder && !isPattern) throw refused('its folder holds no DICOM files, scans or pictures');
  const isRemote = isAddress(name) || search.folders.every(isAddress);
  throw notFound(
    isPattern ? "any scan or picture that matches the volume's pattern" : "the volume's file or folder",
    isRemote
      ? 'Check the address. On a server, a volume must be one file, because a folder cannot be listed.'
      : 'Correct the name, put it beside the show, or name its folder in a <path> tag.',
  );
}

/** Whether a file lies in the header's own folder, and is not a hidden one. */
function liesBeside({ source }: Located, { folder }: Located): boolean {
  if (isAddress(source)) return source.startsWith(folder);
  const path = relative(folder, source);
  return !path.includes(sep) && !path.startsWith('.');
}

/**
 * Finds a file that a volume's own file names: the data of a header, or the pictures of an OpenSceneGraph volume.
 * A first `*` stands for the header's name without its extension. Rejects with a `ProblemError`.
 */
export async function locateVolumePart(written: string, header: VolumePart, search: SearchPath): Promise<VolumePart> {
  const { extension } = header.type;
  const name = written.replace(/^\*/, () => fileNameOf(header.location).replace(/\.(n?hdr|nrrd|img)(\.gz)?$/i, ''));
  const isHeader = ['.nhdr', '.nrrd', '.hdr', '.img'].includes(extension);
  if (!isHeader && !isOsg(header.type)) throw refused('only a header or an OpenSceneGraph file can name other files');
  // A header's data is never sought along the search path, where another scan's data may have the same name.
  const file = await fileNamed(
    name,
    isHeader ? { ...search, folders: [header.folder] } : searchPathBeside(header, search),
  );
  if (!file) throw notFound("a file that the volume's header names", 'Keep the header and its data in one folder.');
  const part = await partOf(file);
  if (part) return part;
  if (isHeader && (liesBeside(file, header) || file.type?.extension === RAW_DATA.extension))
    return { ...file, type: RAW_DATA, length: (await measure(file, false)).length };
  throw refused('its header names a file of an unknown type in another folder');
}
