/** Finds the frames in compressed pixel data, which is a table of offsets and then a row of fragments (PS3.5 A.4). */
import { viewOf } from '../../common/head.ts';
import { FRAGMENT_HEADER } from '../header/image.ts';

/** This is the tag of an item, read as one little-endian number. */
const ITEM = 0xe000fffe;
/** These are the first bytes of a JPEG or JPEG-LS stream, of a JPEG 2000 stream, and of a JP2 file. */
const SIGNATURES = [
  [0xff, 0xd8, 0xff],
  [0xff, 0x4f, 0xff, 0x51],
  [0, 0, 0, 12, 0x6a, 0x50],
];

/** Returns the items, and whether the data ends in the middle of one, which is then left out. */
function itemsOf(data: Uint8Array): { items: Uint8Array[]; isCutShort: boolean } {
  const view = viewOf(data);
  const items: Uint8Array[] = [];
  for (let at = 0; at + FRAGMENT_HEADER <= data.length && view.getUint32(at, true) === ITEM; ) {
    const end = at + FRAGMENT_HEADER + view.getUint32(at + 4, true);
    if (end > data.length) return { items, isCutShort: true };
    items.push(data.subarray(at + FRAGMENT_HEADER, end));
    at = end;
  }
  return { items, isCutShort: false };
}

/** Returns the index of the first fragment of each frame. */
function frameStarts(table: Uint8Array, fragments: readonly Uint8Array[], frameCount: number): number[] {
  const all = [...fragments.keys()];
  if (frameCount === 1) return all.slice(0, 1);
  if (fragments.length === frameCount) return all;
  const view = viewOf(table);
  const offsets = new Set(Array.from({ length: table.length / 4 }, (_, index) => view.getUint32(index * 4, true)));
  const base = fragments[0]?.byteOffset ?? 0;
  const listed = all.filter((index) => offsets.has((fragments[index] as Uint8Array).byteOffset - base));
  if (listed.length === frameCount) return listed;
  return all.filter((index) => SIGNATURES.some((bytes) => bytes.every((byte, at) => fragments[index]?.[at] === byte)));
}

/** Returns the fragments of each frame, or null if the data does not hold exactly `frameCount` whole frames. */
export function framesOf(data: Uint8Array, frameCount: number): Uint8Array[][] | null {
  const { items, isCutShort } = itemsOf(data);
  const [table, ...fragments] = items;
  if (!table || isCutShort) return null;
  const starts = frameStarts(table, fragments, frameCount);
  return starts.length === frameCount ? starts.map((start, frame) => fragments.slice(start, starts[frame + 1])) : null;
}

export function joined(fragments: readonly Uint8Array[]): Uint8Array {
  if (fragments.length === 1) return fragments[0] as Uint8Array;
  const whole = new Uint8Array(fragments.reduce((total, { length }) => total + length, 0));
  let at = 0;
  for (const fragment of fragments) {
    whole.set(fragment, at);
    at += fragment.length;
  }
  return whole;
}
