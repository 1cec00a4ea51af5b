import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { geode, group, moved, square } from '../../formats/osg/samples.ts';
import { ENCODINGS, FILES, inventor } from '../../formats/samples.ts';
import {
  BLACK,
  BLUE,
  GREEN,
  isNear,
  openStills,
  RED,
  runCli,
  WHITE,
  writeFolder,
  writeShow,
  YELLOW,
} from '../../support/index.ts';

const [CYAN, MAGENTA, ORANGE] = [
  [0, 255, 255],
  [255, 0, 255],
  [255, 128, 0],
];
const slides = (...layers) => layers.map((tags) => `<slide><layer>${tags}</layer></slide>`).join('\n');
const open = (layers, files = {}, options = {}) =>
  openStills(writeShow(slides(...layers), { ...FILES, ...files }), options);
/**
 * Sets the strong channels of a colour to 255 and the others to 0, so that the result does not depend on the lighting.
 */
const hueOf = (color) => color.map((value) => (value > Math.max(40, 0.6 * Math.max(...color)) ? 255 : 0));
const quartersOf = (pixels, reach = 0.06) =>
  [
    [-1, 1],
    [1, 1],
    [-1, -1],
    [1, -1],
  ].map(([x, y]) => hueOf(pixels.onSlide(0.5 + x * reach, 0.5 + y * reach)));
const QUARTERS = [RED, GREEN, BLUE, WHITE];

it("each of OpenSceneGraph's encodings shows every feature, and moves", async () => {
  const { still, problems } = await open(ENCODINGS.map((name) => `<model>${name}</model>`));
  const [early, late] = [await still('1.1@0'), await still('1.1@1.5')];
  for (const color of [YELLOW, CYAN, MAGENTA, WHITE]) expect(early.count(color), `${color}`).toBeGreaterThan(100);
  expect(early.count(ORANGE, 60)).toBeGreaterThan(20);
  expect(late.count(GREEN) - early.count(GREEN)).toBeGreaterThan(1500);
  expect(early.count(BLUE) - late.count(BLUE)).toBeGreaterThan(1500);
  for (let slide = 2; slide <= ENCODINGS.length; slide++) {
    expect((await still(`${slide}.1@1.5`)).differenceFrom(late), ENCODINGS[slide - 1]).toBeLessThan(30);
  }
  expect(problems).toEqual([]);
});

it('the other formats show their textured panel upright', async () => {
  const names = ['obj', 'dae', 'fbx', 'wrl', 'iv']
    .map((end) => `panel.${end}`)
    .concat(['animated', 'draco', 'meshopt', 'ktx2'].map((name) => `${name}.glb`));
  const layers = [
    ...names.map((name) => `<model>${name}</model>`),
    '<model rotate="90 1 0 0">panel.3ds</model>',
    '<image>quarters.tif</image>',
    '<image>quarters.dds</image>',
  ];
  const { still, problems } = await open(layers);
  for (const [index, layer] of layers.entries())
    expect(quartersOf(await still(`${index + 1}.1@0`), 0.12), layer).toEqual(QUARTERS);
  expect(problems).toEqual([]);
});

it('STL and PLY show as meshes, and a PLY without faces as points', async () => {
  const ply = (faces) =>
    `ply\nformat ascii 1.0\nelement vertex 3\n${['float x', 'float y', 'float z', 'uchar red', 'uchar green', 'uchar blue'].map((each) => `property ${each}\n`).join('')}` +
    `${faces ? 'element face 1\nproperty list uchar int vertex_indices\n' : ''}end_header\n-1 0 -1 255 0 0\n1 0 -1 255 0 0\n0 0 1 255 0 0\n${faces}`;
  const stl =
    'solid a\nfacet normal 0 -1 0\nouter loop\nvertex -1 0 -1\nvertex 1 0 -1\nvertex 0 0 1\nendloop\nendfacet\nendsolid a\n';
  const files = { 'a.stl': stl, 'mesh.ply': ply('3 0 1 2\n'), 'cloud.ply': ply('') };
  const { still } = await open(
    Object.keys(files).map((name) => `<model>${name}</model>`),
    files,
  );
  expect([hueOf((await still('1.1@0')).center), hueOf((await still('2.1@0')).center)]).toEqual([WHITE, RED]);
  const cloud = await still('3.1@0');
  expect(cloud.center).toEqual(BLACK);
  expect(cloud.bounds(([red]) => red > 20).width).toBeGreaterThan(100);
});

