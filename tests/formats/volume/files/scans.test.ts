import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { packVolume } from '../../../../player/formats/volume/packed/pack-volume.ts';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { ddsFile, type Numbers, niftiFile, nrrdFile, pngFile } from '../../../support/volumes.ts';
import { corruptionsOf, cutsOf } from '../../damage.ts';
import { tiff } from '../../picture/tiff-sample.ts';
import { counting, problemOf, read, valuesOf } from './read.ts';

const SEEDED = { seed: 17, numRuns: 100 };
const TWELVE = { minLength: 12, maxLength: 12 };
const exactInFloat = { ...TWELVE, min: -(2 ** 22), max: 2 ** 22 };
const anyNumbers: fc.Arbitrary<Numbers> = fc.oneof(
  fc.int8Array(TWELVE),
  fc.uint8Array(TWELVE),
  fc.int16Array(TWELVE),
  fc.uint16Array(TWELVE),
  fc.int32Array(exactInFloat),
  fc.uint32Array({ ...TWELVE, min: 2 ** 32 - 60_000 }),
  fc.bigInt64Array({ ...TWELVE, min: -(2n ** 40n), max: 60_000n - 2n ** 40n }),
  fc.bigUint64Array({ ...TWELVE, max: 2n ** 22n }),
  fc.int16Array(TWELVE).map((values) => Float32Array.from(values)),
  fc.int16Array(TWELVE).map((values) => Float64Array.from(values, (value) => value / 4)),
);
const numbersOf = (values: Numbers): number[] => Array.from(values as Iterable<number | bigint>, Number);

afterEach(() => vi.unstubAllGlobals());

describe('the numbers of a scan', () => {
  it('are exact in a NRRD of any type, byte order and encoding', async () => {
    const fields = fc.record({
      endian: fc.constantFrom('little', 'big'),
      encoding: fc.constantFrom('raw', 'gzip', 'hex', 'text'),
    });
    const property = fc.asyncProperty(
      anyNumbers,
      fields,
      fc.integer({ min: 1, max: 99 }),
      async (values, own, chunkBytes) => {
        const volume = await read({ 'a.nrrd': nrrdFile([2, 3, 2], values, own) }, { chunkBytes });
        expect(valuesOf(volume)).toEqual(numbersOf(values));
      },
    );
    await fc.assert(property, SEEDED);
  });

  it('are exact in a NIfTI of any type, byte order and slope', async () => {
    const options = fc.record({
      version: fc.constantFrom(1, 2),
      bigEndian: fc.boolean(),
      gzip: fc.boolean(),
      slope: fc.constantFrom(1, 0.5, -2),
      intercept: fc.constantFrom(-1024, 0.25),
    });
    const property = fc.asyncProperty(anyNumbers, options, async (values, own) => {
      const volume = await read({ 'a.nii': niftiFile([2, 3, 2], values, own) });
      expect(valuesOf(volume)).toEqual(numbersOf(values).map((value) => value * own.slope + own.intercept));
      expect(volume.voxels.slope).toBeGreaterThan(0);
    });
    await fc.assert(property, SEEDED);
  });

  it.each([
    [Int8Array.of(-1, 1), Uint8Array],
    [Int16Array.of(-1, 1), Uint16Array],
    [Float64Array.of(-1024, 64_511), Uint16Array],
    [Int32Array.of(-1024, 64_512), Float32Array],
    [Float32Array.of(0, 0.5), Float32Array],
  ])('get the smallest array that holds %o', async (values, Type) => {
    expect((await read({ 'a.nii': niftiFile([2], values) })).voxels.samples).toBeInstanceOf(Type);
  });

  it('stay right when a late one needs floats, and report progress', async () => {
    const values = Float32Array.from(counting(64 * 64 * 48), (index) => (index % 5000) - 1024).fill(0.5, -1);
    const progress: number[] = [];
    const file = niftiFile([64, 64, 48], values, { gzip: true });
    const { voxels } = await read({ 'a.nii.gz': file }, { onProgress: (fraction) => progress.push(fraction) });
    expect(Buffer.compare(new Uint8Array(voxels.samples.buffer), new Uint8Array(values.buffer))).toBe(0);
    expect(progress).toEqual([1 / 3, 2 / 3, 1, 1]);
  });
});

