/** Checks compressed pixels, and that a damaged file is read or refused but never hangs or quotes its header. */
import fc from 'fast-check';
import jpegJs from 'jpeg-js';
import { describe, expect, it } from 'vitest';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { dicomSeries, dicomSlice, SYNTAX } from '../../../support/dicom.ts';
import { corruptionsOf, cutsOf } from '../../damage.ts';
import {
  deepJpeg,
  encoded,
  FRAMES,
  J2KEncoder,
  JpegLSEncoder,
  losslessJpeg,
  rleFrame,
  SIZE,
  VALUES,
} from './encoders.ts';
import { read, refusal, row } from './support.ts';

const EIGHT_BITS = { BitsAllocated: 8, BitsStored: 8, HighBit: 7 };
const RGB = { ...EIGHT_BITS, PixelRepresentation: 0, SamplesPerPixel: 3, PhotometricInterpretation: 'RGB' };

const compressed = (syntax, fragments, attributes = {}) =>
  dicomSlice({ size: [...SIZE, 1], syntax, attributes: () => ({ PixelData: { fragments }, ...attributes }) }, 0);

async function expectReadOrRefused(file) {
  const result = await read(file).catch((error) => error);
  if (result instanceof Error) expect(result).toBeInstanceOf(ProblemError);
  else expect([...result.values, ...result.grid.origin, ...result.grid.steps.flat()].every(Number.isFinite)).toBe(true);
  expect(JSON.stringify(result.problem ?? result.notes)).not.toMatch(/Confidential|2\.25|NaN|undefined/);
}

describe.each(Object.entries(FRAMES))('%s', (_, [syntax, frame]) => {
  it('keeps every signed value, in one fragment or several', async () => {
    for (const fragments of [[frame], [frame.subarray(0, 20), frame.subarray(20)]])
      expect((await read(compressed(syntax, fragments))).values).toEqual([...VALUES]);
  });

  it('is refused if the frame or the file is cut short, or the header promises more', async () => {
    const files = [
      compressed(syntax, [frame.subarray(0, -30)]),
      compressed(syntax, [frame], { Rows: 16_000, Columns: 16_000 }),
      compressed(syntax, [frame], { NumberOfFrames: 2 }),
      ...cutsOf(compressed(syntax, [frame]), 10).slice(3),
    ];
    for (const file of files) expect((await refusal(file)).code).toBe('volume-unreadable');
  });

  it('survives damage to the frame', async () => {
    for (const damaged of corruptionsOf(frame, 60)) await expectReadOrRefused(compressed(syntax, [damaged]));
  });
});

it('finds frames of several fragments with a table of offsets or without one', async () => {
  const frames = [1, 2].map((value) => losslessJpeg(SIZE, [Array(54).fill(value)]));
  const fragments = frames.flatMap((frame) => [frame.subarray(0, 40), frame.subarray(40)]);
  for (const offsets of [[], [0, 16 + Math.ceil(frames[0].length / 2) * 2]]) {
    const attributes = {
      NumberOfFrames: 2,
      ExtendedOffsetTable: new BigUint64Array(2),
      PixelData: { fragments, offsets },
    };
    const { values } = await read(compressed(SYNTAX.jpegLossless, [], attributes));
    expect(values).toEqual([...Array(54).fill(1), ...Array(54).fill(2)]);
  }
});

it('decodes lossless JPEG with any predictor, point transform and restart interval', async () => {
  const options = fc.record({ predictor: fc.integer({ min: 1, max: 7 }), shift: fc.nat(2), restartRows: fc.nat(4) });
  const plane = fc.uint16Array({ minLength: 54, maxLength: 54 });
  const property = fc.asyncProperty(plane, options, async (values, chosen) => {
    const file = compressed(SYNTAX.jpegLossless, [losslessJpeg(SIZE, [values], chosen)], { PixelRepresentation: 0 });
    expect((await read(file)).values).toEqual(Array.from(values, (value) => (value >> chosen.shift) << chosen.shift));
  });
  await fc.assert(property, { seed: 4, numRuns: 80 });
});

it('decodes colour from every lossless codec', async () => {
  const pixels = Uint8Array.from({ length: 162 }, (_, at) => at * 37);
  const planes = [0, 1, 2].map((channel) => pixels.filter((_, at) => at % 3 === channel));
  const frame = { bitsPerSample: 8, componentCount: 3, isSigned: false };
  const files = [
    compressed(SYNTAX.rle, [rleFrame(planes)], RGB),
    compressed(SYNTAX.jpegLossless, [losslessJpeg(SIZE, planes)], RGB),
    compressed(SYNTAX.jpegLossless, [losslessJpeg(SIZE, planes, { interleaved: true })], RGB),
    compressed(
      SYNTAX.jpegLs,
      [encoded(JpegLSEncoder, Uint8Array.from(planes.flatMap((plane) => [...plane])), frame)],
      RGB,
    ),
    compressed(SYNTAX.jpeg2000, [encoded(J2KEncoder, pixels, frame)], RGB),
  ];
  for (const file of files) expect((await read(file)).values).toEqual([...pixels]);
});

