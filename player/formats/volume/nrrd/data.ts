/** Reads the numbers of a NRRD from its one or many files, in any encoding. */

import { type Chunks, lengthOf, skipBytes } from '../common/chunks.ts';
import { gunzip, MOST_INFLATION } from '../common/gzip.ts';
import { fileOfBytes } from '../common/memory-file.ts';
import { cutShort, unsupportedVolume, warning } from '../common/notes.ts';
import { type Blocks, bytesPer, readNumbers } from '../common/numbers.ts';
import { overlapped } from '../common/overlap.ts';
import type { RasterPlan } from '../common/raster.ts';
import { unreadableVolume } from '../limits.ts';
import type { VolumeFile } from '../source.ts';
import type { NrrdHeader } from './header.ts';
import { fromHex, readTextNumbers } from './text.ts';

type Encoding = 'raw' | 'text' | 'hex' | 'gzip' | 'bzip2';

export interface Storage {
  readonly encoding: Encoding;
  readonly littleEndian: boolean;
  readonly lineSkip: number;
  /** If this is -1, the numbers are the last thing in the file. */
  readonly byteSkip: number;
}

const ENCODINGS = new Map<string, Encoding>([
  ['raw', 'raw'],
  ['txt', 'text'],
  ['text', 'text'],
  ['ascii', 'text'],
  ['hex', 'hex'],
  ['gz', 'gzip'],
  ['gzip', 'gzip'],
  ['bz2', 'bzip2'],
  ['bzip2', 'bzip2'],
]);
/** One stored byte gives at most this many bytes, or in `text` this many numbers. */
const MOST_YIELD: Readonly<Record<Encoding, number>> = {
  raw: 1,
  text: 0.5,
  hex: 0.5,
  gzip: MOST_INFLATION,
  bzip2: 2 ** 21,
};
/** Of several files, those up to this size are fetched whole, a few at a time. */
const SMALL_FILE_BYTES = 2 ** 23;
const LINE_FEED = 0x0a;
/** Some programs end the data with a line break. */
const LINE_END_BYTES = 2;

export function storageOf({ fields }: NrrdHeader, { type }: RasterPlan): Storage {
  const encoding = ENCODINGS.get(fields.get('encoding')?.toLowerCase() ?? '');
  if (!encoding) throw unsupportedVolume('is a NRRD of no known encoding', 'Save it as raw or gzip.');
  const endian = fields.get('endian')?.toLowerCase();
  if (endian !== 'little' && endian !== 'big' && bytesPer(type) > 1 && encoding !== 'text')
    throw unreadableVolume('its header gives no byte order', 'Add the line "endian: little" or "endian: big" to it.');
  const [lineSkip, byteSkip] = [Number(fields.get('lineskip') ?? 0), Number(fields.get('byteskip') ?? 0)];
  const leastSkip = encoding === 'text' || encoding === 'hex' ? 0 : -1;
  if (!(Number.isInteger(lineSkip) && lineSkip >= 0 && Number.isInteger(byteSkip) && byteSkip >= leastSkip))
    throw unreadableVolume('its header gives an invalid number of lines or bytes to skip');
  return { encoding, littleEndian: endian !== 'big', lineSkip, byteSkip };
}

async function offsetAfterLines(file: VolumeFile, start: number, lines: number): Promise<number> {
  if (lines === 0) return start;
  let [offset, left] = [start, lines];
  for await (const chunk of file.chunks(start)) {
    for (let at = chunk.indexOf(LINE_FEED); at >= 0; at = chunk.indexOf(LINE_FEED, at + 1))
      if (--left === 0) return offset + at + 1;
    offset += chunk.length;
  }
  throw cutShort();
}

async function* decompressed(file: VolumeFile, start: number, encoding: Encoding): Chunks {
  if (encoding === 'gzip') yield* gunzip(file, start);
  else yield* (await import('./bzip2.ts')).bunzip2(await file.read(start));
}

/** Returns the bytes from the number `first` on, of the `total` numbers that one file holds. */
async function bytesFrom(
  file: VolumeFile,
  start: number,
  { encoding, byteSkip }: Storage,
  [first, total]: readonly [number, number],
): Promise<Chunks> {
  if (encoding === 'hex') return skipBytes(fromHex(file.chunks(start + byteSkip)), first);
  const available = (): Promise<number> | number =>
    encoding === 'raw' ? file.length - start : lengthOf(decompressed(file, start, encoding));
  // In compressed data, bytes are skipped after it is decompressed.
  const skip = byteSkip < 0 ? (await available()) - total : byteSkip;
  if (skip < 0) throw cutShort();
  return encoding === 'raw'
    ? file.chunks(start + skip + first)
    : skipBytes(decompressed(file, start, encoding), skip + first);
}

async function inMemory(file: VolumeFile): Promise<VolumeFile> {
  return fileOfBytes(await file.read(), file.extension);
}

/** Yields the plan's numbers. `headerEnd` is the offset at which each file's data starts, before anything is skipped. */
export async function* readData(
  files: readonly VolumeFile[],
  headerEnd: number,
  storage: Storage,
  { type, total, first, count, notes }: RasterPlan,
): Blocks {
  const { encoding, littleEndian, lineSkip, byteSkip } = storage;
  const [perFile, size] = [total / files.length, bytesPer(type)];
  const skipped = headerEnd + (MOST_YIELD[encoding] > 1 ? 0 : Math.max(0, byteSkip));
  // The last number of a text needs no space after it.
  const needed = encoding === 'text' ? perFile - 0.5 : perFile * size;
  if (files.some(({ length }) => (length - skipped) * MOST_YIELD[encoding] < needed)) throw cutShort();

  const wanted = files.slice(Math.floor(first / perFile), Math.ceil((first + count) / perFile));
  const fetched = async (file: VolumeFile): Promise<VolumeFile> =>
    wanted.length > 1 && file.length <= SMALL_FILE_BYTES ? inMemory(file) : file;
  let [from, left, hasExtraData] = [first % perFile, count, false];
  for await (const file of overlapped(wanted, fetched)) {
    const [start, taken] = [await offsetAfterLines(file, headerEnd, lineSkip), Math.min(left, perFile - from)];
    if (encoding === 'text') yield* readTextNumbers(file.chunks(start + byteSkip), from, taken);
    else {
      const chunks = await bytesFrom(file, start, storage, [from * size, perFile * size]);
      const trailing = yield* readNumbers(chunks, type, littleEndian, taken);
      hasExtraData ||= from + taken === perFile && trailing > LINE_END_BYTES;
    }
    [from, left] = [0, left - taken];
  }
  if (hasExtraData) {
    const message = 'The NRRD holds more data than its header describes, so its voxels may be out of place.';
    notes.push(warning('volume-extra-data', message, 'Check the type, sizes and byte skip in its header.'));
  }
}
