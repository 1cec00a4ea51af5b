/** Decodes a picture of any format to the values that it stores. */
import { type PictureFormat, statedSizeOf } from '../../picture/identify.ts';
import { exifOrientation, jpegEnds, seekSegment } from '../../picture/jpeg.ts';
import { blankPixels, corruptPicture, type PictureOptions, type Pixels } from '../../picture/pixels.ts';
import { type OpenedFile, viewOf } from '../common/head.ts';
import { NOT_DECODED, note, unsupportedVolume } from '../common/notes.ts';
import { channelsOf, flipRows, pictureVoxels, storedValuesOptions } from '../common/picture-voxels.ts';
import type { Voxels } from '../description.ts';
import type { VolumeSource } from '../source.ts';
import { decodePlainBmp } from './bmp.ts';
import { decodePngSlice } from './png.ts';
import type { Slice } from './slice.ts';

export interface SliceContext {
  readonly source: VolumeSource;
  /** This is the project's `readPicture`, which a folder below its own cannot import. */
  readPicture(bytes: Uint8Array, format: PictureFormat, options: PictureOptions): Promise<Pixels | null>;
}

type Channels = Voxels['channels'];

const TGA_GREY = 3;

function sliceOf(pixels: Pixels, channels: Channels): Slice {
  const voxels = pictureVoxels([pixels.width, pixels.height, 1], channels, channelsOf(pixels, channels));
  return { voxels: flipRows(voxels), notes: [] };
}

/** Returns the fewest channels that hold the pixels. */
function channelsUsedBy({ data }: Pixels): Channels {
  let channels: Channels = 1;
  for (let at = 0; at < data.length; at += 4) {
    if (data[at + 3] !== 255) return 4;
    if (data[at] !== data[at + 1] || data[at] !== data[at + 2]) channels = 3;
  }
  return channels;
}

/** Returns null for a format whose header does not say plainly which channels it has. */
function storedChannelsOf(bytes: Uint8Array, format: PictureFormat): Channels | null {
  if (format === 'sgi') {
    const count = viewOf(bytes).getUint16(4) < 3 ? 1 : viewOf(bytes).getUint16(10);
    return count === 1 || count === 3 ? count : 4;
  }
  if (format !== 'tga') return null;
  const [kind, bits] = [(bytes[2] as number) & 7, bytes[16]];
  if (kind === TGA_GREY) return bits === 8 ? 1 : 4;
  return bits === 24 ? 3 : bits === 32 ? 4 : null;
}

function isUpright(jpeg: DataView): boolean {
  try {
    return exifOrientation(jpeg) <= 1;
  } catch {
    return false;
  }
}

async function decodeJpegSlice(bytes: Uint8Array<ArrayBuffer>, path: string, source: VolumeSource): Promise<Slice> {
  const view = viewOf(bytes);
  if (!jpegEnds(bytes)) throw corruptPicture(path, 'it is cut short');
  const channels = bytes[seekSegment(view) + 9];
  if (channels !== 1 && channels !== 3) throw unsupportedVolume('has CMYK pictures', 'Save them as RGB or grey.');
  // The browser is quicker, but it would turn a picture as its EXIF says.
  if (source.decodePicture && isUpright(view)) return sliceOf(await source.decodePicture(bytes), channels);
  const jpeg = (await import('../../picture/color/jpeg-samples.ts')).jpegSamplesOf(bytes);
  if (jpeg?.channels !== channels) throw corruptPicture(path, 'its compressed data is invalid');
  const samples = jpeg.samples as Uint8Array<ArrayBuffer>;
  return { voxels: flipRows(pictureVoxels([jpeg.width, jpeg.height, 1], channels, samples)), notes: [] };
}

function undecodedSlice(bytes: Uint8Array, format: PictureFormat): Slice {
  const pixels = blankPixels(statedSizeOf(bytes, format) ?? { width: 1, height: 1 });
  const message = `Only the player's window decodes these ${format.toUpperCase()} slices, so their values are not known here.`;
  return { ...sliceOf(pixels, 1), notes: [note(NOT_DECODED, message, 'Save the slices as PNG or TIFF.')] };
}

/** The head of `opened` is the whole file. Messages call it `path`, which must not be its name. */
export async function decodeSlice(
  opened: OpenedFile,
  format: PictureFormat,
  path: string,
  { source, readPicture }: SliceContext,
): Promise<Slice> {
  const bytes = opened.head;
  if (format === 'png') return decodePngSlice(bytes, path);
  if (format === 'jpeg') return decodeJpegSlice(bytes, path, source);
  if (format === 'tiff') return (await import('./tiff-slice.ts')).decodeTiffSlice(bytes, path);
  if (format === 'dds') return (await import('../dds/read-dds.ts')).readDds(opened, source.options);
  const pixels =
    (format === 'bmp' ? decodePlainBmp(bytes, path) : await readPicture(bytes, format, storedValuesOptions(path))) ??
    (await source.decodePicture?.(bytes));
  if (!pixels) return undecodedSlice(bytes, format);
  return sliceOf(pixels, storedChannelsOf(bytes, format) ?? channelsUsedBy(pixels));
}
