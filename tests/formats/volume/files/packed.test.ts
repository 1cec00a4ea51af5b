import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import type { VolumeDescription } from '../../../../player/formats/volume/description.ts';
import { packVolume } from '../../../../player/formats/volume/packed/pack-volume.ts';
import { niftiFile } from '../../../support/volumes.ts';
import { RED_AND_BLUE } from '../../picture/samples.ts';
import { counting, problemOf, read } from './read.ts';

const pack = (volume: VolumeDescription): Promise<Buffer> => buffer(packVolume(volume));
const PLAIN: VolumeDescription = {
  format: 'pictures',
  voxels: { size: [1, 1, 2], channels: 3, samples: Uint8Array.from(counting(9)).subarray(3), slope: 1, intercept: 0 },
  grid: null,
  modality: null,
  opaque: true,
  notes: [],
};

describe('a packed volume', () => {
  it.each<VolumeDescription>([
    PLAIN,
    {
      ...PLAIN,
      format: 'dicom',
      voxels: { size: [2, 1, 1], channels: 1, samples: Uint16Array.of(1, 65535), slope: 0.1, intercept: -1024 },
      modality: 'ct',
      rescaleIntercept: -1024,
      inverted: true,
    },
    {
      ...PLAIN,
      format: 'osg',
      voxels: { size: [1, 1, 1], channels: 1, samples: Float32Array.of(0.1), slope: 1, intercept: 0 },
      settings: { technique: 'mip', alpha: 0.5, transferFunction: counting(256).map((value) => [value, 0, 0.5, 1, 1]) },
    },
  ])('is read as the $format volume that was packed', async (volume) => {
    expect(await read({ 'a.voxels': await pack(volume) })).toEqual(volume);
  });

  it('holds no header, note or unknown property', async () => {
    const sform = [1, 0, 0, 777, 0, 2, 0, 0, 0, 0, 3, 0];
    const scan = await read({ 'a.nii': niftiFile([1, 1, 1, 2], Int16Array.of(-5, 6), { sform, description: 'Doe' }) });
    const file = await pack({ ...scan, patient: 'Doe' } as VolumeDescription);
    expect(gunzipSync(file).toString('latin1')).not.toMatch(/Doe|first is shown/);
    expect(await read({ a: file })).toEqual({ ...scan, notes: [] });
  });

  it('is refused if a newer version wrote it', async () => {
    const content = gunzipSync(await pack(PLAIN)).fill(2, 8, 9);
    expect((await problemOf(read({ 'a.voxels': gzipSync(content) }))).advice).toBe('Update the player.');
  });

  it('is not made from slices whose values are unknown', async () => {
    const blank = await read({ 'a.webp': RED_AND_BLUE.webp });
    expect(() => packVolume(blank)).toThrow('WEBP');
  });
});
