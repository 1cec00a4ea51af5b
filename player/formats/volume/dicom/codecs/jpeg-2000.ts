/** Decodes JPEG 2000, and its high-throughput form, with OpenJPEG. */
import load from '@cornerstonejs/codec-openjpeg/decodewasmjs';
import { unsupportedVolume } from '../../common/notes.ts';
import type { Image } from '../header/image.ts';
import { DECOMPRESS_ADVICE, type Decode, decodedFrame } from './stored-frame.ts';
import { decodeWith, QUIET } from './wasm.ts';

/** A stream starts with this marker and that of its size. These offsets in it are those of T.800 A.5.1. */
const START = [0xff, 0x4f, 0xff, 0x51];
const [WIDTH_AT, HEIGHT_AT, CHANNELS_AT, DEPTH_AT] = [8, 12, 40, 42];
const SIGNED = 0x80;
const [CODING_STYLE, COLOR_TRANSFORM_AT] = [0xff52, 8];
const CONVERTED_TO_RGB = 1;

let library: ReturnType<typeof load> | undefined;

/** Returns whether the stream has a colour transform of its own, which the decoder undoes. */
function hasColorTransform(view: DataView): boolean {
  let at = 2;
  while (view.getUint16(at) !== CODING_STYLE) at += 2 + view.getUint16(at + 2);
  return view.getUint8(at + COLOR_TRANSFORM_AT) !== 0;
}

function hasSizeOf(view: DataView, { columns, rows, samplesPerPixel }: Image): boolean {
  const [width, height] = [view.getUint32(WIDTH_AT), view.getUint32(HEIGHT_AT)];
  return width === columns && height === rows && view.getUint16(CHANNELS_AT) === samplesPerPixel;
}

export async function loadJpeg2000(): Promise<Decode> {
  library ??= load({ ...QUIET });
  const { J2KDecoder } = await library;
  return (data, image) => {
    // Some files wrap the stream in the boxes of a JP2 file, against the standard.
    const start = data.findIndex((_, at) => START.every((byte, index) => data[at + index] === byte));
    const stream = data.slice(Math.max(0, start));
    const view = new DataView(stream.buffer);
    if (start < 0 || !hasSizeOf(view, image)) return null;
    const depth = view.getUint8(DEPTH_AT);
    const precision = (depth & ~SIGNED) + 1;
    if (precision > (image.samplesPerPixel > 1 ? 8 : 16))
      throw unsupportedVolume(`is compressed as JPEG 2000 with ${precision} bits in a channel`, DECOMPRESS_ADVICE);
    // The codec clips negative values of up to 8 bits. Decoded as unsigned, they only have their highest bit flipped.
    const isFlipped = precision <= 8 && depth >= SIGNED && image.samplesPerPixel === 1;
    if (isFlipped) stream[DEPTH_AT] = depth - SIGNED;
    const decoded = decodeWith(new J2KDecoder(), stream, image, precision, (decoder) => decoder.getColorSpace());
    if (!decoded) return null;
    const values = isFlipped ? decoded.values.map((value) => value ^ (1 << (precision - 1))) : decoded.values;
    const isRgb = decoded.facts === CONVERTED_TO_RGB || hasColorTransform(view);
    return { ...decodedFrame(values, precision, image), isYbr: !isRgb && image.photometric.startsWith('YBR_FULL') };
  };
}
