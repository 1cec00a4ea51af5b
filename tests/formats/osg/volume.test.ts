import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readVolume } from '../../../player/formats/read-volume.ts';
import { readVolumeSettings } from '../../../player/formats/volume/osg/read-settings.ts';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { ddsFile, memorySource } from '../../support/volumes.ts';
import { FILES } from '../samples.ts';
import { read } from './samples.ts';

const RAMP = Uint8Array.from({ length: 24 }, (_, index) => index * 10);
const open = (name: string, content: Uint8Array | string = FILES[name]) =>
  readVolume(memorySource({ [name]: content, 'v.dds': ddsFile([4, 3, 2], RAMP) }, { named: [name] }));
const locator = (width: number, x: number) =>
  `osgVolume::Locator { Transform { ${width} 0 0 0  0 1 0 0  0 0 1 0  ${x} 0 0 1 } }`;
const tile = (own = '', layer = 'file v.dds') => `osgVolume::VolumeTile { ${own} osgVolume::ImageLayer { ${layer} } }`;

describe("OpenSceneGraph's volumes", () => {
  it.each(['osg', 'osgt', 'osgb', 'osgx', 'ive'])('.%s keeps its place and its active settings', async (extension) => {
    const { format, voxels, grid, settings, notes } = await open(`volume.${extension}`);
    expect([format, voxels.size, notes]).toEqual(['osg', [4, 3, 2], []]);
    expect(grid).toEqual({
      origin: [2, 2.5, 4],
      steps: [
        [2, 0, 0],
        [0, 1, 0],
        [0, 0, 2],
      ],
      inMillimetres: false,
    });
    expect(settings).toEqual({
      ...{ technique: 'light', renderer: 'RayTraced', alpha: 0.5, cutoff: 0.25, sampleDensity: 0.125 },
      transferFunction: [
        [0, 0, 0, 0, 0],
        [1, 1, 0.5, 0.25, 1],
      ],
    });
  });

  it.each(['osgt', 'osgb', 'osgx'])('.%s holds its samples, and the values that they stand for', async (extension) => {
    expect((await open(`volume.${extension}`)).voxels).toMatchObject({ samples: RAMP, slope: 2, intercept: -5 });
  });

  it('stretches the voxels of a file that an .osg names, and keeps their values', async () => {
    const { samples, slope } = (await open('volume.osg')).voxels;
    expect(samples[23]).toBe(252);
    expect(252.45 * slope).toBeCloseTo(230 / 255);
  });

  it('shows only the part of the layer that the tile covers', async () => {
    const { voxels, grid } = await open('a.osg', tile(locator(2, 2), `${locator(4, 0)} file v.dds`));
    expect([voxels.size, grid?.origin[0], voxels.samples[0], voxels.samples.length]).toEqual([[2, 3, 2], 2.5, 21, 12]);
  });

  it('says when further tiles are left out', async () => {
    const { notes } = await open('a.osg', `osgVolume::Volume { ${tile()} ${tile()} }`);
    expect(notes).toMatchObject([{ code: 'volume-part' }]);
  });

  it.each([
    ['Group { }', 'name it in a <model>'],
    [tile('', ''), 'with its voxels'],
    [tile('', 'file a.osg'), 'Export or copy it again'],
  ])('refuses %s', async (text, advice) => {
    await expect(open('a.osg', text)).rejects.toMatchObject({ problem: { advice: expect.stringContaining(advice) } });
  });

  it.each(['volume.osg', 'volume.osgb', 'volume.ive'])('tells a <model> of %s to use <volume>', async (name) => {
    await expect(read(FILES[name], name)).rejects.toThrow('Name the file in a <volume>');
  });

  it.each(['volume.osgb', 'volume.osgx', 'volume.ive'])('reads or refuses a damaged %s', async (name) => {
    const whole = FILES[name];
    const damaged = fc.asyncProperty(fc.nat(whole.length - 1), fc.nat(255), async (at, byte) => {
      const result = await open(name, Uint8Array.from(whole).with(at, byte)).catch((error: unknown) => error);
      if (result instanceof ProblemError) expect(result.message).not.toContain('did not expect');
      else expect(result).toHaveProperty('format', 'osg');
    });
    await fc.assert(damaged, { seed: 17, numRuns: 100 });
  });
});

describe('a file of volume settings', () => {
  const given = { technique: 'isosurface', alpha: 0.5, cutoff: 0.25, level: 0.25 };

  it.each(['osgt', 'osgx'])('gives only what an .%s holds', (extension) => {
    expect(readVolumeSettings(FILES[`settings.${extension}`], 'a')).toEqual(given);
  });

  it('is read from .osgb', () => {
    expect(readVolumeSettings(FILES['settings.osgb'], 'a')).toEqual({
      ...given,
      sampleRatio: 1,
      sampleRatioWhenMoving: 1,
    });
  });

  it('is refused if it is cut short, or holds something else', () => {
    expect(() => readVolumeSettings(FILES['settings.osgt'].subarray(0, 120), 'a.osgt')).toThrow('cut short');
    expect(() => readVolumeSettings(FILES['volume.osgt'], 'a.osgt')).toThrow('a.osgt cannot be read: it holds no');
  });
});
