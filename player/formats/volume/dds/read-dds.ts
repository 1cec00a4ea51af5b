/** Reads the largest mipmap level of a DDS. As in OpenSceneGraph, its first row is the lowest in Y. */
import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import { type OpenedFile, readRange } from '../common/head.ts';
import { cutShort, fewerBitsNote, warning } from '../common/notes.ts';
import { flipRows, pictureVoxels } from '../common/picture-voxels.ts';
import type { VolumeDescription } from '../description.ts';
import { checkSize } from '../limits.ts';
import { readDdsHeader } from './header.ts';
import { channelCountOf, decodedBytesOf, losesBits, samplesOf, storedBytesOf } from './pixels.ts';

export async function readDds(opened: OpenedFile, options: string): Promise<VolumeDescription> {
  const { size, format, dataStart, hasOtherSurfaces } = readDdsHeader(opened.head);
  checkSize(size, decodedBytesOf(format));
  const length = storedBytesOf(size, format);
  if (dataStart + length > opened.file.length) throw cutShort();
  const data = await readRange(opened, dataStart, dataStart + length);
  if (data.length < length) throw cutShort();

  const voxels = pictureVoxels(size, channelCountOf(format), samplesOf(data, size, format));
  if (options.split(/\s+/).includes('dds_flip')) flipRows(voxels);
  const notes: Problem[] = losesBits(format) ? [fewerBitsNote()] : [];
  if (hasOtherSurfaces) {
    const message = 'The DDS is a cube map or an array, and only its first picture is used.';
    notes.push(warning('volume-part', message, 'Save it as a volume texture.'));
  }
  // Present3D adds alpha only to a stack of RGB slices.
  return {
    format: 'pictures',
    voxels,
    grid: null,
    modality: null,
    ...(voxels.channels === 3 && { opaque: true }),
    notes,
  };
}
