import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CYAN_INK, flatJpeg, PRESS_PROFILE, PRINTED_CYAN, SWAPPING_PROFILE } from './color-samples.ts';
import { expectColor, expectToSurviveDamage, problemIn, read } from './read.ts';
import { bytesOf, type Page, tiff } from './tiff-sample.ts';

const [CLEAR, END] = [256, 257];

/** Compresses as TIFF 6.0 does: codes grow from 9 to 12 bits, and a full table is cleared. */
function lzw(values) {
  const table = new Map();
  let bits = '';
  const write = (code) => {
    bits += code.toString(2).padStart((258 + table.size).toString(2).length, '0');
  };
  write(CLEAR);
  let prefix = values[0];
  for (const value of [...values.slice(1), END]) {
    const key = `${prefix} ${value}`;
    if (!table.has(key)) write(prefix);
    prefix = table.get(key) ?? value;
    if (!table.has(key)) table.set(key, 258 + table.size);
    if (258 + table.size < 4094) continue;
    write(CLEAR);
    table.clear();
  }
  write(END);
  return Buffer.from(bits.match(/.{1,8}/g).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)));
}

const bitsOf = (text: string) =>
  text
    .replaceAll(' ', '')
    .match(/.{1,8}/g)
    .map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2));
const floats = (...values: number[]): Page => ({
  width: values.length,
  bits: 32,
  sampleFormat: 3,
  segments: [bytesOf(Float32Array.from(values))],
});
const shorts = (...values: number[]): Page => ({
  width: values.length,
  bits: 16,
  segments: [bytesOf(Uint16Array.from(values))],
});
const greysOf = async (page: Page | Page[], options = {}) => (await read(tiff(page, options))).channel(0);

describe('compression', () => {
  const SIDE = 128;
  const NOISE = fc.sample(fc.nat(255), { seed: 1, numRuns: SIDE * SIDE, unbiased: true });

  it.each([
    ['a strip of noise, which fills the table several times', NOISE, {}],
    ['a strip of one grey', NOISE.map(() => 7), {}],
    ['a tile', NOISE, { tileWidth: SIDE, tileHeight: SIDE }],
    ['a strip whose length is overstated', NOISE, { stripLengths: 2 ** 24 }],
  ])('decodes LZW in %s', async (_, greys, layout) => {
    const page = { width: SIDE, height: SIDE, compression: 5, segments: [lzw(greys)], ...layout };
    expect((await greysOf(page)).join()).toBe(greys.join());
  });

  /** Each fax has two rows: two white pixels and two black, and then three white and one black. */
  const fax = { width: 4, height: 2, bits: 1, photometric: 0 };
  const FAX_GREYS = [255, 255, 0, 0, 255, 255, 255, 0];
  const END_OF_LINE = '000000000001';

  describe.each<[string, Page, number[]]>([
    ['PackBits', { width: 4, compression: 32773, segments: [[0, 9, 254, 7]] }, [9, 7, 7, 7]],
    ['ZIP with a predictor', { compression: 8, predictor: 2, segments: [deflateSync(Buffer.of(200, 100))] }, [200, 44]],
    [
      'ZIP with the floating-point predictor',
      {
        ...floats(0.5, 1),
        compression: 8,
        predictor: 3,
        segments: [deflateSync(Buffer.of(0x3f, 0, 0xc1, 0x80, 0x80, 0, 0, 0))],
      },
      [128, 255],
    ],
    ['Zstandard', { compression: 50000, segments: [Buffer.from('28b52ffd20021100000509', 'hex')] }, [5, 9]],
    ['JPEG', { compression: 7, segments: [flatJpeg([90], [], 2, 1)] }, [90, 90]],
    [
      'the JPEG of TIFF 6.0',
      {
        height: 2,
        bits: [8, 8, 8],
        photometric: 6,
        compression: 6,
        jpegStart: 8,
        segments: [flatJpeg([90, 128, 128], [], 2)],
      },
      [90, 90, 90, 90],
    ],
    ['fax runs', { ...fax, compression: 2, segments: [bitsOf('0111 11 00 1000 010')] }, FAX_GREYS],
    [
      'Group 3',
      { ...fax, compression: 3, segments: [bitsOf(`${END_OF_LINE} 0111 11 ${END_OF_LINE} 1000 010`)] },
      FAX_GREYS,
    ],
    [
      'Group 3 in two dimensions',
      { ...fax, compression: 3, faxOptions: 1, segments: [bitsOf(`${END_OF_LINE} 1 0111 11 ${END_OF_LINE} 0 011 1`)] },
      FAX_GREYS,
    ],
    ['Group 4', { ...fax, compression: 4, segments: [bitsOf('001 0111 11 011 1')] }, FAX_GREYS],
  ])('%s', (_, page, greys) => {
    it('is decoded', async () => expect(await greysOf(page)).toEqual(greys));
    it('survives damage', () => expectToSurviveDamage(tiff(page), 100));
  });

  it('names a method that is not read', async () => {
    const problem = await problemIn(tiff({ compression: 34925, segments: [[0]] }));
    expect(problem).toMatchObject({ code: 'picture-format', message: expect.stringContaining('LZMA') });
  });
});