it('a glTF shows with its data within it or beside it, and a damaged picture costs only itself', async () => {
  const glb = FILES['animated.glb'];
  const end = 20 + glb.readUInt32LE(12);
  const [json, data] = [JSON.parse(glb.subarray(20, end)), glb.subarray(end + 8)];
  const { byteOffset = 0, byteLength } = json.bufferViews[json.images[0].bufferView];
  const picture = data.subarray(byteOffset, byteOffset + byteLength);
  const inline = (bytes) => `data:application/octet-stream;base64,${bytes.toString('base64')}`;
  const gltf = (buffer, image) =>
    JSON.stringify({ ...json, buffers: [{ ...json.buffers[0], uri: buffer }], images: [{ uri: image }] });
  const models = {
    'within.gltf': gltf(inline(data), inline(picture)),
    'beside.gltf': gltf('the%20data.bin', 'picture.png'),
    'bad-picture.gltf': gltf(inline(data), 'data:image/png;base64,?'),
    'bad-data.gltf': gltf('data:;base64,?', inline(picture)),
  };
  const layers = Object.keys(models).map((name) => `<model>${name}</model>`);
  const { still, problems } = await open(layers, { ...models, 'the data.bin': data, 'picture.png': picture });
  for (const moment of ['1.1@0', '2.1@0']) expect(quartersOf(await still(moment), 0.12)).toEqual(QUARTERS);
  expect(hueOf((await still('3.1@0')).center)).toEqual(WHITE);
  expect((await still('4.1@0')).center).toEqual(BLACK);
  expect(problems).toMatchObject([
    { code: 'texture-unreadable', message: expect.stringContaining('bad-picture.gltf') },
    { code: 'model-unreadable', message: expect.stringContaining('bad-data.gltf') },
  ]);
});

it("glTF animations follow the show's clock, as `animation` chooses, and its instances show", async () => {
  const chosen = ['', 'animation="shrink"', 'animation="none"'].map((given) => `<model ${given}>animated.glb</model>`);
  const { still } = await open([...chosen, '<model>instancing.glb</model>']);
  expect(quartersOf(await still('1.1@1'))).toEqual([GREEN, WHITE, RED, BLUE]);
  const widthAt = async (moment) => (await still(moment)).bounds((color) => !isNear(color, BLACK)).width;
  expect((await widthAt('2.1@1')) / (await widthAt('3.1@1'))).toBeCloseTo(0.5, 1);
  const two = await still('4.1@0');
  expect(two.center).toEqual(BLACK);
  expect(two.bounds(RED).width).toBeGreaterThan(100);
});

it("Inventor's rotors and blinkers follow the show's clock", async () => {
  const colored = (color) => `Separator { BaseColor { rgb ${color} } Cube { } }`;
  const files = {
    'rotor.iv': inventor('Rotor { rotation 0 0 1 0.0001 speed 0.25 } File { name "panel.iv" }'),
    'blinker.iv': inventor(`Blinker { speed 0.5 ${colored('1 0 0')} ${colored('0 1 0')} }`),
  };
  const { still } = await open(
    Object.keys(files).map((name) => `<model>${name}</model>`),
    files,
  );
  expect(quartersOf(await still('1.1@1'))).toEqual([GREEN, WHITE, RED, BLUE]);
  expect([hueOf((await still('2.1@0.5')).center), hueOf((await still('2.1@1.5')).center)]).toEqual([RED, GREEN]);
});

describe("a model's own GLSL", () => {
  const shaded = (fragment, more = '') =>
    inventor(`ShaderProgram { shaderObject [ ${more}
      VertexShader { sourceType GLSL_PROGRAM sourceProgram "void main() { gl_Position = OivModelViewProjectionMatrix() * gl_Vertex; }" },
      FragmentShader { ${fragment} parameter ShaderParameter3f { name "paint" value 0 1 0 } } ] }
      BaseColor { rgb 1 0 0 } Cube { }`);

  it('takes parameters and the time, and fades', async () => {
    const files = {
      'a.iv': shaded('sourceProgram "a.frag"'),
      'a.frag':
        'uniform vec3 paint; uniform float osg_FrameTime; void main() { gl_FragColor = vec4(paint + vec3(0, 0, osg_FrameTime / 2), 1); }',
    };
    const { still, problems } = await open(['<model>a.iv</model>', '<model fade="0 0 2 1">a.iv</model>'], files);
    expect([(await still('1.1@0')).center, (await still('1.1@2')).center]).toEqual([GREEN, CYAN]);
    expect((await still('2.1@0')).center).toEqual(BLACK);
    expect((await still('2.1@1')).center[1]).toSatisfy((green) => green > 100 && green < 210);
    expect(problems).toEqual([]);
  });

  it('gives way to plain shading where it cannot be used', async () => {
    const inline = (source) => `sourceType GLSL_PROGRAM sourceProgram "${source}"`;
    const files = {
      'bad.iv': shaded(inline('void main() { gl_FragColor = unheardOf; }')),
      'geometry.iv': shaded(
        inline('void main() { gl_FragColor = vec4(1); }'),
        `GeometryShader { ${inline('void main() {}')} },`,
      ),
    };
    const { still, problems } = await open(
      Object.keys(files).map((name) => `<model>${name}</model>`),
      files,
    );
    expect([hueOf((await still('1.1@0')).center), hueOf((await still('2.1@0')).center)]).toEqual([RED, RED]);
    await expect
      .poll(() => problems.map(({ message }) => message))
      .toEqual([expect.stringContaining('unheardOf'), expect.stringMatching(/geometry/i)]);
  });
});

