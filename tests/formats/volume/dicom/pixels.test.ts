/** Checks that uncompressed pixels keep their values, however they are stored. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isDicom } from '../../../../player/formats/volume/dicom/detect.ts';
import { dicomSeries, SYNTAX } from '../../../support/dicom.ts';
import { ddsFile, niftiFile, nrrdFile, pngFile } from '../../../support/volumes.ts';
import { read, refusal, row } from './support.ts';

const bits = (BitsAllocated, BitsStored = BitsAllocated, HighBit = BitsStored - 1) => ({
  BitsAllocated,
  BitsStored,
  HighBit,
});
const unsigned = { PixelRepresentation: 0 };
const valuesOf = async (attributes, encoding = {}) => (await read(row(3, attributes, encoding))).values;

describe.each([
  ['explicit', { syntax: SYNTAX.explicit }],
  ['implicit', { syntax: SYNTAX.implicit }],
  ['big-endian', { syntax: SYNTAX.bigEndian }],
  ['deflated', { syntax: SYNTAX.deflated }],
  ['bare implicit', { syntax: SYNTAX.implicit, bare: true }],
  ['bare big-endian', { syntax: SYNTAX.bigEndian, bare: true }],
])('a file that is %s', (_, encoding) => {
  it('is recognised', () => expect(isDicom(row(3, {}, encoding).subarray(0, 1024))).toBe(true));

  it('keeps whole numbers of any size, sign and position in their word', async () => {
    const format = fc.record({
      width: fc.constantFrom(8, 16, 32),
      unused: fc.nat(6),
      below: fc.nat(6),
      isSigned: fc.boolean(),
    });
    const words = fc.array(fc.integer(), { minLength: 3, maxLength: 3 });
    const property = fc.asyncProperty(format, words, async ({ width, unused, below, isSigned }, numbers) => {
      const stored = Math.min(24, width - unused);
      const shift = Math.min(below, unused);
      const PixelData = { 8: Uint8Array, 16: Uint16Array, 32: Uint32Array }[width].from(numbers);
      const cut = isSigned ? BigInt.asIntN : BigInt.asUintN;
      const attributes = {
        ...bits(width, stored, stored + shift - 1),
        PixelRepresentation: Number(isSigned),
        PixelData,
      };
      const expected = Array.from(PixelData, (word) => Number(cut(stored, BigInt(word) >> BigInt(shift))));
      expect(await valuesOf(attributes, encoding)).toEqual(expected);
    });
    await fc.assert(property, { seed: 2, numRuns: 40 });
  });

  it('keeps floats', async () => {
    const none = { PixelData: undefined, PixelRepresentation: undefined };
    const numbers = [-1.5, 0, 2 ** 40];
    expect(await valuesOf({ ...none, ...bits(32), FloatPixelData: Float32Array.from(numbers) }, encoding)).toEqual(
      numbers,
    );
    expect(
      await valuesOf({ ...none, ...bits(64), DoubleFloatPixelData: Float64Array.from(numbers) }, encoding),
    ).toEqual(numbers);
  });
});

it('takes no other kind of file for DICOM', () => {
  const values = new Uint8Array(1024);
  const others = [values, nrrdFile([32, 32, 1], values), ddsFile([32, 32, 1], values), pngFile(32, 32, values)];
  const niftis = [false, true].map((bigEndian) => niftiFile([32, 32, 1], values, { bigEndian }));
  const random = fc.sample(fc.uint8Array({ maxLength: 300, size: 'max' }), { seed: 3, numRuns: 300, unbiased: true });
  expect([...others, ...niftis, ...random].filter((bytes) => isDicom(bytes.subarray(0, 1024)))).toEqual([]);
});

describe('grey', () => {
  it('of 16 signed bits stays in 16 bits, in a large slice too', async () => {
    const valueAt = (x, y) => y * 256 + x - 32_768;
    const attributes = () => ({ RescaleSlope: 2, RescaleIntercept: -1024 });
    const { voxels, rescaleIntercept } = await read(dicomSeries({ size: [256, 256, 1], valueAt, attributes }));
    expect(voxels.samples.every((sample, index) => sample === index)).toBe(true);
    expect([voxels.samples.BYTES_PER_ELEMENT, voxels.slope, voxels.intercept, rescaleIntercept]).toEqual([
      2, 2, -66_560, -1024,
    ]);
  });

  it('takes a negative slope, and a slope for each slice', async () => {
    const falling = await read(row(3, { RescaleSlope: -2, PixelData: Int16Array.of(-32_768, 5, 32_767) }));
    expect([falling.values, falling.voxels.slope]).toEqual([[65_536, -10, -65_534], 2]);
    const attributes = (slice) => ({ RescaleSlope: [0.25, 1000][slice], RescaleIntercept: slice });
    expect((await read(dicomSeries({ size: [1, 1, 2], valueAt: () => 999, attributes }))).values).toEqual([
      249.75, 999_001,
    ]);
  });

  it('of 1 bit runs on from frame to frame within a byte', async () => {
    const attributes = { ...bits(1), ...unsigned, NumberOfFrames: 3, PixelData: Uint8Array.of(0b00_011_001, 1) };
    expect(await valuesOf(attributes)).toEqual([1, 0, 0, 1, 1, 0, 0, 0, 1]);
  });

  it('goes through a modality table', async () => {
    const table = { LUTDescriptor: [2, -1, 16], LUTData: Uint16Array.of(700, 9) };
    expect(await valuesOf({ ModalityLUTSequence: [table], PixelData: Int16Array.of(-5, -1, 3) })).toEqual([
      700, 700, 9,
    ]);
  });

  it('draws padding as air, unless tissue may have its value', async () => {
    const PixelData = Int16Array.of(-2000, 0, 30_000);
    expect(await valuesOf({ PixelData, PixelPaddingValue: -2000 })).toEqual([-1024, 0, 30_000]);
    expect(await valuesOf({ PixelData, PixelPaddingValue: 0 })).toEqual([-2000, 0, 30_000]);
    expect(await valuesOf({ PixelData, PixelPaddingValue: 30_000, Modality: 'MR' })).toEqual([-2000, 0, 0]);
  });

  it('replaces what is not a number, with a note', async () => {
    const FloatPixelData = Float32Array.of(Number.NaN, 2, 5);
    const { values, codes } = await read(row(3, { ...bits(32), PixelData: undefined, FloatPixelData }));
    expect([values, codes[0]]).toEqual([[2, 2, 5], 'volume-not-finite']);
  });

  it('is marked as inverted in MONOCHROME1', async () => {
    expect((await read(row(1, { PhotometricInterpretation: 'MONOCHROME1' }))).inverted).toBe(true);
  });
});

describe('colour', () => {
  const color = (PhotometricInterpretation, samples, more = {}) =>
    row(2, {
      ...bits(8),
      ...unsigned,
      SamplesPerPixel: 3,
      PhotometricInterpretation,
      PixelData: Uint8Array.from(samples),
      ...more,
    });

  it.each([
    ['RGB', [1, 2, 3, 4, 5, 6], {}, [1, 2, 3, 4, 5, 6]],
    ['RGB', [1, 4, 2, 5, 3, 6], { PlanarConfiguration: 1 }, [1, 2, 3, 4, 5, 6]],
    ['YBR_FULL', [76, 85, 255, 90, 128, 128], {}, [254, 0, 0, 90, 90, 90]],
    ['YBR_FULL_422', [76, 100, 85, 255], {}, [254, 0, 0, 255, 24, 24]],
  ])('in %s becomes RGB', async (photometric, samples, more, values) => {
    expect(await read(color(photometric, samples, more))).toMatchObject({ values, voxels: { channels: 3 } });
  });

  it('of 16 bits is reduced, with a note', async () => {
    const { values, codes } = await read(
      color('RGB', [], { ...bits(16), PixelData: Uint16Array.of(0, 257, 65_535, 0, 0, 0) }),
    );
    expect([values, codes[0]]).toEqual([[0, 1, 255, 0, 0, 0], 'volume-bits']);
  });

  it('comes from a palette that is plain, packed or in segments', async () => {
    const descriptors = Object.fromEntries(
      ['Red', 'Green', 'Blue'].map((name) => [`${name}PaletteDescriptor`, [4, 10, 8]]),
    );
    const palette = {
      ...descriptors,
      SamplesPerPixel: 1,
      SegmentedRedPaletteData: Uint16Array.of(0, 1, 30, 1, 3, 90),
      GreenPaletteData: Uint16Array.of(1, 2, 3, 4),
      BluePaletteData: Uint8Array.of(5, 6, 7, 8),
    };
    expect((await read(color('PALETTE COLOR', [0, 12], palette))).values).toEqual([30, 1, 5, 70, 3, 7]);
    expect((await refusal(color('PALETTE COLOR', [0, 12], { SamplesPerPixel: 1 }))).message).toContain('palette');
  });

  it('of another kind is refused', async () => {
    expect((await refusal(color('HSV', [1, 2, 3, 4, 5, 6]))).code).toBe('volume-format');
  });
});
