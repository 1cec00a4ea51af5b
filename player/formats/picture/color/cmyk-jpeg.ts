/** Decodes a CMYK or YCCK JPEG, which browsers show in colours far brighter than any printer's. */
import { exifOrientation, jpegEnds, profileSegments, seekSegment } from '../jpeg.ts';
import { turnPixels } from '../orientation.ts';
import { corruptPicture, type PictureOptions, type ReadPicture } from '../pixels.ts';
import { jpegSamplesOf } from './jpeg-samples.ts';
import { pixelsOfRaster } from './raster.ts';

/** This segment holds Photoshop's resources. */
const APP13 = 0xed;
/** These are offsets in a segment, after its marker, its length and `ICC_PROFILE`. */
const [PART_NUMBER, PART_DATA] = [16, 18];

function profileOf(bytes: Uint8Array, view: DataView): Uint8Array | null {
  const parts = profileSegments(view)
    .sort((one, other) => (bytes[one + PART_NUMBER] ?? 0) - (bytes[other + PART_NUMBER] ?? 0))
    .map((at) => bytes.subarray(at + PART_DATA, at + 2 + view.getUint16(at + 2)));
  const profile = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let filled = 0;
  for (const part of parts) {
    profile.set(part, filled);
    filled += part.length;
  }
  return filled > 0 ? profile : null;
}

/** As in browsers, a picture whose EXIF block is damaged counts as upright. */
function orientationOf(view: DataView): number {
  try {
    return exifOrientation(view);
  } catch {
    return 1;
  }
}

export async function decodeCmykJpeg(bytes: Uint8Array, options: PictureOptions): Promise<ReadPicture> {
  // The decoder fills in whatever is missing, so only the end marker shows that the file is whole.
  const decoded = jpegEnds(bytes) ? jpegSamplesOf(bytes) : null;
  if (decoded?.channels !== 4) throw corruptPicture(options.path, 'its compressed data is cut short or invalid');
  const { width, height, samples: colors } = decoded;
  // Photoshop stores 255 for no ink, and the programs that write its segment do the same.
  if (decoded.hasAdobeSegment) for (let at = 0; at < colors.length; at++) colors[at] = 255 - (colors[at] as number);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const profile = profileOf(bytes, view);
  const fromPhotoshop = bytes[seekSegment(view, (marker) => marker === APP13) + 1] === APP13;
  const raster = { width, height, space: 'cmyk', colors, alpha: null, profile, fromPhotoshop } as const;
  const picture = await pixelsOfRaster(raster, options);
  return { ...turnPixels(picture, orientationOf(view)), notes: picture.notes };
}
