/** Reads the directories of a TIFF or BigTIFF file. Each describes one page, or a smaller copy or the mask of one. */
import { corruptPicture } from '../pixels.ts';

const TAGS = {
  subfileType: 254,
  width: 256,
  height: 257,
  bits: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  description: 270,
  stripOffsets: 273,
  orientation: 274,
  samples: 277,
  rowsPerStrip: 278,
  stripLengths: 279,
  xResolution: 282,
  yResolution: 283,
  planar: 284,
  faxOptions: 292,
  resolutionUnit: 296,
  predictor: 317,
  palette: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileLengths: 325,
  inkSet: 332,
  extraSamples: 338,
  sampleFormat: 339,
  minValue: 340,
  maxValue: 341,
  jpegTables: 347,
  lumaWeights: 529,
  subsampling: 530,
  referenceLevels: 532,
  photoshop: 34377,
  profile: 34675,
  noData: 42113,
} as const;

type Tag = keyof typeof TAGS;
type ReadNumber = (view: DataView, at: number, little: boolean) => number;

const byte: ReadNumber = (view, at) => view.getUint8(at);
const short: ReadNumber = (view, at, little) => view.getUint16(at, little);
const long: ReadNumber = (view, at, little) => view.getUint32(at, little);
const signedLong: ReadNumber = (view, at, little) => view.getInt32(at, little);
const long8: ReadNumber = (view, at, little) => Number(view.getBigUint64(at, little));

/** This gives the size in bytes and the reader for each type of field. */
const TYPES: Readonly<Record<number, readonly [number, ReadNumber]>> = {
  1: [1, byte],
  2: [1, byte],
  3: [2, short],
  4: [4, long],
  5: [8, (view, at, little) => long(view, at, little) / long(view, at + 4, little)],
  6: [1, (view, at) => view.getInt8(at)],
  7: [1, byte],
  8: [2, (view, at, little) => view.getInt16(at, little)],
  9: [4, signedLong],
  10: [8, (view, at, little) => signedLong(view, at, little) / signedLong(view, at + 4, little)],
  11: [4, (view, at, little) => view.getFloat32(at, little)],
  12: [8, (view, at, little) => view.getFloat64(at, little)],
  16: [8, long8],
};

const BIG_TIFF = 43;
const MAX_DIRECTORIES = 2 ** 16;
const MAX_VALUES = 2 ** 24;

interface Field {
  readonly at: number;
  readonly count: number;
  readonly size: number;
  readonly read: ReadNumber;
}

/** Gives the fields of one directory. A field that lies beyond the end of the file throws only when it is asked for. */
export class Directory {
  readonly file: Uint8Array;
  readonly path: string;
  readonly little: boolean;
  readonly offset: number;
  /** This is the offset of the next directory, or 0 if there is none. */
  readonly next: number;
  readonly #view: DataView;
  readonly #fields = new Map<number, Field>();

  /** Throws a `RangeError` if the directory is cut short. Without an offset, it reads the file's first directory. */
  constructor(file: Uint8Array, path: string, offset?: number) {
    const [view, little] = [new DataView(file.buffer, file.byteOffset, file.length), file[0] === 0x49];
    [this.file, this.path, this.little, this.#view] = [file, path, little, view];
    const big = short(view, 2, little) === BIG_TIFF;
    const [wordBytes, word] = big ? [8, long8] : [4, long];
    const start = offset ?? word(view, wordBytes, little);
    const [first, entryBytes] = [start + (big ? 8 : 2), 4 + 2 * wordBytes];
    const end = first + entryBytes * (big ? long8 : short)(view, start, little);
    this.offset = start;
    this.next = word(view, end, little);
    for (let entry = first; entry < end; entry += entryBytes) {
      const [size, read] = TYPES[short(view, entry + 2, little)] ?? [];
      const [count, valueAt] = [word(view, entry + 4, little), entry + 4 + wordBytes];
      if (!size || !read || count === 0) continue;
      const at = size * count > wordBytes ? word(view, valueAt, little) : valueAt;
      this.#fields.set(short(view, entry, little), { at, count, size, read });
    }
  }

  #field(tag: Tag): Field | undefined {
    const field = this.#fields.get(TAGS[tag]);
    if (field && field.at + field.count * field.size > this.file.length) {
      throw corruptPicture(this.path, 'it is cut short');
    }
    return field;
  }

  has(tag: Tag): boolean {
    return this.#fields.has(TAGS[tag]);
  }

  number(tag: Tag, fallback: number): number {
    const field = this.#field(tag);
    return field ? field.read(this.#view, field.at, this.little) : fallback;
  }

  numbers(tag: Tag): number[] {
    const field = this.#field(tag);
    if (!field) return [];
    const length = Math.min(field.count, MAX_VALUES);
    return Array.from({ length }, (_, index) => field.read(this.#view, field.at + index * field.size, this.little));
  }

  bytes(tag: Tag): Uint8Array | null {
    const field = this.#field(tag);
    return field ? this.file.subarray(field.at, field.at + field.count * field.size) : null;
  }
}

/** Returns at least one directory. The list ends before any later one that is cut short or that closes a loop. */
export function readDirectories(file: Uint8Array, path: string): [Directory, ...Directory[]] {
  const read = (offset?: number): Directory | null => {
    try {
      return new Directory(file, path, offset);
    } catch (error) {
      if (error instanceof RangeError) return null;
      throw error;
    }
  };
  const first = read();
  if (!first) throw corruptPicture(path, 'it is cut short');
  const directories: [Directory, ...Directory[]] = [first];
  const seen = new Set([0]);
  for (let { next } = first; !seen.has(next) && directories.length < MAX_DIRECTORIES; ) {
    seen.add(next);
    const directory = read(next);
    if (!directory || (directory.next !== 0 && seen.has(directory.next))) break;
    directories.push(directory);
    next = directory.next;
  }
  return directories;
}
