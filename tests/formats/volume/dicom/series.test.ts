/** Checks which slices of a folder make the volume, and where they are put. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readVolume } from '../../../../player/formats/read-volume.ts';
import { dicomFile, dicomSeries, dicomSlice, PATIENT_NAME } from '../../../support/dicom.ts';
import { memorySource } from '../../../support/volumes.ts';
import { read, refusal, row } from './support.ts';

/** Returns slices of one voxel at these heights. The value of each is ten times its height, unless `more` says otherwise. */
const at = (heights, more = () => ({}), number = 1) =>
  dicomSeries({
    size: [1, 1, heights.length],
    number,
    valueAt: (_x, _y, slice) => heights[slice] * 10,
    attributes: (slice) => ({ ImagePositionPatient: [0, 0, heights[slice]], ...more(slice) }),
  });
const value = (number) => ({ PixelData: Int16Array.of(number) });
const rounded = (vectors) => vectors.map((vector) => vector.map((number) => Number(number.toFixed(4)) + 0));

describe('a folder', () => {
  it('gives the same body in any order and at any angle', async () => {
    const angle = fc.integer({ min: 0, max: 23 }).map((step) => (step * Math.PI) / 12);
    const order = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 });
    const property = fc.asyncProperty(angle, angle, fc.constantFrom(3, -3), order, async (turn, tilt, gap, indices) => {
      const [cos, sin] = [Math.cos, Math.sin];
      const across = [cos(turn), sin(turn), 0];
      const down = [-sin(turn) * cos(tilt), cos(turn) * cos(tilt), sin(tilt)];
      const normal = [sin(turn) * sin(tilt), -cos(turn) * sin(tilt), cos(tilt)];
      const pointOf = (x, y, z) =>
        [0, 1, 2].map((i) => 7 + x * 0.5 * across[i] + y * 2 * down[i] + z * gap * normal[i]);
      const files = dicomSeries({
        size: [3, 2, 4],
        spacing: [0.5, 2, 99],
        valueAt: (x, y, z) => x + 10 * y + 100 * z,
        attributes: (z) => ({ ImageOrientationPatient: [...across, ...down], ImagePositionPatient: pointOf(0, 0, z) }),
      });
      const { grid, values, codes } = await read(indices.map((index) => files[index]));
      expect([codes, values.length, grid.inMillimetres]).toEqual([[], 24, true]);
      for (const [index, found] of values.entries()) {
        const counts = [index % 3, Math.floor(index / 3) % 2, Math.floor(index / 6)];
        const point = grid.origin.map((start, i) =>
          counts.reduce((sum, n, axis) => sum + n * grid.steps[axis][i], start),
        );
        const expected = pointOf(found % 10, Math.floor(found / 10) % 10, Math.floor(found / 100));
        expect(Math.hypot(...point.map((number, i) => number - expected[i]))).toBeLessThan(1e-6);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('is read through the dispatcher, past stray files and reports', async () => {
    const report = dicomFile({ Modality: 'SR', PatientName: PATIENT_NAME, SeriesNumber: 9 });
    const source = memorySource({ 'README.txt': 'Open the viewer.', empty: '', report, ...at([0, 1, 2]) });
    expect(await readVolume(source)).toMatchObject({
      format: 'dicom',
      modality: 'ct',
      voxels: { size: [1, 1, 3] },
      notes: [],
    });
    expect((await refusal(report)).message).toContain('no DICOM image');
  });

  it('takes two reads a slice, one for a slice of another series, and reports its progress', async () => {
    const [reads, progress] = [[], []];
    const options = { onRead: (name) => reads.push(name), onProgress: (done) => progress.push(done) };
    await read([...at([0, 1, 2]), ...at([0, 1], undefined, 2)], options);
    expect(reads).toHaveLength(8);
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
    expect(progress.at(-1)).toBe(1);
  });
});

describe('several series', () => {
  const files = [...at([5, 6], undefined, 1), ...at([0, 1, 2], undefined, 2), ...at([9], undefined, 3)];

  it('give the largest, with a note that quotes no header', async () => {
    const { values, notes } = await read(files);
    expect(values).toEqual([0, 10, 20]);
    expect(notes.map(({ message }) => message)).toEqual([
      'The scan has 3 series, and the largest is shown. By size, they are 1: 1 × 1 × 3; 2: 1 × 1 × 2; 3: 1 × 1 × 1.',
    ]);
  });

  it('are chosen by rank', async () => {
    expect(await read(files, { options: 'other series=2' })).toMatchObject({ values: [50, 60], codes: [] });
    for (const options of ['series=4', 'series=0', 'series=head'])
      expect((await refusal(files, { options })).code).toBe('volume-options');
  });

  it('are joined if every slice claims to be one', async () => {
    const alone = at([2, 0, 1], (slice) => ({ SeriesInstanceUID: `2.25.7.${slice}` }));
    expect(await read(alone)).toMatchObject({ values: [0, 10, 20], codes: ['volume-series'] });
  });
});

describe('within one series', () => {
  it.each([
    ['another plane', { ImageOrientationPatient: [0, 1, 0, 0, 0, -1] }],
    ['a localiser', { ImageType: 'ORIGINAL\\PRIMARY\\LOCALIZER' }],
    ['another pixel size', { PixelSpacing: [2, 2] }],
    ['a slice far away', { ImagePositionPatient: [0, 0, -300] }],
  ])('%s is set apart', async (_, attributes) => {
    const files = at([4, 0, 1, 2, 3], (slice) => (slice === 0 ? attributes : {}));
    expect(await read(files)).toMatchObject({ values: [0, 10, 20, 30], codes: ['volume-series'] });
  });

  it('copies of a file count once, even if every file has the same UID', async () => {
    const files = at([0, 1, 2], () => ({ SOPInstanceUID: '2.25.1' }));
    expect(await read([files[1].subarray(0, -1), ...files, ...files])).toMatchObject({
      values: [0, 10, 20],
      codes: [],
    });
  });

  it.each(['EchoNumbers', 'AcquisitionNumber', 'TriggerTime'])(
    'scans that differ in %s are not mixed',
    async (name) => {
      // The first scan lacks a slice that the second has.
      const files = at([0, 0, 1, 2, 2, 3, 3], (slice) => {
        const scan = [1, 2, 2, 1, 2, 1, 2][slice];
        return { [name]: scan, ...value(scan) };
      });
      expect((await read(files)).values).toEqual([2, 2, 2, 2]);
      expect((await read(files, { options: 'series=2' })).values).toEqual([1, 1, 1, 1]);
    },
  );

  it('repeats with nothing but their numbers to tell them apart are split in that order', async () => {
    const files = at([0, 1, 0, 1, 0, 1], (slice) => value(slice)).reverse();
    expect((await read(files)).values).toEqual([0, 1]);
    expect((await read(files, { options: 'series=3' })).values).toEqual([4, 5]);
  });

  it('two acquisitions of one region are split, and those that follow or complete each other are not', async () => {
    const alternating = (slice) => ({ AcquisitionNumber: slice % 2 });
    expect((await read(at([0, 1, 5, 6, 10, 11], alternating))).values).toEqual([0, 50, 100]);
    expect((await read(at([0, 1, 2, 3, 4, 5], alternating))).values).toHaveLength(6);
    const slabs = at([0, 1, 2, 2, 3, 4], (slice) => ({ AcquisitionNumber: Math.floor(slice / 3) }));
    expect((await read(slabs)).values).toEqual([0, 10, 20, 30, 40]);
  });
});

describe('the grid', () => {
  it('is sheared if the gantry was tilted', async () => {
    const { grid, codes } = await read(at([0, 2, 4], () => ({ ImageOrientationPatient: [1, 0, 0, 0, 0.8, -0.6] })));
    expect([rounded(grid.steps).flat(), codes]).toEqual([[1, 0, 0, 0, 0.8, -0.6, 0, 0, 2], []]);
  });

  it('allows for positions that are rounded', async () => {
    expect(await read(at([0, 0.6, 1.3, 1.9, 2.5]))).toMatchObject({ values: [0, 6, 13, 19, 25], codes: [] });
  });

  it.each([
    ['missing slices', [0, 1, 2, 5, 6], 7],
    ['uneven spacing', [0, 2, 4, 6, 11, 16], 9],
  ])('is filled evenly across %s', async (_, heights, depth) => {
    const { values, grid, codes } = await read(at(heights));
    expect(values).toEqual(Array.from({ length: depth }, (_, slice) => slice * grid.steps[2][2] * 10));
    expect([values.at(-1), codes]).toEqual([heights.at(-1) * 10, ['volume-resampled']]);
  });

  it('does not grow without limit across a wide gap', async () => {
    expect((await read(at([0, 1, 2, 1e6, 1e6 + 1]))).voxels.size[2]).toBeLessThan(200);
  });

  it('warns of slices that lie off the line of the stack', async () => {
    const files = at([0, 1, 2], (slice) => ({ ImagePositionPatient: [slice === 1 ? 5 : 0, 0, slice] }));
    expect((await read(files)).notes[0].message).toContain('5 mm to one side');
  });

  it.each([
    ['no orientation', { ImageOrientationPatient: undefined }, ['volume-orientation']],
    ['an orientation of zeros', { ImageOrientationPatient: [0, 0, 0, 0, 0, 0] }, ['volume-orientation']],
    ['no positions', { ImagePositionPatient: undefined }, ['volume-orientation']],
    ['one position for all', { ImagePositionPatient: [0, 0, 0] }, ['volume-orientation']],
    ['no pixel spacing', { PixelSpacing: undefined }, ['volume-spacing']],
    ['no distances', { ImagePositionPatient: '', SliceThickness: '' }, ['volume-orientation', 'volume-spacing']],
  ])('is guessed, with a warning, given %s', async (_, attributes, codes) => {
    const volume = await read(at([0, 1, 2], () => attributes).reverse());
    expect(volume).toMatchObject({ values: [0, 10, 20], codes });
    expect(volume.notes.every(({ severity }) => severity === 'warning')).toBe(true);
  });

  it('follows the slice locations if there are no positions', async () => {
    const files = at([6, 0, 3], (slice) => ({ ImagePositionPatient: undefined, SliceLocation: [6, 0, 3][slice] }));
    const { values, grid } = await read(files);
    expect([values, grid.steps[2][2]]).toEqual([[0, 30, 60], 3]);
  });
});

describe('one file of many frames', () => {
  const frames = (attributes) => row(1, { NumberOfFrames: 3, PixelData: Int16Array.of(1, 2, 3), ...attributes });

  it('is placed, scaled and split by its functional groups', async () => {
    const perFrame = [4, 0, 2, 4, 0, 2].map((x, frame) => ({
      FrameContentSequence: [{ TemporalPositionIndex: frame < 3 ? 2 : 1 }],
      PlanePositionSequence: [{ ImagePositionPatient: [x, 0, 0] }],
    }));
    const shared = {
      PlaneOrientationSequence: [{ ImageOrientationPatient: [0, 1, 0, 0, 0, -1] }],
      PixelMeasuresSequence: [{ PixelSpacing: [3, 5] }],
      PixelValueTransformationSequence: [{ RescaleSlope: 2, RescaleIntercept: -100 }],
    };
    const { values, grid, codes } = await read(
      frames({
        NumberOfFrames: 6,
        SharedFunctionalGroupsSequence: [shared],
        PerFrameFunctionalGroupsSequence: perFrame,
        PixelData: Int16Array.of(0, 0, 0, 1, 2, 3),
      }),
    );
    expect([values, codes]).toEqual([[-98, -94, -96], ['volume-series']]);
    expect(rounded([grid.origin, ...grid.steps]).flat()).toEqual([4, 0, 0, 0, 5, 0, 0, 0, -3, -2, 0, 0]);
  });

  it('is read if its header is longer than the first read', async () => {
    const groups = Array.from({ length: 900 }, (_, z) => ({
      PlanePositionSequence: [{ ImagePositionPatient: [0, 0, z] }],
    }));
    const PixelData = Int16Array.from(groups.keys());
    const file = frames({ NumberOfFrames: 900, PerFrameFunctionalGroupsSequence: groups, PixelData });
    expect(file.length).toBeGreaterThan(2 ** 15);
    expect((await read(file)).values).toEqual([...PixelData]);
  });

  it('follows the offsets and the scale of a dose', async () => {
    const dose = frames({ GridFrameOffsetVector: [0, -2, -4], DoseGridScaling: 0.5, RescaleSlope: undefined });
    expect(await read(dose)).toMatchObject({ values: [1.5, 1, 0.5], grid: { origin: [0, 0, -4] }, codes: [] });
  });

  it('follows the detector and the signed spacing of nuclear medicine', async () => {
    const detector = { ImagePositionPatient: [0, 0, 8], ImageOrientationPatient: [1, 0, 0, 0, 1, 0] };
    const place = { ImagePositionPatient: undefined, ImageOrientationPatient: undefined };
    const file = frames({
      ...place,
      DetectorInformationSequence: [detector],
      SliceVector: [1, 2, 3],
      SpacingBetweenSlices: -4,
    });
    expect(await read(file)).toMatchObject({ values: [3, 2, 1], grid: { origin: [0, 0, 0] }, codes: [] });
  });

  it('warns if it holds more frames than it says', async () => {
    const { values, codes } = await read(frames({ NumberOfFrames: undefined }));
    expect([values, codes[0]]).toEqual([[1], 'volume-extra-data']);
  });

  it('warns if it places only its first frame', async () => {
    const { values, grid, codes } = await read(frames({ SpacingBetweenSlices: 4 }));
    expect([values, grid.steps[2][2], codes]).toEqual([[1, 2, 3], 4, ['volume-orientation']]);
  });
});

describe('a Siemens mosaic', () => {
  const field = (name, numbers) =>
    Buffer.concat([
      Buffer.from(name.padEnd(76, '\0')),
      Buffer.from(Uint32Array.of(numbers.length, 77).buffer),
      ...numbers.flatMap((number) => [
        Buffer.from(Uint32Array.of(5, 5, 77, 5).buffer),
        Buffer.from(`${number}`.padEnd(8)),
      ]),
    ]);
  const mosaic = (attributes) =>
    dicomSlice(
      {
        size: [4, 2, 1],
        valueAt: (x, y) => 4 * y + x,
        attributes: () => ({ ImageType: 'ORIGINAL\\PRIMARY\\M\\MOSAIC', SpacingBetweenSlices: 3, ...attributes }),
      },
      0,
    );

  it('is taken apart, in the direction that its private header gives', async () => {
    const header = Buffer.concat([field('NumberOfImagesInMosaic', [3]), field('SliceNormalVector', [0, 0, -1])]);
    const volume = await read(mosaic({ SiemensCreator: 'SIEMENS CSA HEADER', SiemensImageHeader: header }));
    expect(volume).toMatchObject({ values: [4, 5, 2, 3, 0, 1], grid: { origin: [1, 0.5, -6] }, codes: [] });
  });

  it('gets a warning if that header is gone', async () => {
    expect((await read(mosaic({}))).codes).toEqual(['volume-mosaic']);
  });
});
