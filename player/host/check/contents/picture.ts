import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import { colorNotesOf } from '../../../formats/picture/color/color-tags.ts';
import { identifyPicture } from '../../../formats/picture/identify.ts';
import { jpegEnds } from '../../../formats/picture/jpeg.ts';
import { corruptPicture } from '../../../formats/picture/pixels.ts';
import { readPicture } from '../../../formats/read-picture.ts';

export const pressProfile = (): Promise<Uint8Array> =>
  readFile(createRequire(import.meta.url).resolve('pdfjs-dist/iccs/CGATS001Compat-v2-micro.icc'));

/**
 * Throws the error that the page would meet in reading the picture, and returns its notes. Formats that the browser
 * decodes are not decoded here: only the header is checked, and the end of a PNG or JPEG. A model's
 * textures are read `asStored`.
 */
export async function checkPicture(bytes: Uint8Array, location: string, asStored = false): Promise<Problem[]> {
  const format = identifyPicture(bytes, location);
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const isCutShort = format === 'png' ? buffer.lastIndexOf('IEND') < 0 : format === 'jpeg' && !jpegEnds(bytes);
  if (isCutShort) return [corruptPicture(location, 'it is cut short').problem];
  const picture = await readPicture(bytes, format, { path: location, asStored, pressProfile });
  return picture ? [...picture.notes] : asStored ? [] : colorNotesOf(bytes, location);
}
