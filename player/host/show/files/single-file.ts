/** Lets a model, picture, movie or scan be opened directly, by making up a show that holds only that object. */
import { realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { fileNameOf, isAddress } from '../../util/location.ts';
import { escapeMarkup } from '../../util/quoting.ts';
import { type FileType, fileTypeOf } from './kinds.ts';
import { probeRemote } from './probe-remote.ts';
import { readStart, readWhole, type WholeFile } from './read.ts';
import { locate } from './search.ts';

/** Messages, logs and exports use this in place of a lone scan's path, which may hold a patient's name. */
export const SCAN_NAME = 'scan';

/** A TIFF with fewer pages is taken for a picture. */
const MIN_TIFF_PAGES = 4;
const MAX_TIFF_BYTES = 2 ** 31 - 1;
/** An Analyze or NIfTI header starts with its own length. */
const ANALYZE_HEADER_BYTES = [348, 540];
const SNIFFED_BYTES = 4096;

async function isTiffStack(path: string): Promise<boolean> {
  const [{ pagesOf }, { readDirectories }, { layoutOf }, { bytes }] = await Promise.all([
    import('../../../formats/volume/tiff/page.ts'),
    import('../../../formats/picture/tiff/directory.ts'),
    import('../../../formats/picture/tiff/layout.ts'),
    readWhole(path, MAX_TIFF_BYTES),
  ]);
  const [first, ...others] = pagesOf(readDirectories(bytes, SCAN_NAME)).slice(0, MIN_TIFF_PAGES).map(layoutOf);
  // The pages of a fax have one bit to a pixel.
  if (!first || first.bits < 8 || others.length + 1 < MIN_TIFF_PAGES) return false;
  return others.every(({ width, height }) => width === first.width && height === first.height);
}

/** Tells a volume from the other kinds of file that have its extension, by its content. */
async function holdsVoxels(path: string, type: FileType | null): Promise<boolean> {
  const extension = type?.extension ?? '';
  if (/^\.(tiff?|btf|tf8)$/.test(extension)) return isTiffStack(path);
  if (type && !/^\.(dds|hdr|osg[tb]?)$/.test(extension)) return false;
  const start = await readStart(path, SNIFFED_BYTES);
  if (extension === '.dds')
    return (await import('../../../formats/volume/dds/header.ts')).readDdsHeader(start).size[2] > 1;
  if (extension === '.hdr') {
    const isPacked = /\.gz$/i.test(path);
    return (
      isPacked || ANALYZE_HEADER_BYTES.some((length) => [start.readInt32LE(), start.readInt32BE()].includes(length))
    );
  }
  if (type) return start.includes('osgVolume::VolumeTile');
  return (await import('../../../formats/volume/dicom/detect.ts')).isDicom(start);
}

/** Whether a path or an address is that of a volume, which may be a file, a folder or a pattern. It never rejects. */
export async function isLoneScan(file: string, type = fileTypeOf(file)): Promise<boolean> {
  if (type?.kind === 'show') return false;
  if (type?.kind === 'volume' || isAddress(file)) return type?.kind === 'volume';
  const stats = await stat(file).catch(() => null);
  if (!stats) return basename(file).includes('*');
  const holds = stats.isDirectory()
    ? (await import('./volume-files.ts')).holdsVolume(resolve(file))
    : stats.isFile() && holdsVoxels(file, type);
  return Promise.resolve(holds).catch(() => false);
}

export interface MadeUpShow extends WholeFile {
  /** A `scan` is framed by its `box`, and any other `object` by the home view. */
  readonly lone: 'object' | 'scan';
}

/**
 * Returns the made-up show, or null for any other kind of file. Rejects with a `ProblemError` if the file is missing.
 */
export async function showOfSingleFile(file: string, series?: number): Promise<MadeUpShow | null> {
  // If the address cannot be reached, that is reported when it is read as a show.
  const type = fileTypeOf(file) ?? (isAddress(file) ? (await probeRemote(file).catch(() => null))?.type : null);
  const kind = type?.kind;
  const isScan = await isLoneScan(file, type ?? null);
  if (!isScan && kind !== 'model' && kind !== 'media' && kind !== 'playlist') return null;
  const location = isAddress(file)
    ? file
    : join(await realpath(dirname(resolve(file))).catch(() => dirname(resolve(file))), basename(resolve(file)));
  // The top folder of a drive, such as a CD's, has no name.
  const ownName = isAddress(file) ? file : basename(location) || location;
  const search = { folders: [isAddress(file) ? file : dirname(location)], variables: {} };
  const name = escapeMarkup(ownName);
  const slide = (object: string): string => `<slide><layer>${object}</layer></slide>`;
  if (isScan) {
    // The files of a folder have been seen already, and there may be thousands.
    if (!(await stat(location).catch(() => null)))
      await (await import('./volume-files.ts')).locateVolume(ownName, search);
    const options = series ? ` options="series=${series}"` : '';
    const volume = slide(`<volume controls="on" box="0 0 1 1" alt="The scan"${options}>${name}</volume>`);
    return {
      bytes: Buffer.from(`<presentation theme="dark"><name>Scan</name>${volume}</presentation>`),
      location,
      lone: 'scan',
    };
  }
  await locate(ownName, search);
  const content =
    kind === 'model'
      ? `<bgcolor>SKY</bgcolor>${slide(`<model coordinate_frame="model" position="0 0 0">${name}</model>`)}`
      : type?.extension === '.pdf'
        ? `<pdf_document>${name}</pdf_document>`
        : slide(`<image looping="on">${name}</image>`);
  return {
    bytes: Buffer.from(`<presentation><name>${escapeMarkup(fileNameOf(file))}</name>${content}</presentation>`),
    location,
    lone: 'object',
  };
}