it('keeps the negative values of 8-bit JPEG 2000', async () => {
  const values = Array.from({ length: 54 }, (_, at) => at * 4 - 128);
  const shifted = Uint8Array.from(values, (value) => value + 128);
  const frame = encoded(J2KEncoder, shifted, { bitsPerSample: 8, isSigned: false });
  // A signed stream differs from the unsigned one of the same values plus 128 in this bit alone.
  frame[42] |= 0x80;
  expect((await read(compressed(SYNTAX.jpeg2000, [frame], EIGHT_BITS))).values).toEqual(values);
});

it('decodes baseline JPEG to RGB, whatever the header calls its colours', async () => {
  const { data } = jpegJs.encode({ width: 9, height: 6, data: Buffer.alloc(216, Buffer.of(200, 100, 30, 255)) }, 100);
  for (const PhotometricInterpretation of ['YBR_FULL_422', 'RGB']) {
    const { values } = await read(compressed(SYNTAX.jpegBaseline, [data], { ...RGB, PhotometricInterpretation }));
    expect(Math.max(...values.map((value, at) => Math.abs(value - [200, 100, 30][at % 3])))).toBeLessThan(3);
  }
  expect((await refusal(compressed(SYNTAX.jpegBaseline, [data.subarray(0, -6)], RGB))).code).toBe('volume-unreadable');
});

it('decodes JPEG of 12 bits', async () => {
  const blocks = [
    [4000, 300, -500],
    [-3000, -7, 90],
  ];
  const frame = deepJpeg(SIZE, blocks);
  const attributes = { BitsStored: 12, HighBit: 11, PixelRepresentation: 0 };
  const wave = (position) => Math.cos(((2 * position + 1) * Math.PI) / 16) * Math.SQRT2;
  const expected = Array.from({ length: 54 }, (_, at) => {
    const [dc, across, down] = blocks[(at % 9) >> 3];
    return Math.round(2048 + (dc + across * wave((at % 9) % 8) + down * wave(Math.floor(at / 9))) / 4);
  });
  expect((await read(compressed(SYNTAX.jpegExtended, [frame], attributes))).values).toEqual(expected);
  for (const damaged of corruptionsOf(frame, 40)) await expectReadOrRefused(compressed(SYNTAX.jpegExtended, [damaged]));
});

it('refuses a video, and says how to choose another series', async () => {
  const video = compressed(SYNTAX.mpeg4, [Buffer.alloc(100)], { NumberOfFrames: 5 });
  expect(await refusal([video, row(1, {})])).toMatchObject({
    code: 'volume-format',
    message: expect.stringContaining('as a video'),
    advice: expect.stringContaining('series=2'),
  });
});

describe('damage', () => {
  const series = { size: [2, 1, 5], valueAt: (_x, _y, z) => z * 10 };

  it.each([
    ['its pixels', (file) => file.subarray(0, -2), ['volume-damaged']],
    ['its header', (file) => file.subarray(0, 301), ['volume-damaged', 'volume-resampled']],
  ])('to one slice, in %s, is filled in with a warning', async (_, damage, codes) => {
    const files = dicomSeries(series).map((file, slice) => (slice === 2 ? damage(file) : file));
    expect(await read(files)).toMatchObject({ values: [0, 0, 10, 10, 20, 20, 30, 30, 40, 40], codes });
  });

  it('to an end slice repeats its neighbour, and to many slices refuses the scan', async () => {
    const cut = (...slices) => dicomSeries(series).map((file, z) => (slices.includes(z) ? file.subarray(0, -1) : file));
    expect((await read(cut(0))).values.slice(0, 4)).toEqual([10, 10, 10, 10]);
    expect((await read(cut(4))).values.slice(6)).toEqual([30, 30, 30, 30]);
    expect((await refusal(cut(1, 3))).message).toContain('promises more');
  });

  it.each([{ Rows: 65_535, Columns: 65_535 }, { NumberOfFrames: 2_000_000_000 }])(
    'of %o is refused unread',
    async (promise) => {
      let reads = 0;
      expect((await refusal(row(4, promise), { onRead: () => reads++ })).message).toContain('promises more');
      expect(reads).toBe(1);
      expect((await refusal(row(4, promise, { syntax: SYNTAX.deflated }))).message).toContain('promises more');
    },
  );

  it('refuses a volume past the limits', async () => {
    expect((await refusal(row(20_000, {}))).code).toBe('volume-too-large');
  });

  it.each(['explicit', 'implicit', 'bigEndian', 'deflated'])('anywhere in an %s file is survived', async (name) => {
    const groups = [0, 1].map((z) => ({ PlanePositionSequence: [{ ImagePositionPatient: [0, 0, z] }] }));
    const attributes = { NumberOfFrames: 2, PerFrameFunctionalGroupsSequence: groups, PixelData: VALUES };
    const file = row(27, attributes, { syntax: SYNTAX[name] });
    for (const cut of cutsOf(file)) await refusal(cut);
    for (const damaged of corruptionsOf(file, 200)) await expectReadOrRefused(damaged);
  });
});
