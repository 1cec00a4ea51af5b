import { DataUtils, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { boxOf } from '../../../player/objects/volume/geometry/box.ts';
import { prepared, voxelValues } from '../../support/prepared-volumes.ts';

const PICTURES = { format: 'pictures', slope: 1 / 255 };

describe('pictures', () => {
  test.each([0, 1])('are stretched to 0.99 and rounded down, from byte %i of a buffer', (offset) => {
    const samples = Uint8Array.of(7, 50, 100, 150).subarray(offset, offset + 3);
    samples.set([50, 100, 150]);
    const { texture, blocks, stretch } = prepared([3, 1, 1], samples, PICTURES);
    expect([...texture.samples]).toEqual([0, 126, 252]);
    expect(stretch).toEqual([expect.closeTo(50 / 255), expect.closeTo((50 + 100 / 0.99) / 255)]);
    expect([blocks.lows[0], blocks.highs[0]]).toEqual([expect.closeTo(50 / 255), expect.closeTo(150 / 255)]);
  });

  // The second voxel holds both 0 and 255, so the stretch is the same in each case.
  test.each([
    [null, false, [59, 118, 178, 118]],
    [null, true, [59, 118, 178, 252]],
    [{ kind: 'alpha-by-luminance' }, false, [59, 118, 178, 55]],
    [{ kind: 'luminance-as-alpha' }, true, [59, 118, 178, 118]],
    [{ kind: 'alpha-by-color', color: [0.5, 0, 0, 0] }, false, [59, 118, 178, 29]],
  ])('in colour get their alpha from %j, if opaque: %s', (colorOperation, opaque, voxel) => {
    const { texture } = prepared([2, 1, 1], Uint8Array.of(60, 120, 180, 0, 0, 255), {
      ...PICTURES,
      channels: 3,
      colorOperation,
      opaque,
    });
    expect([...texture.samples.subarray(0, 4)]).toEqual(voxel);
  });

  test('in colour can be made grey if they are one RGB file, but not if they are slices', () => {
    const greyed = (opaque) =>
      prepared([3, 1, 1], Uint8Array.of(0, 0, 0, 60, 120, 180, 255, 255, 255), {
        ...PICTURES,
        channels: 3,
        colorOperation: { kind: 'grey' },
        opaque,
      }).texture;
    expect([...greyed(true).samples]).toEqual([0, 118, 252]);
    expect(greyed(false).channels).toBe(4);
  });
});

test.each([
  [Uint16Array, { hasUint16: true }, Uint16Array, 0],
  [Uint16Array, { hasUint16: false }, Float32Array, 0],
  [Float32Array, { hasFloat32: false }, Uint16Array, 0.05],
  [Uint16Array, { hasUint16: false, hasFloat32: false }, Uint16Array, 0.5],
])('a scan keeps its values in whichever type the card can interpolate (case %#)', (Type, limits, Uploaded, error) => {
  const { texture, range } = prepared([4, 1, 1], Type.of(0, 1, 1025, 4095), { intercept: -1024, limits });
  expect([texture.samples.constructor, range]).toEqual([Uploaded, [-1024, 3071]]);
  const values = [...texture.samples].map(
    (sample) => (texture.isHalfFloat ? DataUtils.fromHalfFloat(sample) : sample) * texture.slope + texture.intercept,
  );
  for (const [index, value] of [-1024, -1023, 1, 3071].entries())
    expect(Math.abs(values[index] - value)).toBeLessThanOrEqual(2 * error);
});

test('a volume that is too large for the card is averaged along its finest axes, with a note', () => {
  const size = [8, 8, 4];
  const grid = {
    origin: [0, 0, 0],
    steps: [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 5],
    ],
    inMillimetres: true,
  };
  const make = (limits) =>
    prepared(size, Uint16Array.from(voxelValues(size, (x, _, z) => 10 * x + 1000 * z)), { grid, limits });
  for (const limits of [{ side: 4 }, { bytes: 128 }]) {
    const { texture, notes, gridSize } = make(limits);
    expect([texture.size, [...texture.samples.subarray(16, 20)]]).toEqual([
      [4, 4, 4],
      [1005, 1025, 1045, 1065],
    ]);
    expect([notes.map(({ code }) => code), boxOf(gridSize, grid).sides]).toEqual([['volume-reduced'], [0.4, 0.4, 1]]);
  }
  expect(make({}).notes).toEqual([]);
});

test('a sagittal, mirrored and tilted scan lies where its grid says', () => {
  const grid = {
    origin: [10, 20, 30],
    steps: [
      [0, 2, 0],
      [0, 0.5, -1],
      [-3, 0, 0],
    ],
    inMillimetres: true,
  };
  const box = boxOf([4, 6, 5], grid);
  expect([box.length, box.sides]).toEqual([15, [1, 11 / 15, 6 / 15].map((side) => expect.closeTo(side))]);
  // This is the centre of the voxel in column 1, row 2 and slice 3.
  const inBox = new Vector3(10 - 9, 20 + 2 + 1, 30 - 2)
    .sub(new Vector3(...box.corner))
    .divide(new Vector3(...box.sides))
    .divideScalar(box.length);
  expect(inBox.applyMatrix4(box.toTexture).toArray()).toEqual(
    [1.5 / 4, 2.5 / 6, 3.5 / 5].map((share) => expect.closeTo(share)),
  );
});

describe('the suggestion', () => {
  const SIZE = [24, 24, 24];
  const ball = (outside, inside, core) =>
    voxelValues(SIZE, (...at) => {
      const radius = Math.hypot(...at.map((each) => each - 12));
      return (radius < 4 ? core : radius < 9 ? inside : outside) + ((at[0] * 7 + at[1] * 3 + at[2]) % 5);
    });

  test.each([
    ['bone', ball(-1000, 40, 900), null],
    ['soft-tissue', ball(-1000, 40, 90), 'ct'],
    ['mri', ball(0, 400, 900), null],
    ['mri', ball(-1000, 40, 900), 'mr'],
  ])('is the preset %s (case %#)', (preset, values, modality) => {
    expect(prepared(SIZE, Float32Array.from(values), { modality }).suggestion.preset).toBe(preset);
  });

  test.each([0, 1e9])('has a window from the background to the brightest matter, beside a voxel of %d', (wild) => {
    const { window, level } = prepared(SIZE, Float32Array.from(ball(100, 500, 700)).fill(wild, 0, 1)).suggestion;
    expect(window[0]).toSatisfy((low) => low >= 99 && low < 200);
    expect(window[1]).toSatisfy((high) => high >= 695 && high < 760);
    expect(level).toSatisfy((value) => value > 200 && value < 400);
  });

  test('has a window with some width even if all voxels are alike', () => {
    const { window } = prepared([2, 2, 2], new Uint8Array(8).fill(9)).suggestion;
    expect(window[1]).toBeGreaterThan(window[0]);
  });
});
