import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { PNG } from 'pngjs';
import { describe, expect, it } from 'vitest';
import { bytesOf, ddsFile, niftiFile, nrrdFile, pngFile, sliceFiles } from '../../../support/volumes.ts';
import { RED_AND_BLUE, sgi, tga, withOrientation } from '../../picture/samples.ts';
import { tiff } from '../../picture/tiff-sample.ts';
import { codesOf, counting, problemOf, read, readAll, samplesOf, valuesOf } from './read.ts';

const bytes = (...values: number[]) => Uint8Array.from(values);

/** Builds a PNG from its header's fields, its filtered rows and further chunks. Checksums are left at 0. */
function rawPng(width: number, height: number, format: number[], rows: number[], others = {}): Buffer {
  const chunks = {
    IHDR: [...bytesOf(Uint32Array.of(width, height), true), ...format],
    ...others,
    IDAT: deflateSync(bytes(...rows)),
  };
  const encoded = Object.entries(chunks).flatMap(([type, data]) => [
    bytesOf(Uint32Array.of(data.length), true),
    Buffer.from(type),
    bytes(...data, 0, 0, 0, 0),
  ]);
  return Buffer.concat([Buffer.from('89504e470d0a1a0a', 'hex'), ...encoded]);
}

describe('slices', () => {
  it('puts the bottom row and the first slice first', async () => {
    const volume = await readAll({
      '1.png': pngFile(2, 2, bytes(1, 2, 3, 4)),
      '2.png': pngFile(2, 2, bytes(5, 6, 7, 8)),
    });
    expect(volume).toMatchObject({ format: 'pictures', grid: null, notes: [] });
    expect(volume.voxels).toMatchObject({ size: [2, 2, 2], channels: 1, slope: 1 / 255, intercept: 0 });
    expect(samplesOf(volume)).toEqual([3, 4, 1, 2, 7, 8, 5, 6]);
  });

  it('keeps 16 bits of grey in PNG and TIFF', async () => {
    const page = tiff({ bits: 16, segments: [bytesOf(Uint16Array.of(3, 4097))] });
    const volume = await readAll({ '1.png': pngFile(2, 1, Uint16Array.of(1, 65535)), '2.tif': page });
    expect(samplesOf(volume)).toEqual([1, 65535, 3, 4097]);
    expect(volume.voxels.slope).toBe(1 / 65535);
  });

  it('reads what pngjs writes, with every filter, and keeps the colour under no alpha', async () => {
    const picture = fc.uint8Array({ minLength: 48, maxLength: 48 });
    const property = fc.asyncProperty(picture, fc.nat(4), async (data, filterType) => {
      const file = PNG.sync.write(Object.assign(new PNG({ width: 4, height: 3 }), { data: Buffer.from(data) }), {
        filterType,
      });
      const rows = [2, 1, 0].flatMap((row) => [...data.subarray(row * 16, row * 16 + 16)]);
      expect(samplesOf(await read({ 'a.png': file }))).toEqual(rows);
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it.each([
    ['grey with alpha', pngFile(1, 1, bytes(7, 9)), 4, [7, 7, 7, 9]],
    ['RGB', pngFile(1, 1, bytes(7, 7, 7)), 3, [7, 7, 7]],
    ['2 bits', rawPng(3, 1, [2, 0, 0, 0, 0], [0, 0b00011100]), 1, [0, 85, 255]],
    [
      'a palette',
      rawPng(2, 1, [1, 3, 0, 0, 0], [0, 0x80], { PLTE: counting(6), tRNS: [9] }),
      4,
      [3, 4, 5, 255, 0, 1, 2, 9],
    ],
    ['a transparent grey', rawPng(2, 1, [8, 0, 0, 0, 0], [0, 5, 6], { tRNS: [0, 6] }), 4, [5, 5, 5, 255, 6, 6, 6, 0]],
    ['interlacing', rawPng(2, 2, [8, 0, 0, 0, 1], [0, 1, 0, 2, 0, 3, 4]), 1, [3, 4, 1, 2]],
    ['grey TGA', tga({ type: 3, bits: 8, data: [1, 2, 3, 4] }), 1, [1, 2, 3, 4]],
    ['RGB SGI', sgi({ channels: 3, width: 1, height: 1, rows: [[4], [4], [4]] }), 3, [4, 4, 4]],
    ['BMP', RED_AND_BLUE.bmp, 3, [255, 0, 0, 0, 0, 255]],
    ['TIFF with white as 0', tiff({ photometric: 0, segments: [[0, 55]] }), 1, [255, 200]],
  ])('reads %s', async (_, file, channels, samples) => {
    const volume = await read({ 'a.tga': file });
    expect([volume.voxels.channels, samplesOf(volume)]).toEqual([channels, samples]);
  });

  it('centres smaller slices, and gives all the most channels', async () => {
    const volume = await readAll({ '1.png': pngFile(1, 1, bytes(9)), '2.png': pngFile(3, 1, bytes(...counting(12))) });
    expect(samplesOf(volume)).toEqual([0, 0, 0, 0, 9, 9, 9, 255, 0, 0, 0, 0, ...counting(12)]);
    expect(codesOf(volume)).toEqual(['volume-slice-sizes']);
  });

  it('gives slices of 8 and 16 bits one scale', async () => {
    const volume = await readAll({ '1.png': pngFile(1, 1, bytes(255)), '2.png': pngFile(1, 1, Uint16Array.of(1)) });
    expect(samplesOf(volume)).toEqual([65535, 1]);
  });

  it('decodes JPEG without a browser, and never turns it', async () => {
    const decodePicture = () => Promise.reject(new Error('A browser would turn it'));
    for (const volume of [
      await read({ 'a.jpg': RED_AND_BLUE.jpg }),
      await read({ 'a.jpg': withOrientation(RED_AND_BLUE.jpg, 3) }, { decodePicture }),
    ])
      expect(valuesOf(volume).slice(0, 3).map(Math.round)).toEqual([1, 0, 0]);
  });

  it('leaves WebP to the browser, and gives only its size without one', async () => {
    const decodePicture = async () => ({ width: 1, height: 2, data: Uint8ClampedArray.of(1, 1, 1, 255, 2, 2, 2, 255) });
    expect(samplesOf(await read({ 'a.webp': RED_AND_BLUE.webp }, { decodePicture }))).toEqual([2, 1]);
    const blank = await read({ 'a.webp': RED_AND_BLUE.webp });
    expect([blank.voxels.size, codesOf(blank)]).toEqual([[16, 16, 1], ['volume-not-decoded']]);
  });

  it('calls a damaged slice by its number', async () => {
    const good = pngFile(8, 8, bytes(...counting(64)));
    const { message } = await problemOf(readAll({ 'Doe1.png': good, 'Doe2.png': good.subarray(0, 60) }));
    expect(message).toBe('The picture slice 2 is damaged: its compressed data is invalid or cut short.');
  });
});

describe('a folder', () => {
  const slices = sliceFiles([1, 1, 20], bytes(...counting(20)));

  it('skips stray files, with about one request for each slice', async () => {
    const requests: string[] = [];
    const strays = { '.DS_Store': bytes(0, 0, 0, 1, 66), README: 'Read me', 'Thumbs.db': '' };
    const volume = await readAll({ ...strays, ...slices }, { onRead: (name) => requests.push(name) });
    expect(samplesOf(volume)).toEqual(counting(20));
    expect(volume.notes).toMatchObject([{ severity: 'note', message: expect.stringContaining('skipped: 3') }]);
    expect(requests.length).toBeLessThanOrEqual(23);
  });

  it('warns of a slice that is no picture', async () => {
    const volume = await readAll({ ...slices, 'slice21.png': '' });
    expect(samplesOf(volume)).toEqual(counting(20));
    expect(volume.notes).toMatchObject([{ code: 'volume-skipped-files', severity: 'warning' }]);
  });

  it('finds slices without extensions', async () => {
    expect(samplesOf(await readAll({ a: pngFile(1, 1, bytes(1)), b: pngFile(1, 1, bytes(2)) }))).toEqual([1, 2]);
  });

  it('takes the largest volume file rather than one picture', async () => {
    const volume = await readAll({
      'a.nrrd': nrrdFile([1, 1, 1], bytes(1)),
      'b.nii': niftiFile([2, 1, 1], bytes(1, 2)),
      'preview.png': pngFile(1, 1, bytes(1)),
    });
    expect([volume.format, codesOf(volume)]).toEqual(['nifti', ['volume-part']]);
  });

  it('says so if it holds no volume', async () => {
    expect(await problemOf(readAll({ 'a.txt': 'a', 'b.txt': 'b' }))).toMatchObject({ code: 'volume-format' });
  });
});

describe('DDS', () => {
  it('reads 8-bit grey in one request, in its stored order and without its mipmaps', async () => {
    let requests = 0;
    const values = Uint8Array.from(counting(32 ** 3 + 16 ** 3));
    const volume = await read({ 'a.dds': ddsFile([32, 32, 32], values) }, { onRead: () => requests++ });
    expect(Buffer.compare(volume.voxels.samples as Uint8Array, values.subarray(0, 32 ** 3))).toBe(0);
    expect([volume.format, volume.voxels.slope, requests]).toEqual(['pictures', 1 / 255, 1]);
  });

  it('flips the rows for dds_flip', async () => {
    const volume = await read({ 'a.dds': ddsFile([1, 2, 2], bytes(1, 2, 3, 4)) }, { options: 'dds_flip' });
    expect(samplesOf(volume)).toEqual([2, 1, 4, 3]);
  });

  const red = [0, 0xf8, 0, 0, 0, 0, 0, 0];
  it.each([
    ['alpha', bytes(3, 4), { flags: 2, masks: [0, 0, 0, 255] }, [3, 4]],
    ['16 bits', Uint16Array.of(3, 60000), {}, [3, 60000]],
    [
      'grey with alpha',
      bytes(1, 2, 3, 4),
      { flags: 0x20001, bits: 16, masks: [255, 0, 0, 0xff00] },
      [1, 1, 1, 2, 3, 3, 3, 4],
    ],
    ['BGR', bytes(1, 2, 3, 4, 5, 6), { flags: 0x40, bits: 24, masks: [0xff0000, 0xff00, 0xff] }, [3, 2, 1, 6, 5, 4]],
    ['floats', Float32Array.of(0.25, Number.NaN), { fourCc: 114 }, [0.25, 0]],
    ['half floats', Uint16Array.of(0x3800, 0x4000), { dxgi: 54 }, [0.5, 2]],
    ['DX10 RGBA', bytes(...counting(8)), { dxgi: 28 }, counting(8)],
    ['float RGB', Float32Array.of(0, 1, 2, 0.2, -1, 0), { dxgi: 6 }, [0, 255, 255, 51, 0, 0]],
    ['DXT1', bytes(...red, 0x1f, 0, 0, 0, 0, 0, 0, 0), { fourCc: 'DXT1' }, [255, 0, 0, 0, 0, 255]],
    [
      'DXT5',
      bytes(9, 0, 0, 0, 0, 0, 0, 0, ...red, 7, 0, 0, 0, 0, 0, 0, 0, ...red),
      { dxgi: 77 },
      [255, 0, 0, 9, 255, 0, 0, 7],
    ],
    ['BC4', bytes(9, 0, 0, 0, 0, 0, 0, 0, 9, 4, 1, 0, 0, 0, 0, 0), { fourCc: 'ATI1' }, [9, 4]],
  ])('reads %s', async (_, values, options, samples) => {
    const volume = await read({ 'a.dds': ddsFile([1, 1, 2], values, options) });
    expect(samplesOf(volume)).toEqual(samples);
    expect(volume.opaque === true).toBe(samples.length === 6);
  });

  it('refuses what it cannot hold or decode', async () => {
    const codeOf = async (file: Buffer) => (await problemOf(read({ 'a.dds': file }))).code;
    expect(await codeOf(ddsFile([64, 64, 64], bytes(1)))).toBe('volume-unreadable');
    expect(await codeOf(ddsFile([2048, 2048, 2048], bytes(1)))).toBe('volume-too-large');
    expect(await codeOf(ddsFile([1, 1, 1], bytes(1), { dxgi: 98 }))).toBe('volume-format');
  });
});
