/** Detects a file that was only partly copied, from what its format says about its own length. */
import { type FileHandle, open } from 'node:fs/promises';
import { extname } from 'node:path';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';

interface Bytes {
  readonly size: number;
  readonly head: Buffer;
  /** Returns fewer bytes than `count` at the end of the file. */
  read(from: number, count: number): Promise<Buffer>;
}

type Check = (file: Bytes) => boolean | Promise<boolean>;

const EDGE_BYTES = 4096;
const CHUNK_BYTES = 2 ** 20;

function endsNear(mark: string): Check {
  return async ({ size, read }) => (await read(Math.max(0, size - EDGE_BYTES), EDGE_BYTES)).includes(mark, 0, 'latin1');
}

function hasStatedLength(offset: number, more = 0): Check {
  return ({ head, size }) => head.readUInt32LE(offset) + more <= size;
}

/**
 * Looks for the end marker after the headers. The headers may hold a thumbnail with an end marker of its own, and
 * anything may follow the real one.
 */
const jpeg: Check = async ({ size, read }) => {
  let at = 2;
  for (let marker = await read(at, 4); marker[1] !== 0xda; marker = await read(at, 4)) {
    at += marker[0] !== 0xff || marker[1] === 0xff ? 1 : 2 + marker.readUInt16BE(2);
    if (at >= size) return false;
  }
  for (; at < size; at += CHUNK_BYTES) if ((await read(at, CHUNK_BYTES + 1)).includes('ffd9', 0, 'hex')) return true;
  return false;
};

/** An MP4, QuickTime, AVIF or HEIC file is a series of boxes. They must all fit in the file, and one must be the index. */
const boxes: Check = async ({ size, read }) => {
  let indexed = false;
  for (let at = 0; at + 8 <= size; ) {
    const box = await read(at, 16);
    const [stated, type] = [box.readUInt32BE(0), box.toString('latin1', 4, 8)];
    const length = stated === 1 ? Number(box.readBigUInt64BE(8)) : stated || size - at;
    if (length < 8 || at + length > size) return false;
    indexed ||= type === 'moov' || type === 'meta';
    at += length;
  }
  return indexed;
};

/** A WebM or Matroska file is a header and then a segment. A segment that was recorded live states no length. */
const matroska: Check = ({ head, size }) => {
  const endOfElement = (start: number): number | null => {
    const first = head.readUInt8(start + 4);
    const width = Math.clz32(first) - 23;
    const digits = [first & (0xff >> width), ...head.subarray(start + 5, start + 4 + width)];
    const unknown = digits.every((digit, index) => digit === (index === 0 ? 0xff >> width : 0xff));
    return unknown ? null : start + 4 + width + digits.reduce((sum, digit) => sum * 256 + digit);
  };
  return (endOfElement(endOfElement(0) ?? 0) ?? 0) <= size;
};

/** Checks that every brace outside quotes and comments is closed. */
const braces: Check = async ({ size, read }) => {
  const text = (await read(0, size)).toString('latin1').replace(/"(?:[^"\\\n]|\\.)*"|^\s*#.*/gm, '');
  const opened = text.split('{').length;
  return opened > 1 && opened <= text.split('}').length;
};

const BY_SIGNATURE: readonly (readonly [RegExp, Check])[] = [
  [/^\x89PNG/, endsNear('IEND')],
  [/^\xff\xd8\xff/, jpeg],
  [/^GIF8/, endsNear('\0;')],
  [/^RIFF/, hasStatedLength(4, 8)],
  [/^BM/, hasStatedLength(2)],
  [/^glTF/, hasStatedLength(8)],
  [/^%PDF/, endsNear('%%EOF')],
  [/^.{4}(ftyp|moov|mdat|wide|free|skip|pnot)/s, boxes],
  [/^.E\xdf\xa3/s, matroska],
];

/** A file with one of these extensions must have one of the signatures above, though not always the matching one. */
const SIGNED = /^\.(a?png|pns|jpe?g|jps|mpo|gif|webp|avif|hei[cf]|hif|bmp|glb|mp4|m4v|mov|webm|mkv|avi|wav)$/;

const MAX_SVGZ_BYTES = 2 ** 27;

const BY_EXTENSION: Readonly<Record<string, Check>> = {
  '.svg': async (file) => (await endsNear('</svg')(file)) || /<svg[^<]*\/>\s*$/.test(file.head.toString()),
  '.svgz': async ({ size, read }) =>
    (await promisify(gunzip)(await read(0, size), { maxOutputLength: MAX_SVGZ_BYTES })).length > 0,
  '.dae': endsNear('</COLLADA'),
  '.osg': braces,
  '.osgt': braces,
  '.gltf': async ({ size, read }) => Boolean(JSON.parse(new TextDecoder().decode(await read(0, size)))),
};

/** Returns false if the file is empty, truncated or not of its kind. A format that does not state its length passes. */
export async function isComplete(path: string): Promise<boolean> {
  let handle: FileHandle | undefined;
  try {
    const opened = await open(path);
    handle = opened;
    const read = async (from: number, count: number): Promise<Buffer> => {
      const { buffer, bytesRead } = await opened.read(Buffer.alloc(count), 0, count, from);
      return buffer.subarray(0, bytesRead);
    };
    const file = { size: (await opened.stat()).size, head: await read(0, EDGE_BYTES), read };
    const extension = extname(path).toLowerCase();
    const start = file.head.toString('latin1', 0, 8);
    const check = BY_EXTENSION[extension] ?? BY_SIGNATURE.find(([signature]) => signature.test(start))?.[1];
    return file.size > 0 && (check ? await check(file) : !SIGNED.test(extension));
  } catch {
    // The usual cause is a read past the end of the file.
    return false;
  } finally {
    await handle?.close();
  }
}
