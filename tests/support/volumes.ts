/** Writes volume files for tests and benchmarks, and serves them to a reader from memory. */
import { crc32, deflateSync, gzipSync } from 'node:zlib';
import type { Triple } from '../../player/formats/volume/description.ts';
import type { VolumeFile, VolumeSource } from '../../player/formats/volume/source.ts';
import { ProblemError } from '../../schema/diagnostics/diagnostic.ts';

export type Numbers =
  | Uint8Array
  | Int8Array
  | Uint16Array
  | Int16Array
  | Uint32Array
  | Int32Array
  | BigUint64Array
  | BigInt64Array
  | Float32Array
  | Float64Array;

/** Each type of array has a name in NRRD and a number in NIfTI. */
const TYPES: Readonly<Record<string, readonly [string, number]>> = {
  Uint8Array: ['uchar', 2],
  Buffer: ['uchar', 2],
  Int8Array: ['signed char', 256],
  Uint16Array: ['ushort', 512],
  Int16Array: ['short', 4],
  Uint32Array: ['uint', 768],
  Int32Array: ['int', 8],
  BigUint64Array: ['ulonglong', 1280],
  BigInt64Array: ['long long', 1024],
  Float32Array: ['float', 16],
  Float64Array: ['double', 64],
};

export interface MemoryOptions extends Partial<Pick<VolumeSource, 'options' | 'decodePicture' | 'onProgress'>> {
  /** These are the files that the show names. By default, it names all of them. */
  readonly named?: readonly string[];
  readonly chunkBytes?: number;
  /** This is called for each read, which would be a request in the page. */
  onRead?(name: string): void;
}

function memoryFile(name: string, bytes: Uint8Array, { chunkBytes = 2 ** 16, onRead }: MemoryOptions): VolumeFile {
  return {
    extension: /\.([^./]*)$/.exec(name.replace(/\.gz$/i, ''))?.[1]?.toLowerCase() ?? '',
    length: bytes.length,
    async read(start, end) {
      onRead?.(name);
      return new Uint8Array(bytes.subarray(start, end));
    },
    async *chunks(start = 0) {
      onRead?.(name);
      // One array is used for every chunk, as the contract allows.
      const chunk = new Uint8Array(chunkBytes);
      for (let at = start; at < bytes.length; at += chunkBytes) {
        const part = bytes.subarray(at, at + chunkBytes);
        chunk.set(part);
        yield chunk.subarray(0, part.length);
      }
    },
  };
}

/** The files keep the order in which they are given. A name for `open` may start with `*`, for the other file's stem. */
export function memorySource(contents: Record<string, Uint8Array | string>, options: MemoryOptions = {}): VolumeSource {
  const files = new Map(
    Object.entries(contents).map(([name, content]) => [
      name,
      memoryFile(name, typeof content === 'string' ? Buffer.from(content) : content, options),
    ]),
  );
  return {
    files: (options.named ?? [...files.keys()]).map((name) => files.get(name) as VolumeFile),
    options: options.options ?? '',
    async open(name, beside) {
      const stem = [...files].find(([, file]) => file === beside)?.[0].replace(/\.[^.]*(\.gz)?$/, '') ?? '';
      const file = files.get(name.replace(/^\*/, stem));
      if (!file) throw new ProblemError('file-missing', 'A file of the volume is missing.', 'Copy it too.');
      return file;
    },
    ...(options.decodePicture && { decodePicture: options.decodePicture }),
    onProgress: options.onProgress ?? (() => {}),
  };
}

export function bytesOf(values: Numbers, bigEndian = false): Buffer {
  const bytes = Buffer.from(values.buffer, values.byteOffset, values.byteLength);
  if (!bigEndian || values.BYTES_PER_ELEMENT === 1) return bytes;
  return Buffer.from(bytes)[`swap${(values.BYTES_PER_ELEMENT * 8) as 16 | 32 | 64}`]();
}

