/** Checks that the picture decoders read an intact file, and refuse a damaged one with a reason. */
import { describe, expect, it } from 'vitest';
import { decodeDds } from '../../../player/formats/picture/dds.ts';
import { decodeTiff } from '../../../player/formats/picture/tiff/tiff.ts';
import { corruptionsOf, refusalOf } from '../damage.ts';
import { FILES } from '../samples.ts';

async function resultOf(decode, bytes, name) {
  try {
    return await decode(new Uint8Array(bytes), name);
  } catch (error) {
    return { code: refusalOf(error, name).code };
  }
}

describe.each([
  ['quarters.dds', decodeDds, 0],
  // The TIFF ends with 64 bytes of colour metadata, which the decoder does not use.
  ['quarters.tif', (bytes, path) => decodeTiff(bytes, { path }), 64],
])('%s', (name, decode, unusedBytes) => {
  const bytes = FILES[name];

  it('has its four colours when it is intact', async () => {
    const { width, height, data } = await resultOf(decode, bytes, name);
    const corners = [0, width - 1, width * (height - 1), width * height - 1];
    expect(corners.map((pixel) => data.subarray(pixel * 4, pixel * 4 + 4).join())).toEqual([
      '255,0,0,255',
      '0,255,0,255',
      '0,0,255,255',
      '255,255,255,255',
    ]);
  });

  it('is refused as corrupt wherever it is cut, unless only metadata is lost', async () => {
    const intact = await resultOf(decode, bytes, name);
    for (let length = 0; length < bytes.length; length++) {
      const expected = length < bytes.length - unusedBytes ? { code: 'picture-corrupt' } : intact;
      expect(await resultOf(decode, bytes.subarray(0, length), name), `cut to ${length} bytes`).toEqual(expected);
    }
  });

  it('gives all its pixels or a deliberate refusal, however it is corrupted', async () => {
    const results = await Promise.all(corruptionsOf(bytes, 200).map((corrupted) => resultOf(decode, corrupted, name)));
    for (const { code, width, height, data } of results) {
      if (code) expect(['picture-corrupt', 'picture-format', 'picture-too-large']).toContain(code);
      else expect(data.length).toBe(width * height * 4);
    }
    expect(results.some(({ code }) => !code)).toBe(true);
  });
});

it.each([
  ['an invalid LZW code', 'compressed data is invalid', 25, [0xff, 0xff, 0xff]],
  // This turns the page number's tag, whose first value is 0, into the tile width's.
  ['tiles of width 0', 'its size is given as 0', 0xca, [0x42]],
  ['65,535 samples in a pixel', '65535 samples', 0xa2, [0xff, 0xff]],
])('a TIFF with %s, on which the decoder could hang, is refused', async (_, reason, offset, values) => {
  const bytes = new Uint8Array(FILES['quarters.tif']);
  bytes.set(values, offset);
  await expect(decodeTiff(bytes, { path: 'a.tif' })).rejects.toThrow(reason);
});