describe('in a show', () => {
  const part = (name, x, color) =>
    moved(`${x} 0 0`, `name "${name}"`, geode(square({ color, stateText: 'GL_LIGHTING OFF' })));
  const files = {
    'car.osg': group(part('wheel 1', -2, '1 0 0 1'), part('body', 0, '0 1 0 1'), part('wheel 2', 2, '0 0 1 1')),
  };

  it('`parts`, `hide` and `region` take away, and leave the rest in place', async () => {
    const given = ['', 'parts="Wheel*"', 'parts="wheel ?, body" hide="*1"', 'region="0 0 0 0.3 1 1"', 'parts="door"'];
    const { still, problems } = await open(
      given.map((each) => `<model ${each}>car.osg</model>`),
      files,
    );
    const seen = async (slide) => {
      const pixels = await still(`${slide}.1@0`);
      return [RED, GREEN, BLUE].map((color) => pixels.bounds(color)?.left);
    };
    const [red, green, blue] = await seen(1);
    expect([await seen(2), await seen(3), await seen(4)]).toEqual([
      [red, undefined, blue],
      [undefined, green, blue],
      [red, undefined, undefined],
    ]);
    await seen(5);
    await expect.poll(() => problems).toMatchObject([{ code: 'model-no-such-name' }]);
  });

  it('`effect="glossy"` adds a highlight', async () => {
    const { still } = await open(['<model>sphere</model>', '<model effect="glossy">sphere</model>']);
    expect((await still('1.1@0')).count(WHITE, 2)).toBe(0);
    expect((await still('2.1@0')).count(WHITE, 2)).toBeGreaterThan(200);
  });

  it('100,000 `instances` are one draw call, each in its place and colour', async () => {
    const rows = Array.from({ length: 100_000 }, (_, index) =>
      index < 2 ? `${index * 8 - 4};1;${index ? '#00f' : '#f00'}` : '0;0,001;#000',
    );
    const beforeLoad = (page) =>
      page.addInitScript(() => {
        const { prototype } = WebGL2RenderingContext;
        window.counts = [];
        for (const name of ['drawElementsInstanced', 'drawArraysInstanced']) {
          const draw = prototype[name];
          prototype[name] = function (...given) {
            window.counts.push(given.at(-1));
            draw.apply(this, given);
          };
        }
      });
    const more = {
      'a.csv': `x;scale;color\n${rows.join('\n')}`,
      'a.osg': geode(square({ stateText: 'GL_LIGHTING OFF' })),
    };
    const { still, page } = await open(['<model instances="a.csv">a.osg</model>'], more, { beforeLoad });
    const pixels = await still();
    expect([pixels.bounds(RED).left < 100, pixels.bounds(BLUE).left > 200]).toEqual([true, true]);
    expect(new Set(await page.evaluate(() => window.counts))).toEqual(new Set([100_000]));
  });

  it('`p3d info` prints the tree, and finds by name or type', async () => {
    const cwd = writeFolder(files);
    expect((await runCli(['info', 'car.osg'], { cwd })).stdout).toMatch(
      /Size: 6 × 0 × 2.*3 meshes, 12 vertices, 6 triangles.*body \(MatrixTransform\)/s,
    );
    const found = async (text) =>
      (await runCli(['info', 'car.osg', '--find', text], { cwd })).stdout.trim().split('\n');
    expect([(await found('wheel')).length, (await found('geode')).length]).toEqual([2, 3]);
  });
});

it.runIf(process.platform !== 'win32')(
  'another format is converted once by osgconv, or the lack of it is told',
  async () => {
    const script = '#!/bin/sh\necho run >> runs\ncp "$3" "$4"\n';
    const cwd = writeFolder({ ...FILES, 'a.flt': FILES['packed.osgb'], osgconv: script });
    chmodSync(join(cwd, 'osgconv'), 0o755);
    const info = (program) =>
      runCli(['info', 'a.flt'], { cwd, env: { P3D_OSGCONV: join(cwd, program), XDG_CACHE_HOME: cwd } });
    expect(await info('absent')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('osgconv is not installed'),
    });
    for (const _ of [1, 2]) expect((await info('osgconv')).stdout).toContain('sequence');
    expect(readFileSync(join(cwd, 'runs'), 'utf8')).toBe('run\n');
  },
);