describe('samples', () => {
  it.each<[string, Page, number[]]>([
    ['1 bit, the lowest first', { bits: 1, fillOrder: 2, segments: [[0b10]] }, [0, 255]],
    ['4 bits in which 0 is white', { bits: 4, photometric: 0, segments: [[0x3f]] }, [204, 0]],
    ['12 bits', { bits: 12, segments: [[0x33, 0x3f, 0xff]] }, [51, 255]],
    ['16 bits', shorts(0x3333, 0xcccc), [51, 204]],
    ['16 bits with a sign', { ...shorts(-0x8000, 0x7fff), sampleFormat: 2 }, [0, 255]],
    ['32 bits', { bits: 32, segments: [bytesOf(Uint32Array.of(0x33333333, 0xcccccccc))] }, [51, 204]],
    ['16-bit floating point', { ...shorts(0x3400, 0x3c00), sampleFormat: 3 }, [64, 255]],
    ['32-bit floating point', floats(0.2, 0.8), [51, 204]],
    ['64-bit floating point', { bits: 64, sampleFormat: 3, segments: [bytesOf(Float64Array.of(0.2, 0.8))] }, [51, 204]],
    ['floating point with a stated range', { ...floats(120, 180), minValue: 100, maxValue: 200 }, [51, 204]],
  ])('of %s are read without a guess', async (_, page, greys) => {
    const { channel, codes } = await read(tiff(page));
    expect([channel(0), codes]).toEqual([greys, []]);
  });

  it.each([
    ['heights', floats(-100, 0, 400)],
    ["a microscope's counts", shorts(100, 200, 600)],
  ])('that are %s are spread from black to white, with a warning', async (_, page) => {
    const { channel, codes } = await read(tiff(page));
    expect([channel(0), codes]).toEqual([[0, 51, 255], ['picture-range']]);
  });

  it('of a dark texture keep their values', async () => {
    const { channel, codes } = await read(tiff(shorts(257, 514)), true);
    expect([channel(0), codes]).toEqual([[1, 2], []]);
  });

  it('without data are transparent, and do not count towards the range', async () => {
    const { channel } = await read(tiff({ ...floats(10, Number.NaN, -9999, 20), noData: Buffer.from('-9999\0') }));
    expect([channel(0), channel(3)]).toEqual([
      [0, 0, 0, 255],
      [255, 0, 0, 255],
    ]);
  });
});

describe('colours', () => {
  const pixel = (photometric: number, values: number[], more = {}): Page => ({
    width: 1,
    photometric,
    samples: values.length,
    segments: [values],
    ...more,
  });

  it.each<[string, Page, number[], string[]?]>([
    ['grey with alpha', pixel(1, [90, 128], { extraSamples: 2 }), [90, 90, 90, 128]],
    ['premultiplied RGB', pixel(2, [10, 20, 40, 51], { extraSamples: 1 }), [50, 100, 200, 51]],
    ['RGB with another channel', pixel(2, [10, 20, 40, 51], { extraSamples: 0 }), [10, 20, 40, 255], ['picture-pages']],
    ['a palette', pixel(3, [0x80], { bits: 1, palette: [0, 0xffff, 0, 0x8080, 0, 0] }), [255, 128, 0, 255]],
    ['YCbCr with shared chroma', pixel(6, [76, 76, 76, 76, 85, 255], { samples: 3, width: 2, height: 2 }), [255, 0, 0]],
    ['Lab', pixel(8, [159, 256 - 20, 30]), [129, 160, 95]],
    [
      'CMYK with a profile and alpha',
      pixel(5, [...CYAN_INK, 9], { profile: PRESS_PROFILE, extraSamples: 2 }),
      [...PRINTED_CYAN, 9],
    ],
    ['CMYK that comes from RGB', pixel(5, [185, 0, 162, 79]), [48, 176, 64], ['picture-cmyk']],
    ["Photoshop's CMYK", pixel(5, CYAN_INK, { photoshop: Buffer.from('8BIM') }), PRINTED_CYAN, ['picture-cmyk']],
    ['RGB with a profile', pixel(2, [255, 0, 0], { profile: SWAPPING_PROFILE }), [0, 255, 0]],
    [
      'RGB with a damaged profile',
      pixel(2, [255, 0, 0], { profile: Buffer.alloc(200) }),
      [255, 0, 0],
      ['picture-profile'],
    ],
  ])('reads %s', async (_, page, color, wantedCodes = []) => {
    const { at, codes } = await read(tiff(page));
    expectColor(at(0), color);
    expect(codes).toEqual(wantedCodes);
  });

  it('ignores the profile of a texture', async () => {
    expectColor((await read(tiff(pixel(2, [255, 0, 0], { profile: SWAPPING_PROFILE })), true)).at(0), [255, 0, 0], 0);
  });
});

