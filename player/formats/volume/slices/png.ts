/** Decodes a PNG to its stored values. A browser's decoder keeps only 8 bits, and loses the colour under low alpha. */
import { inflateSync } from 'fflate';
import { corruptPicture } from '../../picture/pixels.ts';
import { MOST_INFLATION } from '../common/gzip.ts';
import { textOf, viewOf } from '../common/head.ts';
import { fewerBitsNote } from '../common/notes.ts';
import { flipRows, pictureVoxels } from '../common/picture-voxels.ts';
import type { Voxels } from '../description.ts';
import type { Slice } from './slice.ts';

/** This gives the samples in a pixel for each colour type. */
const SAMPLE_COUNTS: Readonly<Record<number, number>> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
const PALETTE = 3;
const [SUB, UP, AVERAGE, PAETH] = [1, 2, 3, 4];

/** A pass holds the pixels from a first column and row on, at steps across and down. */
type Pass = readonly [left: number, top: number, across: number, down: number];
const ADAM7: readonly Pass[] = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

interface Png {
  readonly width: number;
  readonly height: number;
  readonly bits: number;
  readonly sampleCount: number;
  readonly passes: readonly Pass[];
  readonly palette: Uint8Array | null;
  /** This holds the alpha of each colour of the palette, or else the one colour that is transparent. */
  readonly transparency: Uint8Array | null;
  readonly compressed: Uint8Array;
}

function readChunks(bytes: Uint8Array, path: string): Png {
  const view = viewOf(bytes);
  const chunks = new Map<string, Uint8Array>();
  const compressed = new Uint8Array(bytes.length);
  let filled = 0;
  for (let at = 8; at + 8 <= bytes.length; at += 12 + view.getUint32(at)) {
    const [type, data] = [textOf(bytes.subarray(at + 4, at + 8)), bytes.subarray(at + 8, at + 8 + view.getUint32(at))];
    if (type === 'IEND') break;
    if (type === 'IDAT') {
      compressed.set(data, filled);
      filled += data.length;
    } else chunks.set(type, data);
  }
  const [bits = 0, colorType = 0, , , interlaced] = bytes.subarray(24, 29);
  const [sampleCount, palette] = [SAMPLE_COUNTS[colorType], colorType === PALETTE ? chunks.get('PLTE') : null];
  if (!sampleCount || ![1, 2, 4, 8, 16].includes(bits) || palette === undefined)
    throw corruptPicture(path, 'its header is invalid');
  return {
    width: view.getUint32(16),
    height: view.getUint32(20),
    bits,
    sampleCount,
    passes: interlaced ? ADAM7 : [[0, 0, 1, 1]],
    palette,
    transparency: (sampleCount % 2 === 1 && chunks.get('tRNS')) || null,
    // The two bytes of zlib's header are skipped.
    compressed: compressed.subarray(2, filled),
  };
}

function paeth(left: number, above: number, corner: number): number {
  const toLeft = Math.abs(above - corner);
  const toAbove = Math.abs(left - corner);
  const toCorner = Math.abs(left + above - 2 * corner);
  return toLeft <= toAbove && toLeft <= toCorner ? left : toAbove <= toCorner ? above : corner;
}

/** Undoes a row's filter in place. `step` is the distance in bytes to the pixel on the left. */
function unfilter(filter: number, row: Uint8Array, previous: Uint8Array, step: number): void {
  for (let at = 0; filter !== 0 && at < row.length; at++) {
    const left = at < step ? 0 : (row[at - step] as number);
    const above = previous[at] as number;
    let guess: number;
    if (filter === SUB) guess = left;
    else if (filter === UP) guess = above;
    else if (filter === AVERAGE) guess = (left + above) >> 1;
    else guess = paeth(left, above, at < step ? 0 : (previous[at - step] as number));
    row[at] = (row[at] as number) + guess;
  }
}

function sampleAt(row: Uint8Array, index: number, bits: number): number {
  if (bits === 16) return ((row[2 * index] as number) << 8) | (row[2 * index + 1] as number);
  return ((row[(index * bits) >> 3] as number) >> (8 - bits - ((index * bits) & 7))) & ((1 << bits) - 1);
}

