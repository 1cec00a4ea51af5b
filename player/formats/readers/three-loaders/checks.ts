/**
 * Checks a file before a three.js loader gets it. The loaders trust the counts and lengths in a file: a wrong one can
 * exhaust the memory or make them loop for ever, and some do not notice that a file is cut short.
 */

/** A check throws an `Error` that gives the reason if the loader must not get the file. */
export type Check = (bytes: Uint8Array) => 'complete' | 'cut-short';

const STL_HEADER_BYTES = 84;
const STL_FACET_BYTES = 50;
const CHUNK_HEADER_BYTES = 6;
const [NEWLINE, RETURN] = [10, 13];

const [MAIN, EDITOR, OBJECT, MESH, FACES, MATERIAL] = [0x4d4d, 0x3d3d, 0x4000, 0x4100, 0x4120, 0xafff];
const TEXTURE_MAPS = [0xa200, 0xa204, 0xa210, 0xa230];

/** For each 3DS chunk, this lists the children whose own children the loader goes through. */
const NESTED_CHUNKS = new Map([
  [MAIN, [EDITOR]],
  [EDITOR, [OBJECT, MATERIAL]],
  [OBJECT, [MESH]],
  [MESH, [FACES]],
  [MATERIAL, TEXTURE_MAPS],
]);

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const headOf = (bytes: Uint8Array, length: number): string =>
  new TextDecoder('latin1').decode(bytes.subarray(0, length));

function requireHeader(bytes: Uint8Array, headerBytes: number): void {
  if (bytes.length < headerBytes) throw new Error('it ends within its header');
}

function requireLength(bytes: Uint8Array, statedBytes: number): void {
  if (statedBytes > bytes.length) throw new Error('it is shorter than its header says');
}

export const checkStl: Check = (bytes) => {
  const isText = /^.{0,4}solid/s.test(headOf(bytes, 9));
  // The loader looks for a binary file's facet count even in a text file.
  requireHeader(bytes, STL_HEADER_BYTES);
  if (!isText) requireLength(bytes, STL_HEADER_BYTES + STL_FACET_BYTES * viewOf(bytes).getUint32(80, true));
  return 'complete';
};

/** Returns the text before `end_header`. */
export function plyHeaderOf(bytes: Uint8Array): string {
  return headOf(bytes, 65_536).split('end_header')[0] ?? '';
}

function countLines(bytes: Uint8Array): number {
  const endsLine = (at: number): boolean => bytes[at] === NEWLINE || bytes[at] === RETURN;
  let count = 0;
  for (let at = 1; at < bytes.length; at++) if (endsLine(at - 1) && !endsLine(at)) count++;
  return count;
}

/** A text file has a line for each element. The loader itself refuses a binary file that is cut short. */
export const checkPly: Check = (bytes) => {
  const header = plyHeaderOf(bytes);
  let elements = 0;
  for (const [, count] of header.matchAll(/^\s*element\s+\S+\s+(\d+)/gm)) {
    requireLength(bytes, Number(count));
    elements += Number(count);
  }
  const isText = /^format\s+ascii/m.test(header);
  return isText && countLines(bytes.subarray(header.length)) < elements ? 'cut-short' : 'complete';
};

/** Returns the offset of a 3DS chunk's first child. An object's name, or a list of faces, comes before it. */
function firstChildOf(bytes: Uint8Array, id: number, start: number): number {
  const body = start + CHUNK_HEADER_BYTES;
  if (id === OBJECT) return bytes.indexOf(0, body) + 1 || bytes.length;
  return id === FACES && body + 2 <= bytes.length ? body + 2 + 8 * viewOf(bytes).getUint16(body, true) : body;
}

/** The loader steps from chunk to chunk by their lengths, so it would never get past one of length 0. */
function checkChunk(bytes: Uint8Array, id: number, start: number): void {
  const view = viewOf(bytes);
  const end = start + view.getUint32(start + 2, true);
  for (let at = firstChildOf(bytes, id, start); at < end && at + CHUNK_HEADER_BYTES <= bytes.length; ) {
    const [child, length] = [view.getUint16(at, true), view.getUint32(at + 2, true)];
    if (length === 0) throw new Error(`the chunk at byte ${at} has a length of 0`);
    if (NESTED_CHUNKS.get(id)?.includes(child)) checkChunk(bytes, child, at);
    at += length;
  }
}

export const check3ds: Check = (bytes) => {
  requireHeader(bytes, CHUNK_HEADER_BYTES);
  checkChunk(bytes, MAIN, 0);
  return viewOf(bytes).getUint32(2, true) > bytes.length ? 'cut-short' : 'complete';
};
