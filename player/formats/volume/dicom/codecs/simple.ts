/** Decodes the frames that are stored as they are, deflated, or run-length encoded. */

import { inflateSync } from 'fflate';
import { decodePackBits } from '../../../picture/tiff/codecs.ts';
import { MOST_INFLATION } from '../../common/gzip.ts';
import { viewOf } from '../../common/head.ts';
import { frameBitsOf } from '../header/image.ts';
import { type Decode, plainFrame, unpackBits } from './stored-frame.ts';

/** Two bytes of run-length encoding give at most 128. */
const MOST_RLE_RATIO = 64;
const MOST_SEGMENTS = 15;

export const decodePlain: Decode = (data, image) => {
  const bits = frameBitsOf(image);
  if (data.length * 8 < bits) return null;
  const bytes = image.bitsAllocated === 1 ? unpackBits(data, 0, bits) : data.subarray(0, bits / 8);
  return plainFrame(bytes, image, image.isPlanar);
};

export const decodeDeflated: Decode = (data, image) => {
  const length = Math.ceil(frameBitsOf(image) / 8);
  if (length > data.length * MOST_INFLATION) return null;
  return decodePlain(inflateSync(data, { out: new Uint8Array(length) }), image);
};

/** Each channel has a segment for each of its bytes, from the highest to the lowest (PS3.5 annex G). */
export const decodeRle: Decode = (data, image) => {
  const { columns, rows, samplesPerPixel, bitsAllocated } = image;
  const [pixels, width] = [columns * rows, Math.ceil(bitsAllocated / 8)];
  const view = viewOf(data);
  const count = view.getUint32(0, true);
  if (count !== samplesPerPixel * width || count > MOST_SEGMENTS) return null;
  if ((pixels * samplesPerPixel * bitsAllocated) / 8 > data.length * MOST_RLE_RATIO) return null;
  const startOf = (segment: number): number => (segment < count ? view.getUint32(4 + 4 * segment, true) : data.length);
  const bytes = new Uint8Array(pixels * count);
  for (let segment = 0; segment < count; segment++) {
    const plane = decodePackBits(data.subarray(startOf(segment), startOf(segment + 1)), pixels);
    // Pixels of 1 bit may be packed eight to a byte before they are encoded.
    if (plane.length < pixels) return bitsAllocated === 1 ? decodePlain(plane, image) : null;
    const first = Math.floor(segment / width) * pixels * width + (width - 1 - (segment % width));
    for (let pixel = 0; pixel < pixels; pixel++) bytes[first + pixel * width] = plane[pixel] as number;
  }
  return plainFrame(bytes, image, true);
};
