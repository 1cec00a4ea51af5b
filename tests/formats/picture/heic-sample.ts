/** Builds HEIC files for tests, around pictures that ffmpeg compresses. */
import { ffmpegFile } from '../../support/movies.ts';

/** Every compressed picture has this many pixels a side. */
export const SIDE = 64;

type Part = string | ArrayLike<number>;

const short = (value: number) => [value >> 8, value & 0xff];
const long = (value: number) => [...short(value >>> 16), ...short(value & 0xffff)];

function box(type: string, ...parts: Part[]) {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([Buffer.from(long(content.length + 8)), Buffer.from(type), content]);
}

const fullBox = (type: string, ...parts: Part[]) => box(type, long(0), ...parts);
const size = (width: number, height: number) => fullBox('ispe', long(width), long(height));

/** These make the properties of an item. A rotation is in quarter turns anticlockwise. */
export const rotation = (turns: number) => box('irot', [turns]);
export const mirror = (way: 'top to bottom' | 'left to right') => box('imir', [way === 'left to right' ? 1 : 0]);
export const profile = (bytes: Uint8Array) => box('colr', 'prof', bytes);
export const nclx = (primaries: number, transfer: number) =>
  box('colr', 'nclx', short(primaries), short(transfer), short(6), [0x80]);

interface Item {
  type: string;
  data: Uint8Array;
  properties: Buffer[];
  /** These are the type of a reference, and the numbers of the items that it points to, counted from 1. */
  refers?: [string, ...number[]];
}

/** Compresses one colour, with `corner` in the top left quarter. Both are in ffmpeg's notation. */
export function coded(color: string, { corner = color, format = 'yuv420p' } = {}): Item {
  const source = `color=${color}:s=${SIDE}x${SIDE},format=rgb24[all];color=${corner}:s=${SIDE / 2}x${SIDE / 2},format=rgb24[part];[all][part]overlay=format=rgb,scale=out_range=full,format=${format}`;
  const movie = ffmpegFile('a.mp4', [
    ...['-f', 'lavfi', '-i', source, '-frames:v', '1', '-pix_fmt', format, '-color_range', 'pc'],
    ...['-colorspace', 'smpte170m', '-c:v', 'libx265', '-x265-params', 'qp=4:log-level=none:info=0'],
  ]);
  const find = (type: string) => {
    const start = movie.indexOf(type) - 4;
    return movie.subarray(start, start + movie.readUInt32BE(start));
  };
  return { type: 'hvc1', data: find('mdat').subarray(8), properties: [find('hvcC'), size(SIDE, SIDE)] };
}

export const having = (item: Item, ...more: Buffer[]): Item => ({ ...item, properties: [...item.properties, ...more] });

/** Returns a grid of two by two tiles, which must be the items that follow it. */
export const grid = (width: number, height: number): Item => ({
  type: 'grid',
  data: Uint8Array.of(0, 0, 1, 1, ...short(width), ...short(height)),
  properties: [size(width, height)],
  refers: ['dimg', 2, 3, 4, 5],
});

export const alphaOfFirst = (item: Item): Item => ({
  ...having(item, fullBox('auxC', 'urn:mpeg:hevc:2015:auxid:1\0')),
  refers: ['auxl', 1],
});

/** The first item is the main picture. */
export function heic(...items: Item[]) {
  const each = (partOf: (item: Item, id: number[], index: number) => Part) =>
    items.map((item, index) => partOf(item, short(index + 1), index));
  const before = (index: number, lengthOf: (item: Item) => number) =>
    items.slice(0, index).reduce((sum, item) => sum + lengthOf(item), 0);
  const isTile = (index: number) => items[0].type === 'grid' && index > 0;
  const entries = each(({ type }, id, index) => box('infe', [2, 0, 0, Number(isTile(index))], id, short(0), type, [0]));
  const references = each(({ refers: [type, ...to] = [] }, id) =>
    type ? box(type, id, short(to.length), to.flatMap(short)) : [],
  );
  const associations = each(({ properties }, id, index) => {
    const first = 1 + before(index, (item) => item.properties.length);
    return [...id, properties.length, ...properties.map((_, at) => 0x80 | (first + at))];
  });
  const places = (start: number) =>
    each(({ data }, id, index) => [
      ...[...id, ...short(0), ...short(1)],
      ...[...long(start + before(index, (item) => item.data.length)), ...long(data.length)],
    ]);
  const headOf = (start: number) =>
    Buffer.concat([
      box('ftyp', 'heic', long(0), 'mif1heic'),
      fullBox(
        'meta',
        fullBox('hdlr', long(0), 'pict', Buffer.alloc(13)),
        fullBox('pitm', short(1)),
        fullBox('iloc', [0x44, 0], short(items.length), ...places(start)),
        fullBox('iinf', short(items.length), ...entries),
        fullBox('iref', ...references),
        box(
          'iprp',
          box('ipco', ...items.flatMap(({ properties }) => properties)),
          fullBox('ipma', long(items.length), ...associations),
        ),
      ),
    ]);
  return Buffer.concat([headOf(headOf(0).length + 8), box('mdat', ...items.map(({ data }) => data))]);
}