/** Returns the header of a NRRD, with the blank line that ends it. A field whose value is undefined is left out. */
export function nrrdHeader(fields: Record<string, string | number | undefined>): string {
  const lines = Object.entries(fields).flatMap(([name, value]) => (value === undefined ? [] : `${name}: ${value}\n`));
  return `NRRD0005\n${lines.join('')}\n`;
}

/** Without `fields`, the file is raw, with voxels of 1 mm along the patient's axes. It obeys `encoding` and `endian`. */
export function nrrdFile(
  sizes: readonly number[],
  values: Numbers,
  fields: Record<string, string | number | undefined> = {},
): Buffer {
  const header = {
    type: TYPES[values.constructor.name]?.[0],
    dimension: sizes.length,
    space: 'left-posterior-superior',
    sizes: sizes.join(' '),
    'space directions': '(1,0,0) (0,1,0) (0,0,1)',
    endian: 'little',
    encoding: 'raw',
    ...fields,
  };
  const bytes = bytesOf(values, header.endian === 'big');
  const encoders: Record<string, () => Uint8Array> = {
    gzip: () => gzipSync(bytes, { level: 1 }),
    hex: () => Buffer.from(bytes.toString('hex').replace(/.{70}/g, '$&\n')),
    text: () => Buffer.from(values.join(' ')),
  };
  return Buffer.concat([Buffer.from(nrrdHeader(header)), encoders[header.encoding]?.() ?? bytes]);
}

export interface NiftiOptions {
  readonly version?: 1 | 2;
  readonly bigEndian?: boolean;
  readonly gzip?: boolean;
  /** `pair` and `analyze` give the header alone, whose voxels belong in an `.img` file. */
  readonly kind?: 'single' | 'pair' | 'analyze';
  readonly datatype?: number;
  readonly spacing?: Triple;
  /** These are three rows of four numbers, in RAS. The default is `spacing` along those axes, and null leaves it out. */
  readonly sform?: readonly number[] | null;
  readonly qform?: { readonly quaternion: Triple; readonly offset: Triple; readonly qfac: number };
  readonly slope?: number;
  readonly intercept?: number;
  /** 1 is metres, 2 (the default) is millimetres and 3 is micrometres. */
  readonly units?: number;
  readonly intent?: number;
  readonly description?: string;
}

export function niftiFile(sizes: readonly number[], values: Numbers, options: NiftiOptions = {}): Buffer {
  const { version = 1, bigEndian = false, kind = 'single', spacing = [1, 1, 1], qform } = options;
  const { sform = [spacing[0], 0, 0, 0, 0, spacing[1], 0, 0, 0, 0, spacing[2], 0] } = options;
  const length = version === 1 ? 348 : 540;
  const header = Buffer.alloc(length + (kind === 'single' ? 4 : 0));
  const put = (offsets: readonly [number, number], numbers: Numbers): void =>
    header.set(bytesOf(numbers, bigEndian), offsets[version - 1]);
  const reals = (numbers: readonly number[]): Numbers => (version === 1 ? Float32Array : Float64Array).from(numbers);
  const codes = (...numbers: number[]): Numbers => (version === 1 ? Int16Array : Int32Array).from(numbers);
  const dim = [sizes.length, ...sizes, 1, 1, 1, 1, 1, 1].slice(0, 8);
  const start = kind === 'single' ? header.length : 0;
  put([0, 0], Int32Array.of(length));
  put([40, 16], version === 1 ? Int16Array.from(dim) : BigInt64Array.from(dim, BigInt));
  put(
    [70, 12],
    Int16Array.of(options.datatype ?? TYPES[values.constructor.name]?.[1] ?? 0, values.BYTES_PER_ELEMENT * 8),
  );
  put([76, 104], reals([qform?.qfac ?? 1, ...spacing]));
  put([108, 168], version === 1 ? Float32Array.of(start) : BigInt64Array.of(BigInt(start)));
  put([112, 176], reals([options.slope ?? 0, options.intercept ?? 0]));
  put([148, 240], Buffer.from(options.description ?? ''));
  if (kind !== 'analyze') {
    put([68, 504], codes(options.intent ?? 0));
    put([123, 500], (version === 1 ? Uint8Array : Int32Array).of(options.units ?? 2));
    put([252, 344], codes(qform ? 1 : 0, sform ? 1 : 0));
    if (qform) put([256, 352], reals([...qform.quaternion, ...qform.offset]));
    if (sform) put([280, 400], reals(sform));
    put([344, 4], Buffer.from(`n${kind === 'single' ? '+' : 'i'}${version}\0${version === 2 ? '\r\n\x1a\n' : ''}`));
  }
  const file = kind === 'single' ? Buffer.concat([header, bytesOf(values, bigEndian)]) : header;
  return options.gzip ? gzipSync(file, { level: 1 }) : file;
}

