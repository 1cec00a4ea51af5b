/** Decodes lossless JPEG (T.81 annex H), in which each value is coded as its difference from a prediction. */
import { unsupportedVolume } from '../../common/notes.ts';
import type { Image } from '../header/image.ts';
import { type BitReader, type FrameHeader, frameHeaderOf, type Scan, scansOf } from './jpeg-stream.ts';
import { DECOMPRESS_ADVICE, type Decode, decodedFrame } from './stored-frame.ts';

const LOSSLESS = 0xc3;
/** A difference of this length is always 32768, and has no bits of its own. */
const LONGEST_DIFFERENCE = 16;

interface Channel {
  readonly plane: Uint16Array;
  readonly codes: Uint16Array;
}

function predict(predictor: number, left: number, above: number, corner: number): number {
  switch (predictor) {
    case 1:
      return left;
    case 2:
      return above;
    case 3:
      return corner;
    case 4:
      return left + above - corner;
    case 5:
      return left + ((above - corner) >> 1);
    case 6:
      return above + ((left - corner) >> 1);
    default:
      return (left + above) >> 1;
  }
}

/** Decodes the pixels from `start` to `end`, which are whole rows. `first` is the prediction of the first of them. */
function decodeInterval(
  bits: BitReader,
  channels: readonly Channel[],
  [start, end]: readonly [number, number],
  { columns, predictor, first }: { columns: number; predictor: number; first: number },
): void {
  for (let at = start, column = 0; at < end; at++, column = column + 1 === columns ? 0 : column + 1) {
    for (const { plane, codes } of channels) {
      const length = bits.symbol(codes);
      const difference = length === LONGEST_DIFFERENCE ? 0x8000 : bits.signed(length);
      let prediction = first;
      if (at >= start + columns) {
        const above = plane[at - columns] as number;
        prediction =
          column === 0 ? above : predict(predictor, plane[at - 1] as number, above, plane[at - columns - 1] as number);
      } else if (column > 0) prediction = plane[at - 1] as number;
      plane[at] = prediction + difference;
    }
  }
  bits.checkEnd();
}

function decodeScan(scan: Scan, channels: readonly Channel[], header: FrameHeader, { columns, rows }: Image): void {
  const { predictor, pointTransform } = scan;
  const pixels = columns * rows;
  const length = scan.restartInterval || pixels;
  if (length % columns !== 0 || predictor < 1 || predictor > 7) throw new Error('The scan header is damaged.');
  const first = 2 ** (header.precision - pointTransform - 1);
  for (let start = 0; start < pixels; start += length) {
    const bits = scan.intervals[start / length] as BitReader;
    decodeInterval(bits, channels, [start, Math.min(pixels, start + length)], { columns, predictor, first });
  }
  if (pointTransform > 0) for (const { plane } of channels) plane.set(plane.map((value) => value << pointTransform));
}

export const decodeLosslessJpeg: Decode = (data, image) => {
  const header = frameHeaderOf(data, image);
  const pixels = image.columns * image.rows;
  // Each value takes at least one bit.
  if (header?.marker !== LOSSLESS || pixels * image.samplesPerPixel > data.length * 8) return null;
  const { components } = header;
  if (components.some(({ sampling }) => sampling !== 0x11) && components.length > 1)
    throw unsupportedVolume('is compressed as lossless JPEG with subsampled colours', DECOMPRESS_ADVICE);
  const values = new Uint16Array(pixels * components.length);
  // The channels come either together in one scan, or in order in a scan each.
  let done = 0;
  for (const scan of scansOf(data)) {
    if (scan.components.length === 0 || done + scan.components.length > components.length) return null;
    const channels = scan.components.map(({ tables }) => ({
      plane: values.subarray(done * pixels, ++done * pixels),
      codes: scan.codes(tables >> 4),
    }));
    decodeScan(scan, channels, header, image);
    if (done === components.length) return { ...decodedFrame(values, header.precision, image), isPlanar: true };
  }
  return null;
};
