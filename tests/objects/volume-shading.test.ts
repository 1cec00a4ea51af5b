import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { RayBudget } from '../../player/objects/volume/drawing/ray-budget.ts';
import { emptyDistances } from '../../player/objects/volume/shading/empty-space.ts';
import { problemsOf, withOwnSettings } from '../../player/objects/volume/shading/problems.ts';
import { VolumeShading } from '../../player/objects/volume/shading/shading.ts';
import { asSingleSlice } from '../../player/objects/volume/shading/single-slice.ts';
import { colorTable, SEGMENT_CELLS, segmentTable } from '../../player/objects/volume/shading/tables.ts';
import { itemsIn, showOf } from '../schema/reading.ts';
import { prepared, voxelValues } from '../support/prepared-volumes.ts';

const rowsTo = (last) => [
  [0, 0, 0, 0, 0],
  [last, 1, 1, 1, 1],
];
const ct = (more = {}) =>
  prepared([4, 1, 1], Uint16Array.of(24, 24, 1064, 2024), {
    format: 'dicom',
    modality: 'ct',
    intercept: -1024,
    rescaleIntercept: -1024,
    ...more,
  });

function shadingOf(attributes, { settings = {}, isThemed = false, voxels = ct(), adjusted = {} } = {}) {
  const [given] = itemsIn(`<volume ${attributes}>v</volume>`);
  const volume = withOwnSettings(given, voxels);
  const sources = {
    volume,
    voxels: { ...voxels, isColored: false },
    settings: volume === given ? settings : voxels.settings,
    isThemed,
    getsWindow: false,
  };
  const shading = new VolumeShading(sources);
  const now = shading.at(shading.own, undefined, adjusted);
  const {
    window: [low, high],
    transfer,
  } = now;
  /** Returns where a value lies between the transfer function's first row and its last. */
  const placeOf = (value) => ((value - low) / (high - low)) * transfer.scale + transfer.offset;
  return { ...now, placeOf, codes: problemsOf(given, sources, shading).map(({ code }) => code) };
}

describe('a transfer function', () => {
  test('takes DICOM’s values without their intercept, as in Present3D', () => {
    const { placeOf, codes } = shadingOf('', { settings: { transferFunction: rowsTo(2048) } });
    expect([placeOf(0), codes]).toEqual([expect.closeTo(0.5), []]);
  });

  test('takes fractions of a window, and is reported if its values cannot be those', () => {
    expect(shadingOf('window="-100 300"', { settings: { transferFunction: rowsTo(1) } }).placeOf(0)).toBeCloseTo(0.25);
    expect(shadingOf('window="-100 300"', { settings: { transferFunction: rowsTo(2048) } }).codes).toEqual([
      'volume-window',
    ]);
  });

  test('from 0 to 1 is spread over a scan’s values, with a note', () => {
    const { placeOf, codes } = shadingOf('', { settings: { transferFunction: rowsTo(1) } });
    expect([placeOf(0), codes]).toEqual([expect.closeTo(0.5), ['volume-window']]);
  });
});

test('a theme or a preset chooses the physical renderer, unless the show names one', () => {
  expect(shadingOf('')).toMatchObject({ renderer: 'RayTraced', technique: 'standard', transfer: null });
  expect(shadingOf('', { isThemed: true })).toMatchObject({
    renderer: 'physical',
    technique: 'light',
    preset: 'bone',
    window: [-500, 1300],
  });
  expect(shadingOf('preset="lung" window="-900 0"')).toMatchObject({
    renderer: 'physical',
    preset: 'lung',
    window: [-900, 0],
  });
  expect(shadingOf('renderer="MultiPass"', { isThemed: true }).renderer).toBe('MultiPass');
});

test('a surface lies at alpha, else at the settings’ cutoff, else between the background and the matter', () => {
  const settings = { technique: 'isosurface', cutoff: 0.4 };
  expect([shadingOf('alpha="0.7"', { settings }).level, shadingOf('', { settings }).level]).toEqual([0.7, 0.4]);
  expect(shadingOf('technique="iso" window="0 1000"').level).toBeCloseTo(0.3);
});

test('keys cycle the technique both ways, and what the viewer adjusts wins over the show', () => {
  const cycled = (own, techniqueSteps) => shadingOf(`technique="${own}"`, { adjusted: { techniqueSteps } }).technique;
  expect([1, 2, 3, 4, -1, -6].map((steps) => cycled('standard', steps))).toEqual([
    'light',
    'isosurface',
    'mip',
    'standard',
    'mip',
    'isosurface',
  ]);
  expect([1, 5].map((steps) => cycled('slice', steps))).toEqual(['standard', 'slice']);
  expect(shadingOf('alpha="0.2" window="0 1"', { adjusted: { alpha: 1.5, preset: 'soft-tissue' } })).toMatchObject({
    alpha: 1.5,
    window: [-160, 240],
    renderer: 'physical',
  });
});

