/** Describes a picture for `p3d info`. */
import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import { identifyPicture, statedSizeOf } from '../../../formats/picture/identify.ts';
import { readPicture } from '../../../formats/read-picture.ts';
import { pressProfile } from './picture.ts';

/** Rejects with a `ProblemError` if the picture cannot be read. */
export async function describePicture(
  bytes: Uint8Array,
  path: string,
): Promise<{ line: string; notes: readonly Problem[] }> {
  const format = identifyPicture(bytes, path);
  const picture = await readPicture(bytes, format, { path, asStored: false, pressProfile });
  const size = picture ?? statedSizeOf(bytes, format);
  const line = `${format.toUpperCase()} picture${size ? `, ${size.width} × ${size.height} pixels` : ''}`;
  return { line, notes: picture?.notes ?? [] };
}
