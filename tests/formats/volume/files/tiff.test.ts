import { deflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { bytesOf } from '../../../support/volumes.ts';
import { type Page, tiff } from '../../picture/tiff-sample.ts';
import { codesOf, counting, problemOf, read, samplesOf, valuesOf } from './read.ts';

/** Each page is two pixels, both of which hold the page's index. */
const pages = (count: number, first: Partial<Page> = {}): Page[] =>
  counting(count).map((index) => ({ segments: [[index, index]], ...(index === 0 && first) }));
const imageJ = (lines: string) => Buffer.from(`ImageJ=1.54f\n${lines.replaceAll(' ', '\n')}\n\0`);
const readPages = (list: Page[], options = '') => read({ 'a.tif': tiff(list) }, { options });

describe('a TIFF of many pages', () => {
  it.each([false, true])('keeps signed 16 bits, and lies as slices do, where BigTIFF is %s', async (big) => {
    const page = (...values: number[]) => ({
      bits: 16,
      sampleFormat: 2,
      compression: 8,
      segments: [deflateSync(bytesOf(Int16Array.from(values), true))],
    });
    const volume = await read({ 'a.tif': tiff([page(-1000, 3), page(32767, 0)], { little: false, big }) });
    expect([volume.format, volume.voxels.size, valuesOf(volume)]).toEqual(['tiff', [2, 1, 2], [-1000, 3, 32767, 0]]);
    expect(volume.grid?.steps.flat()).toEqual([1, 0, 0, 0, -1, 0, 0, 0, 1]);
    expect(codesOf(volume)).toEqual(['volume-orientation', 'volume-spacing']);
  });

  it("has ImageJ's spacing, calibration and hyperstacks", async () => {
    const description = imageJ('images=8 channels=2 slices=2 frames=2 unit=\\u00B5m spacing=3 cf=0 c0=-100 c1=1.0');
    const stack = pages(8, { description, xResolution: 2, yResolution: 4 });
    const volume = await readPages(stack);
    expect([valuesOf(volume), codesOf(volume)]).toEqual([
      [-100, -100, -98, -98],
      ['volume-orientation', 'volume-part'],
    ]);
    expect(volume.grid?.steps.flat()).toEqual([0.0005, 0, 0, 0, -0.00025, 0, 0, 0, 0.003]);
    expect(samplesOf(await readPages(stack, 'volume=4'))).toEqual([5, 5, 7, 7]);
  });

  it('can be an ImageJ stack with one directory, whose colour table is ignored', async () => {
    const page = { segments: [counting(6)], photometric: 3, palette: Array(768).fill(0) };
    expect(samplesOf(await readPages([{ ...page, description: imageJ('images=3 frames=3') }]))).toEqual(counting(6));
    const { message } = await problemOf(readPages([{ ...page, description: imageJ('images=9000') }]));
    expect(message).toContain('promises more');
  });

  it("has OME's spacing and order", async () => {
    const xml = `<OME><Image Name="Doe"><Pixels DimensionOrder="XYZCT" SizeZ="2" SizeC="2" SizeT="1" PhysicalSizeX="500"
      PhysicalSizeY="250" PhysicalSizeYUnit="&#181;m" PhysicalSizeZ="2" PhysicalSizeZUnit="mm"/></Image></OME>`;
    const volume = await readPages(pages(4, { description: Buffer.from(xml) }), 'volume=2');
    expect(samplesOf(volume)).toEqual([2, 2, 3, 3]);
    expect([volume.grid?.steps.flat(), volume.grid?.inMillimetres]).toEqual([[0.5, 0, 0, 0, -0.25, 0, 0, 0, 2], true]);
    expect(codesOf(await readPages(pages(3, { description: Buffer.from(xml) })))).toContain('volume-pages');
  });

  it('follows the resolution and orientation tags', async () => {
    const { grid } = await readPages(pages(2, { xResolution: 20, yResolution: 10, resolutionUnit: 3, orientation: 3 }));
    expect([grid?.steps.flat(), grid?.inMillimetres]).toEqual([[-0.5, 0, 0, 0, 1, 0, 0, 0, 0.5], true]);
    expect((await readPages(pages(2, { xResolution: 72 }))).grid?.inMillimetres).toBe(false);
  });

  it('skips thumbnails, and warns of other odd pages', async () => {
    const small = { width: 1, segments: [[9]] };
    const volume = await readPages([small, { ...small, subfileType: 1 }, ...pages(2)]);
    expect(samplesOf(volume)).toEqual([0, 0, 1, 1]);
    expect(volume.notes[0]?.message).toContain("1 of the TIFF's 3 pages");
  });

  it('can be RGB, or have white as 0', async () => {
    const rgb = { width: 1, samples: 3, photometric: 2, segments: [[1, 2, 3]] };
    expect((await readPages([rgb, rgb])).voxels).toMatchObject({
      channels: 3,
      samples: Uint8Array.of(1, 2, 3, 1, 2, 3),
    });
    expect((await readPages(pages(2, { photometric: 0 }))).inverted).toBe(true);
  });

  it('is refused if its pages promise more than it holds', async () => {
    const huge = { width: 10_000, height: 10_000, segments: [[1]] };
    expect((await problemOf(readPages([huge, huge]))).message).toContain('promises more');
  });
});