test('an OpenSceneGraph volume keeps its own settings', () => {
  const voxels = ct({ format: 'osg', settings: { renderer: 'MultiPass', technique: 'mip', alpha: 0.3 } });
  expect(shadingOf('alpha="0.9" technique="light"', { voxels, isThemed: true })).toMatchObject({
    renderer: 'MultiPass',
    technique: 'mip',
    alpha: 0.3,
    codes: ['no-effect'],
  });
});

test.each([
  ['hull="h.stl"', 'no-effect'],
  ['colorSpaceOperation="MODULATE_ALPHA_BY_COLOR"', 'no-effect'],
  ['window="2000 3000"', 'volume-window'],
])('%s is reported', (attributes, code) => {
  expect(shadingOf(attributes).codes).toEqual([code]);
});

test('with a theme, a scan of one slice faces the eye as radiologists see it', () => {
  const shown = (attributes, normal, gridSize = [4, 4, 1]) => {
    const volume = showOf(
      `<presentation theme="dark"><slide><layer><volume ${attributes}>v</volume></layer></slide></presentation>`,
    ).items.at(-1);
    const { technique, placement } = asSingleSlice(volume, {
      format: 'dicom',
      gridSize,
      grid: { steps: [null, null, normal] },
    });
    return [technique, placement.seenFrom];
  };
  expect(shown('', [0, 0.1, 2])).toEqual(['slice', [0, -90]]);
  expect(shown('', [-1, 0, 0])).toEqual(['slice', [90, 0]]);
  expect(shown('from="5 5"', [0, 0, 1])).toEqual([null, [5, 5]]);
  expect(shown('', [0, 0, 1], [4, 4, 2])).toEqual([null, [30, 20]]);
});

test('a step that crosses a thin opaque band gets its share of it', () => {
  const table = segmentTable(
    colorTable([
      [0, 1, 0, 0, 0],
      [0.449, 1, 0, 0, 0],
      [0.45, 1, 0, 0, 0.5],
      [0.55, 1, 0, 0, 0.5],
      [0.551, 1, 0, 0, 0],
      [1, 1, 0, 0, 0],
    ]),
    1,
    0,
  );
  const extinction = (from, to) =>
    table[4 * (Math.round(to * (SEGMENT_CELLS - 1)) * SEGMENT_CELLS + Math.round(from * (SEGMENT_CELLS - 1))) + 3];
  expect([extinction(0.5, 0.5), extinction(0, 1), extinction(0.75, 0.25), extinction(0, 0.4)]).toEqual(
    [1, 0.1, 0.2, 0].map((share) => expect.closeTo(share * Math.LN2)),
  );
});

test('a ray may leap exactly as far as the nearest block that holds a voxel which shows', () => {
  const side = fc.integer({ min: 1, max: 22 });
  const place = fc.tuple(fc.nat(21), fc.nat(21), fc.nat(21));
  fc.assert(
    fc.property(fc.tuple(side, side, side), fc.array(place, { minLength: 1, maxLength: 3 }), (size, places) => {
      const bright = places.map((each) => each.map((index, axis) => index % size[axis]));
      const { blocks } = prepared(
        size,
        Uint8Array.from(voxelValues(size, (...at) => Number(bright.some((each) => `${each}` === `${at}`)))),
      );
      // A block holds the voxels from its own first to the next block's first.
      const blocksAway = (block, voxel) =>
        Math.max(0, Math.ceil(voxel / blocks.side) - 1 - block, block - Math.floor(voxel / blocks.side));
      const expected = voxelValues(blocks.size, (...block) =>
        Math.min(...bright.map((voxel) => Math.max(...block.map((index, axis) => blocksAway(index, voxel[axis]))))),
      );
      expect([...emptyDistances(blocks, [0, 1], (_, high) => high > 0, null)]).toEqual(expected);
    }),
    { seed: 17, numRuns: 60 },
  );
});

test('a moving volume gets fewer rays only while its frames are slow', () => {
  const [budget, pixels] = [new RayBudget(false), 2e6];
  const settle = (raysPerMillisecond) => {
    for (let frame = 0; frame < 40; frame++) {
      const rays = pixels * budget.scaleFor(pixels) ** 2;
      budget.note(rays, rays / raysPerMillisecond);
    }
    return budget.scaleFor(pixels);
  };
  expect(settle(2e5)).toBe(1);
  expect(settle(2e3)).toSatisfy((scale) => scale > 0.15 && scale <= 0.25);
  expect(settle(2e5)).toBe(1);
});
