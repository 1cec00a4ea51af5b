/** Decodes JPEG that is baseline, extended or progressive. */

import { jpegSamplesOf } from '../../../picture/color/jpeg-samples.ts';
import { jpegEnds, seekSegment } from '../../../picture/jpeg.ts';
import { viewOf } from '../../common/head.ts';
import { unsupportedVolume } from '../../common/notes.ts';
import { decodeDeepJpeg } from './deep-jpeg.ts';
import { frameHeaderOf } from './jpeg-stream.ts';
import { DECOMPRESS_ADVICE, type Decode, decodedFrame } from './stored-frame.ts';

const [EXTENDED, JFIF] = [0xc1, 0xe0];

function isJfif(data: Uint8Array): boolean {
  const view = viewOf(data);
  return data[seekSegment(view, (marker) => marker === JFIF) + 1] === JFIF;
}

export const decodeLossyJpeg: Decode = (data, image) => {
  const header = frameHeaderOf(data, image);
  if (!header) return null;
  const { precision, marker } = header;
  if (precision > 8) {
    if (image.samplesPerPixel > 1 || marker > EXTENDED)
      throw unsupportedVolume(`is a coloured or progressive JPEG of ${precision} bits`, DECOMPRESS_ADVICE);
    const values = decodeDeepJpeg(data, header, image);
    return values && decodedFrame(values, precision, image);
  }
  // A JFIF stream always holds YCbCr, although some files that have one say that it is RGB.
  const decoded = jpegEnds(data) ? jpegSamplesOf(data, image.photometric === 'RGB' && !isJfif(data)) : null;
  return decoded && { ...decodedFrame(decoded.samples, precision, image), isYbr: false };
};