function inflate({ compressed }: Png, length: number, path: string): Uint8Array {
  try {
    if (length <= compressed.length * MOST_INFLATION) {
      const data = inflateSync(compressed, { out: new Uint8Array(length) });
      if (data.length === length) return data;
    }
  } catch {
    // Invalid data gets the same message as too little data.
  }
  throw corruptPicture(path, 'its compressed data is invalid or cut short');
}

/** Returns one number for each stored sample, with the top row first. */
function readStored(png: Png, path: string): Uint8Array<ArrayBuffer> | Uint16Array<ArrayBuffer> {
  const { width, height, bits, sampleCount } = png;
  const passes = png.passes.map(([left, top, across, down]) => {
    const columns = Math.ceil((width - left) / across);
    const rows = columns > 0 ? Math.ceil((height - top) / down) : 0;
    return { left, top, across, down, columns, rows, rowBytes: Math.ceil((columns * sampleCount * bits) / 8) };
  });
  const length = passes.reduce((sum, { rows, rowBytes }) => sum + rows * (1 + rowBytes), 0);
  const data = inflate(png, length, path);
  const stored = new (bits === 16 ? Uint16Array : Uint8Array)(width * height * sampleCount);
  let at = 0;
  for (const { left, top, across, down, columns, rows, rowBytes } of passes) {
    let previous: Uint8Array = new Uint8Array(rowBytes);
    for (let y = 0; y < rows; y++, at += 1 + rowBytes) {
      const [filter, row] = [data[at] as number, data.subarray(at + 1, at + 1 + rowBytes)];
      if (filter > PAETH) throw corruptPicture(path, 'its compressed data is invalid');
      unfilter(filter, row, previous, Math.ceil((sampleCount * bits) / 8));
      previous = row;
      const first = ((top + y * down) * width + left) * sampleCount;
      if (bits === 8 && across === 1) stored.set(row, first);
      else {
        for (let x = 0, from = 0; x < columns; x++) {
          for (let sample = 0; sample < sampleCount; sample++)
            stored[first + x * across * sampleCount + sample] = sampleAt(row, from++, bits);
        }
      }
    }
  }
  return stored;
}

/** Converts the stored samples to 8 bits, looks up the palette, and gives grey with alpha three equal colours. */
function expand(stored: Uint8Array | Uint16Array, png: Png, channels: Voxels['channels']): Uint8Array<ArrayBuffer> {
  const { bits, sampleCount, palette, transparency } = png;
  const samples = new Uint8Array((stored.length / sampleCount) * channels);
  const [scale, colorStep] = [255 / (2 ** bits - 1), sampleCount >= 3 ? 1 : 0];
  for (let from = 0, to = 0; from < stored.length; from += sampleCount) {
    let isTransparent = transparency !== null;
    for (let channel = 0; channel < Math.min(channels, 3); channel++) {
      const value = stored[from + channel * colorStep] as number;
      samples[to++] = palette ? (palette[value * 3 + channel] ?? 0) : value * scale + 0.5;
      if (transparency && value !== sampleAt(transparency, channel * colorStep, 16)) isTransparent = false;
    }
    if (channels < 4) continue;
    if (palette) samples[to++] = transparency?.[stored[from] as number] ?? 255;
    else if (transparency) samples[to++] = isTransparent ? 0 : 255;
    else samples[to++] = (stored[from + sampleCount - 1] as number) * scale + 0.5;
  }
  return samples;
}

/** The caller must have checked the size. */
export function decodePngSlice(bytes: Uint8Array, path: string): Slice {
  const png = readChunks(bytes, path);
  const { width, height, bits, sampleCount, palette, transparency } = png;
  const stored = readStored(png, path);
  const channels = transparency || sampleCount % 2 === 0 ? 4 : palette || sampleCount === 3 ? 3 : 1;
  const isAsStored = channels === sampleCount && (bits === 8 || (bits === 16 && channels === 1));
  const samples = isAsStored ? stored : expand(stored, png, channels);
  return {
    voxels: flipRows(pictureVoxels([width, height, 1], channels, samples)),
    notes: bits === 16 && channels > 1 ? [fewerBitsNote()] : [],
  };
}
