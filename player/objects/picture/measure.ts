/** Finds the size of a picture, movie or page for the layout, which must know it before the picture can be loaded. */
import type { Picture } from '../../../schema/show/show.ts';
import type { Size } from '../../../schema/show/size.ts';
import type { LoadContext } from '../../scene/object-content.ts';
import { SMALLEST } from '../still/still-source.ts';
import { openSource } from './open-source.ts';
import { regionOf } from './shape.ts';
import { eyePicturesOf, eyeSize, unpacked } from './stereo-packing.ts';

/** A file that cannot be opened keeps this much room, since a stream or a file on a server may come later. */
const UNKNOWN: Size = { width: 16, height: 9 };
const MAX_REMEMBERED = 5000;

/** A file's address changes when the file does, so a size is good for later readings of the show too. */
const sizes = new Map<string, Size | null>();

async function sizeOfEye(picture: Picture, context: LoadContext): Promise<Size | null> {
  const [left, right] = eyePicturesOf(picture);
  const options = {
    videoKey: () => `${context.id} size`,
    paired: false,
    obeysTags: !right && picture.packing === null,
  };
  const pixels = await openSource(left, options, SMALLEST, context);
  pixels.dispose();
  const { natural } = pixels;
  // A video element that plays only a sound is given one pixel.
  if ('follow' in pixels && natural.width * natural.height === 1) return null;
  return eyeSize('views' in pixels && pixels.views ? unpacked(left, pixels.views)[0] : left, natural);
}

/** Returns the size of the part that shows, or null for a sound. It never rejects, as loading reports the error. */
export async function measurePicture(picture: Picture, context: LoadContext): Promise<Size | null> {
  const { left, right, packing } = picture;
  try {
    const file =
      left.kind === 'sequence'
        ? (await context.files.frames(left.file.name))[0]
        : await context.files.find(left.file.name);
    const key = JSON.stringify([file?.url, left.page, right !== null, packing]);
    const size = sizes.has(key) ? sizes.get(key) : await sizeOfEye(picture, context);
    if (sizes.size >= MAX_REMEMBERED) sizes.clear();
    sizes.set(key, size ?? null);
    if (!size) return null;
    const [x0, y0, x1, y1] = regionOf(left, size);
    return { width: Math.abs(x1 - x0) * size.width, height: Math.abs(y1 - y0) * size.height };
  } catch {
    return UNKNOWN;
  }
}
