import { expect, it } from 'vitest';
import { itSurvivesDamage } from './damaged.ts';
import { drawn, drawnCleanly, packed, saying } from './drawn.ts';

const [floats, shorts] = ['FloatLE', 'UInt16LE'].map((type) => packed.bind(null, type));
const text = (name) => Buffer.from(`${name}\0`);
function chunk(id, ...parts) {
  const body = Buffer.concat(parts);
  return Buffer.concat([shorts(id), packed('UInt32LE', body.length + 6), body]);
}

/** This is two faces that meet at a right angle. Its points are stored where it stood, which is `x` along the X axis. */
const fold = ({ x = 0, groups = [0, 0], more = [] } = {}) =>
  chunk(
    0x4000,
    text('fold'),
    chunk(
      0x4100,
      chunk(0x4110, shorts(4), floats(x, 0, 0, x + 1, 0, 0, x, 1, 0, x, 0, 1)),
      chunk(0x4140, shorts(4), floats(0, 0, 1, 0, 0, 1, 1, 1)),
      chunk(0x4160, floats(1, 0, 0, 0, 1, 0, 0, 0, 1, x, 0, 0)),
      chunk(0x4120, shorts(2, 0, 1, 2, 0, 0, 2, 3, 0), chunk(0x4150, packed('UInt32LE', ...groups)), ...more),
    ),
  );

const track = (id, keys) =>
  chunk(
    id,
    Buffer.alloc(10),
    packed('UInt32LE', keys.length),
    ...keys.flatMap((key, frame) => [shorts(frame, 0, 0), floats(...key)]),
  );
const node = (
  id,
  name,
  { parent = 0xffff, instance = '', pivot = [0, 0, 0], places = [[0, 0, 0]], turn = [0, 0, 0, 1] },
) =>
  chunk(
    0xb002,
    chunk(0xb030, shorts(id)),
    chunk(0xb010, text(name), shorts(0, 0, parent)),
    chunk(0xb011, text(instance)),
    chunk(0xb013, floats(...pivot)),
    track(0xb020, places),
    track(0xb021, [turn]),
  );
const file = (objects, nodes = []) => chunk(0x4d4d, chunk(0x3d3d, ...objects), chunk(0xb000, ...nodes));

const material = (name, ...parts) =>
  chunk(0xafff, chunk(0xa000, text(name)), chunk(0xa020, chunk(0x11, Buffer.of(255, 0, 0))), ...parts);
const percent = (id, value) => chunk(id, chunk(0x30, shorts(value)));
const painted = (...names) => fold({ more: names.map((name, face) => chunk(0x4130, text(name), shorts(1, face))) });

it('smooths only the faces that share a smoothing group', async () => {
  const normalsWith = async (groups) => (await drawnCleanly('a.3ds', file([fold({ groups })]))).surface.normals;
  expect(await normalsWith([0, 0])).toEqual(['0 0 1', '1 0 0']);
  expect(await normalsWith([1, 2])).toEqual(['0 0 1', '1 0 0']);
  expect(await normalsWith([3, 2])).toContain('0.71 0 0.71');
});

it('leaves a mesh without a node where it is stored', async () => {
  expect((await drawnCleanly('a.3ds', file([fold({ x: 7 })]))).box).toEqual([7, 0, 0, 8, 1, 1]);
});

const INSTANCES = file(
  [fold({ x: 7 })],
  [
    node(0, '$$$DUMMY', { instance: 'shelf', places: [[0, 0, 10]] }),
    node(1, 'fold', { parent: 0, places: [[5, 0, 0]] }),
    node(2, 'fold', { parent: 0, instance: 'copy', pivot: [1, 0, 0], turn: [Math.PI / 2, 0, 0, 1] }),
  ],
);

it("places the keyframer's instances by their parents and pivots, and turns them clockwise", async () => {
  const { surfaces, points } = await drawnCleanly('a.3ds', INSTANCES);
  expect(surfaces.map(({ path }) => path)).toEqual(['shelf/fold/fold', 'shelf/copy/fold']);
  expect(points).toEqual(['0 0 10', '0 1 10', '0 1 11', '1 1 10', '5 0 10', '5 0 11', '5 1 10', '6 0 10']);
});

it('shows frame 0 of a motion, with a warning', async () => {
  const moving = file(
    [fold()],
    [
      node(0, 'fold', {
        places: [
          [1, 0, 0],
          [9, 0, 0],
        ],
      }),
    ],
  );
  expect(await drawn('a.3ds', moving)).toMatchObject({ box: [1, 0, 0, 2, 1, 1], warnings: saying('not played') });
});

it('gives faces their materials and textures', async () => {
  const materials = [
    material('glass', percent(0xa050, 75)),
    material('wall', chunk(0xa200, chunk(0xa300, text('WALL.PNG')))),
  ];
  expect((await drawnCleanly('a.3ds', file([...materials, painted('glass', 'wall')]))).surfaces).toMatchObject([
    { diffuse: [1, 0, 0, 0.25], pictures: [] },
    { diffuse: [0.8, 0.8, 0.8, 1], pictures: ['WALL.PNG'] },
  ]);
});

it('draws a model whose every material is invisible, with a warning', async () => {
  const result = await drawn('a.3ds', file([material('m', percent(0xa050, 100)), painted('m', 'm')]));
  expect(result).toMatchObject({ surface: { diffuse: [1, 0, 0, 1] }, warnings: saying('drawn opaque') });
});

itSurvivesDamage('instances.3ds', INSTANCES, { corruptions: 300 });