describe('gzip', () => {
  const values = Uint16Array.from(counting(600), (index) => index * 109);
  const plain = niftiFile([10, 10, 6], values);

  /** This stands in for a browser's decompressor, which fails on anything after the first member. */
  class Refusing extends TransformStream {
    constructor() {
      super({ transform: () => Promise.reject(new TypeError('Junk found after end of compressed data.')) });
    }
  }

  it('may have several members and padding, which browsers refuse', async () => {
    vi.stubGlobal('DecompressionStream', Refusing);
    const cut = fc.nat(plain.length);
    const padding = fc.constantFrom('', '\n', '\0'.repeat(40));
    const property = fc.asyncProperty(cut, padding, fc.integer({ min: 1, max: 300 }), async (at, end, chunkBytes) => {
      const file = Buffer.concat([gzipSync(plain.subarray(0, at)), gzipSync(plain.subarray(at)), Buffer.from(end)]);
      expect(valuesOf(await read({ 'a.nii.gz': file }, { chunkBytes }))).toEqual([...values]);
    });
    await fc.assert(property, SEEDED);
  });

  it('is refused if its checksum is wrong', async () => {
    const file = gzipSync(plain, { level: 0 }).fill(0, 900, 904);
    for (const damaged of [file, Buffer.concat([file, gzipSync('')])])
      expect((await problemOf(read({ 'a.nii.gz': damaged }))).message).toContain('damaged');
  });
});

describe('a damaged volume', async () => {
  const values = Uint16Array.from(counting(60), (index) => index * 1009);
  const page = { width: 20, segments: [counting(20)] };
  const packed = await buffer(packVolume(await read({ 'a.nii': niftiFile([3, 4, 5], values) })));
  const files = Object.entries({
    'Doe.nrrd': nrrdFile([3, 4, 5], values, { content: 'Doe' }),
    'Doe-gzip.nrrd': nrrdFile([3, 4, 5], values, { encoding: 'gzip' }),
    'Doe.nii': niftiFile([3, 4, 5], values, { description: 'Doe' }),
    'Doe-2.nii': niftiFile([3, 4, 5], values, { version: 2 }),
    'Doe.nii.gz': niftiFile([3, 4, 5], values, { gzip: true }),
    'Doe.dds': ddsFile([3, 4, 5], values, { dxgi: 56 }),
    'Doe.png': pngFile(6, 10, values),
    'Doe.tif': tiff([{ ...page, description: Buffer.from('ImageJ=1\nimages=2\nDoe') }, page]),
    'Doe.voxels': packed,
  });

  it.each(files)('is refused when %s is cut short', async (name, file) => {
    for (const cut of cutsOf(file, 25)) {
      expect((await problemOf(read({ [name]: cut }))).message).not.toMatch(/Doe|did not expect/);
    }
  });

  it.each(files)('is read or refused in plain words when %s is overwritten', async (name, file) => {
    const copies =
      file === packed ? corruptionsOf(gunzipSync(file), 100).map((copy) => gzipSync(copy)) : corruptionsOf(file, 100);
    for (const copy of copies) {
      const result = await read({ [name]: copy }).catch((error: unknown) => error as ProblemError);
      if (result instanceof Error) {
        expect(result).toBeInstanceOf(ProblemError);
        expect(result.message).not.toMatch(/Doe|did not expect/);
        continue;
      }
      const { size, channels, samples } = result.voxels;
      expect(samples.length).toBe(size[0] * size[1] * size[2] * channels);
      expect([...valuesOf(result), ...(result.grid?.steps.flat() ?? [])].every(Number.isFinite)).toBe(true);
    }
  });
});