describe('layout', () => {
  it('keeps every sample in its place, in strips or tiles, planar or not, in either byte order and as BigTIFF', async () => {
    const side = fc.integer({ min: 1, max: 9 });
    const flag = fc.boolean();
    const layouts = fc.record({
      width: side,
      height: side,
      across: side,
      down: side,
      tiled: flag,
      planar: flag,
      deep: flag,
      little: flag,
      big: flag,
    });
    const range = (end: number, step = 1) => Array.from({ length: Math.ceil(end / step) }, (_, index) => index * step);
    const levelAt = (x, y, channel) => (x * 7 + y * 23 + channel * 60 + 30) & 0xff;
    const property = fc.asyncProperty(
      layouts,
      async ({ width, height, across, down, tiled, planar, deep, ...form }) => {
        const stored = (level) => (deep ? (form.little ? [128, level] : [level, 128]) : level);
        const columns = tiled ? across : width;
        const segmentAt = (left, top, channels) =>
          range(tiled ? down : Math.min(down, height - top)).flatMap((y) =>
            range(columns).flatMap((x) => channels.flatMap((channel) => stored(levelAt(left + x, top + y, channel)))),
          );
        const segments = (planar ? [[0], [1], [2], [3]] : [range(4)]).flatMap((channels) =>
          range(height, down).flatMap((top) => range(width, columns).map((left) => segmentAt(left, top, channels))),
        );
        const shape = tiled ? { tileWidth: across, tileHeight: down } : { rowsPerStrip: down };
        const page = {
          width,
          height,
          photometric: 2,
          samples: 4,
          bits: deep ? 16 : 8,
          planar: planar ? 2 : 1,
          segments,
        };
        const { data } = await read(tiff({ ...page, ...shape }, form));
        const wanted = range(height).flatMap((y) =>
          range(width).flatMap((x) => range(4).map((channel) => levelAt(x, y, channel))),
        );
        expect([...data]).toEqual(wanted);
      },
    );
    await fc.assert(property, { seed: 5, numRuns: 150 });
  });

  it.each(
    ['123456', '321654', '654321', '456123', '142536', '415263', '635241', '362514'].map((order, index) => [
      index + 1,
      order,
    ]),
  )('turns orientation %i upright', async (orientation, order) => {
    const { width, channel } = await read(tiff({ width: 3, height: 2, orientation, segments: [[1, 2, 3, 4, 5, 6]] }));
    expect([width, channel(0).join('')]).toEqual([orientation < 5 ? 3 : 2, order]);
  });

  it('shows the first page that is not a preview, and says so if there are more', async () => {
    const [preview, first] = [{ subfileType: 1, segments: [[9, 9]] }, { segments: [[1, 2]] }];
    expect(await greysOf([preview, first])).toEqual([1, 2]);
    expect((await read(tiff([first, preview]))).codes).toEqual([]);
    expect((await read(tiff([first, first]))).codes).toEqual(['picture-pages']);
  });

  it('applies a mask', async () => {
    const mask = { subfileType: 4, photometric: 4, bits: 1, segments: [[0x80]] };
    expect((await read(tiff([{ segments: [[1, 2]] }, mask]))).channel(3)).toEqual([255, 0]);
  });

  it('survives damage to a tiled, planar BigTIFF', () => {
    const page = {
      photometric: 2,
      samples: 3,
      planar: 2,
      tileWidth: 2,
      tileHeight: 1,
      segments: [
        [1, 2],
        [3, 4],
        [5, 6],
      ],
    };
    return expectToSurviveDamage(tiff(page, { big: true, little: false }), 200);
  });
});
