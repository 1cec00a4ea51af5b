import { Sphere, Vector3 } from 'three';
import { expect, it } from 'vitest';
import { SCALE_STEPS, SHORT_ONE, SHORTS } from '../../../player/formats/geometry/splats.ts';
import { DepthSorter } from '../../../player/objects/model/splats/depth-order.ts';
import { itSurvivesDamage, refusalFor } from './damaged.ts';
import { drawn, drawnCleanly, packed, saying } from './drawn.ts';
import { splat, splatFile, splatPly, spz } from './splat-sample.ts';

const SPLATS = [
  splat([1, 2, 3], [1, 0.2, 0], { opacity: 0.6, sizes: [0.5, 0.25, 0.125], rotation: [0.8, 0, -0.6, 0] }),
  splat([-1, 0, 0], [0, 0, 1]),
];
const near = (values) => values.map((value) => expect.closeTo(value, 1));

function firstSplatOf({ surface: { mesh } }) {
  const shorts = [...new Int16Array(mesh.splats.words.buffer, 0, 16)];
  return {
    color: [...mesh.colors.values.subarray(0, 3)],
    opacity: shorts[SHORTS.opacity] / SHORT_ONE,
    sizes: shorts.slice(SHORTS.scales, SHORTS.scales + 3).map((value) => Math.exp(value / SCALE_STEPS)),
    rotation: shorts.slice(SHORTS.rotation, SHORTS.rotation + 4).map((value) => value / SHORT_ONE),
  };
}

// Trainers have Y down, and SPZ has it up.
it.each([
  ['a.ply', splatPly(SPLATS), '1 3 -2'],
  ['a.splat', splatFile(SPLATS), '1 3 -2'],
  ...[2, 3, 4].map((version) => [`v${version}.spz`, spz(SPLATS, version), '1 -3 2']),
])('%s keeps the place, colour, opacity and shape of each splat', async (name, bytes, place) => {
  const result = await drawnCleanly(name, bytes);
  const [{ color, opacity, sizes, rotation }] = SPLATS;
  expect(result.points).toEqual(['-1 0 0', place]);
  expect(firstSplatOf(result)).toEqual({
    color: near(color),
    opacity: expect.closeTo(opacity),
    sizes: near(sizes),
    rotation: near(rotation),
  });
});

it('reads the compressed PLY of PlayCanvas', async () => {
  const ranges = ['min_', 'max_', 'min_scale_', 'max_scale_'].flatMap((start) =>
    [...'xyz'].map((axis) => start + axis),
  );
  const words = ['position', 'rotation', 'scale', 'color'].map((name) => `property uint packed_${name}\n`);
  const header =
    `ply\nformat binary_little_endian 1.0\nelement chunk 1\n${ranges.map((name) => `property float ${name}\n`).join('')}` +
    `element vertex 1\n${words.join('')}end_header\n`;
  const result = await drawnCleanly(
    'a.ply',
    Buffer.concat([
      Buffer.from(header),
      packed('FloatLE', 0, 0, 0, 1, 2, 3, -1, -1, -1, 0, 0, 0),
      packed('UInt32LE', 0xffe007ff, 0x20080200, 0x001ff800, 0xff3300cc),
    ]),
  );
  expect(result.points).toEqual(['1 0 3']);
  expect(firstSplatOf(result)).toEqual({
    color: near([1, 0.2, 0]),
    opacity: expect.closeTo(0.8),
    sizes: near([0.37, 1, 0.37]),
    rotation: near([1, 0, 0, 0]),
  });
});

it('is fitted to its slide by its subject, and not by a distant background', async () => {
  const subject = Array.from({ length: 20 }, (_, at) => splat([at / 10, 0, 0], [1, 1, 1]));
  const { model } = await drawnCleanly('a.splat', splatFile([...subject, splat([500, 0, 0], [1, 1, 1])]));
  expect(model.sphere.radius).toBeLessThan(2);
});

it('leaves out a splat that is not a number, and refuses a web page', async () => {
  const result = await drawn('a.splat', splatFile([...SPLATS, splat([Number.NaN, 0, 0], [1, 1, 1])]));
  expect(result).toMatchObject({ surface: { dots: 2 }, warnings: saying('1 of 3') });
  expect(await refusalFor('a.splat', '<html>Not found</html>'.repeat(9))).toContain('holds text');
});

it('sorts from back to front, outside the subject too', () => {
  const centers = Float32Array.from([0.5, 900, -0.5, 0.501, -30].flatMap((depth) => [0, depth, 0]));
  const order = new Uint32Array(5);
  new DepthSorter(centers, new Sphere(new Vector3(), 1)).sort(new Vector3(0, 1, 0), order);
  expect([...order]).toEqual([1, 3, 0, 2, 4]);
});

itSurvivesDamage('splats.ply', splatPly(SPLATS));
// A cut between two splats cannot be noticed, since the format has no header.
itSurvivesDamage('a.splat', splatFile(SPLATS), { cutsShow: false });
itSurvivesDamage('v3.spz', spz(SPLATS, 3));
itSurvivesDamage('v4.spz', spz(SPLATS, 4));
