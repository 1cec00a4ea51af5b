/** Decodes a page's strips or tiles, and joins them into whole arrays of samples. */
import type { Size } from '../../../../schema/show/size.ts';
import { corruptPicture } from '../pixels.ts';
import { codecOf } from './codecs.ts';
import type { Directory } from './directory.ts';
import { JPEG_COMPRESSIONS, type Layout } from './layout.ts';
import { arrayTypeOf, type Samples, unpackSamples } from './unpack.ts';
import { chromaBlockOf, expandChroma, subsampledLength } from './ycbcr.ts';

export interface PageSamples {
  /** The colour samples of each pixel lie side by side. */
  readonly colors: Samples;
  readonly alpha: Samples | null;
}

/** Returns null for a segment that the file leaves out, as GDAL does with empty tiles. */
type ReadSegment = (index: number, size: Size) => Samples | null;

const UNCOMPRESSED = 1;
const LOWEST_BIT_FIRST = 2;
/** Only LZW, deflate and Zstandard use a predictor. */
const PREDICTED = [5, 8, 32946, 50000];
const REVERSED_BITS = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number.parseInt([...byte.toString(2).padStart(8, '0')].reverse().join(''), 2),
);

async function segmentReaderOf(page: Directory, layout: Layout, count: number): Promise<ReadSegment> {
  const { file, path, little } = page;
  const { bits, type, compression } = layout;
  const offsets = page.numbers(page.has('tileOffsets') ? 'tileOffsets' : 'stripOffsets');
  const lengths = page.numbers(page.has('tileLengths') ? 'tileLengths' : 'stripLengths');
  if (offsets.length < count) throw corruptPicture(path, 'it does not say where all its pixels are');
  const decompress = await codecOf(page, layout);
  const isJpeg = JPEG_COMPRESSIONS.includes(compression);
  const isReversed = page.number('fillOrder', 1) === LOWEST_BIT_FIRST && !isJpeg;
  const predictor = PREDICTED.includes(compression) ? page.number('predictor', 1) : 1;
  const channels = layout.planar ? 1 : layout.samples;
  const block = chromaBlockOf(page, layout);

  return (index, size) => {
    const offset = offsets[index] as number;
    if (offset === 0 && lengths[index] === 0) return null;
    const rowSamples = size.width * channels;
    const length = block ? subsampledLength(size, block) : Math.ceil((rowSamples * bits) / 8) * size.height;
    // Programs often give a wrong length for uncompressed data, which needs none.
    const end = offset + (compression === UNCOMPRESSED ? length : lengths[index] || file.length);
    const stored = file.subarray(offset, end);
    let bytes: Uint8Array | null;
    try {
      bytes = decompress(
        isReversed ? Uint8Array.from(stored, (byte) => REVERSED_BITS[byte] as number) : stored,
        length,
        size,
      );
    } catch {
      bytes = null;
    }
    const isCutShort = end > file.length;
    // The JPEG decoder fills in what is missing, so only the stated length shows that a segment is cut short.
    if (!bytes || bytes.length < length || (isJpeg && isCutShort && lengths[index])) {
      throw corruptPicture(
        path,
        isCutShort ? 'it is cut short' : `its compressed data is invalid after byte ${offset}`,
      );
    }
    if (block) return expandChroma(bytes, size, block);
    return unpackSamples(bytes.subarray(0, length), { bits, type, little, predictor, channels, rowSamples });
  };
}

/** `background` is the value of the pixels in segments that the file leaves out. */
export async function readSamples(page: Directory, layout: Layout, background = 0): Promise<PageSamples> {
  const { width, height, segment, colorSamples, alphaSample, planar, samples } = layout;
  const [across, down] = [Math.ceil(width / segment.width), Math.ceil(height / segment.height)];
  const [planes, channels] = planar ? [samples, 1] : [1, samples];
  const read = await segmentReaderOf(page, layout, planes * across * down);
  const ArrayType = arrayTypeOf(layout);
  const colors = new ArrayType(width * height * colorSamples);
  const alpha = alphaSample < 0 ? null : new ArrayType(width * height);
  if (background !== 0) colors.fill(background);

  for (let index = 0; index < planes * across * down; index++) {
    const plane = Math.floor(index / (across * down));
    if (plane >= colorSamples && plane !== alphaSample) continue;
    const [left, top] = [(index % across) * segment.width, (Math.floor(index / across) % down) * segment.height];
    const [columns, rows] = [Math.min(segment.width, width - left), Math.min(segment.height, height - top)];
    const values = read(index, { width: segment.width, height: rows });
    for (let row = 0; values && row < rows; row++) {
      const [from, pixel] = [row * segment.width * channels, (top + row) * width + left];
      if (channels === colorSamples && plane === 0) {
        colors.set(values.subarray(from, from + columns * channels), pixel * channels);
        continue;
      }
      for (let channel = 0; channel < channels; channel++) {
        const sample = plane + channel;
        const target = sample < colorSamples ? colors : sample === alphaSample ? alpha : null;
        const [step, first] = target === colors ? [colorSamples, pixel * colorSamples + sample] : [1, pixel];
        for (let column = 0; target && column < columns; column++) {
          target[first + column * step] = values[from + column * channels + channel] as number;
        }
      }
    }
  }
  return { colors, alpha };
}
