import { expect, it } from 'vitest';
import { SWAPPING_PROFILE } from './color-samples.ts';
import { alphaOfFirst, coded, grid, having, heic, mirror, nclx, profile, rotation, SIDE } from './heic-sample.ts';
import { expectColor, expectToSurviveDamage, problemIn, read } from './read.ts';

const [RED, BLUE, LEAF] = [
  [255, 0, 0],
  [0, 0, 255],
  [96, 176, 80],
];
const [NEAR, FAR] = [8, SIDE - 8];
const marked = coded('blue', { corner: 'red' });
const leaf = coded('0x60b050');

it.each([
  ['upright', [], [NEAR, NEAR]],
  ['turned to the left', [rotation(1)], [NEAR, FAR]],
  ['upside down', [rotation(2)], [FAR, FAR]],
  ['turned to the right', [rotation(3)], [FAR, NEAR]],
  ['mirrored', [mirror('left to right')], [FAR, NEAR]],
  ['turned and mirrored', [rotation(3), mirror('top to bottom')], [FAR, FAR]],
])('shows a picture %s', async (_, properties, [x, y]) => {
  const { at, codes } = await read(heic(having(marked, ...properties)));
  expectColor(at(x, y), [...RED, 255]);
  expectColor(at(SIDE - x, SIDE - y), BLUE);
  expect(codes).toEqual([]);
});

it('joins, crops and turns a grid of tiles, as a phone writes a portrait', async () => {
  const { width, height, at, codes } = await read(heic(having(grid(120, 90), rotation(3)), marked, leaf, leaf, leaf));
  expect([width, height, codes]).toEqual([90, 120, []]);
  expectColor(at(85, 5), RED);
  expectColor(at(35, 55), BLUE);
  expectColor(at(5, 115), LEAF);
});

it.each(['yuv420p', 'yuv420p10le', 'yuv422p10le'])('reads %s with alpha', async (format) => {
  const alpha = coded('white', { corner: '0x808080', format: format.endsWith('le') ? 'gray10le' : 'gray' });
  const { at } = await read(heic(coded('0x60b050', { format }), alphaOfFirst(alpha)));
  expectColor(at(NEAR, NEAR), [...LEAF, 128]);
  expectColor(at(FAR, FAR), [...LEAF, 255]);
});

it.each([
  ['Display P3', nclx(12, 13), [60, 178, 66]],
  ['a profile', profile(SWAPPING_PROFILE), [177, 96, 79]],
  ['sRGB', nclx(1, 13), LEAF],
])('converts %s, except in a texture', async (_, property, wanted) => {
  const file = heic(having(leaf, property));
  expectColor((await read(file)).at(NEAR), wanted, 5);
  expectColor((await read(file, true)).at(NEAR), LEAF);
});

it.each([
  ['a profile', profile(SWAPPING_PROFILE), [177, 96, 79]],
  ['Display P3', nclx(12, 13), [60, 178, 66]],
])('takes %s from the tiles of a grid that names no colours', async (_, property, wanted) => {
  const file = heic(grid(128, 128), ...Array(4).fill(having(leaf, property)));
  expectColor((await read(file)).at(NEAR), wanted, 5);
});

it.each([
  ['PQ', 16, '0x949494'],
  ['HLG', 18, '0xbfbfbf'],
])('shows the white of paper in %s as nearly white, and a highlight as brighter', async (_, transfer, paper) => {
  const { at } = await read(heic(having(coded(paper, { corner: 'white', format: 'yuv420p10le' }), nclx(9, transfer))));
  expectColor(at(FAR, FAR), [246, 246, 246], 4);
  expectColor(at(NEAR, NEAR), [255, 255, 255], 0);
});

it('says that only one of several pictures is shown', async () => {
  expect((await read(heic(leaf, marked))).codes).toEqual(['picture-pages']);
});

it('refuses a grid with a tile that cannot be decoded, rather than leave a hole', async () => {
  const broken = { ...leaf, data: new Uint8Array(leaf.data.length) };
  expect((await problemIn(heic(grid(128, 128), leaf, leaf, broken, leaf))).code).toBe('picture-corrupt');
});

it('survives damage', () => expectToSurviveDamage(heic(grid(120, 90), marked, leaf, leaf, leaf), 40));