export interface DdsOptions {
  /** These are the pixel format's flags. The default is luminance. */
  readonly flags?: number;
  readonly bits?: number;
  readonly masks?: readonly number[];
  readonly fourCc?: string | number;
  readonly dxgi?: number;
}

/** Without options, the file is grey with as many bits as `values` has. */
export function ddsFile([width, height, depth]: Triple, values: Numbers, options: DdsOptions = {}): Buffer {
  const { dxgi, fourCc = dxgi === undefined ? 0 : 'DX10', bits = values.BYTES_PER_ELEMENT * 8 } = options;
  const code = typeof fourCc === 'string' ? Buffer.from(fourCc).readUInt32LE() : fourCc;
  const words = new Uint32Array(dxgi === undefined ? 32 : 37);
  words.set([0x20534444, 124, 0x80100f, height, width, (width * bits) / 8, depth]);
  words.set([32, options.flags ?? (code ? 0x4 : 0x20000), code, bits, ...(options.masks ?? [2 ** bits - 1])], 19);
  words.set([0x1008, 0x200000], 27);
  if (dxgi !== undefined) words.set([dxgi, 4, 0, 1], 32);
  return Buffer.concat([bytesOf(words), bytesOf(values)]);
}

/** The top row of `values` comes first. They have 1 to 4 channels of 8 or 16 bits. */
export function pngFile(width: number, height: number, values: Uint8Array | Uint16Array): Buffer {
  const chunk = (type: string, ...data: Uint8Array[]): Buffer => {
    const body = Buffer.concat([Buffer.from(type), ...data]);
    const words = bytesOf(Uint32Array.of(body.length - 4, crc32(body)), true);
    return Buffer.concat([words.subarray(0, 4), body, words.subarray(4)]);
  };
  const [bytes, rowBytes] = [bytesOf(values, true), values.byteLength / height];
  const rows = Buffer.alloc(bytes.length + height);
  for (let y = 0; y < height; y++) rows.set(bytes.subarray(y * rowBytes, (y + 1) * rowBytes), y * (rowBytes + 1) + 1);
  const colorType = [0, 4, 2, 6][values.length / (width * height) - 1] as number;
  const format = Uint8Array.of(values.BYTES_PER_ELEMENT * 8, colorType, 0, 0, 0);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', bytesOf(Uint32Array.of(width, height), true), format),
    chunk('IDAT', deflateSync(rows)),
    chunk('IEND'),
  ]);
}

/** Returns the PNG files, `slice1.png` and so on, that are read as these voxels. */
export function sliceFiles([width, height, depth]: Triple, values: Uint8Array | Uint16Array): Record<string, Buffer> {
  const rowLength = values.length / (height * depth);
  const files: Record<string, Buffer> = {};
  for (let z = 0; z < depth; z++) {
    const picture = new (values instanceof Uint16Array ? Uint16Array : Uint8Array)(rowLength * height);
    for (let y = 0, from = z * height * rowLength; y < height; y++, from += rowLength)
      picture.set(values.subarray(from, from + rowLength), (height - 1 - y) * rowLength);
    files[`slice${z + 1}.png`] = pngFile(width, height, picture);
  }
  return files;
}
