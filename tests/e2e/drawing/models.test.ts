import { describe, expect, it } from 'vitest';
import { geode, group, moved, square, state, textured } from '../../formats/osg/samples.ts';
import { RED_AND_BLUE, sgi, tga, withOrientation } from '../../formats/picture/samples.ts';
import { BLACK, BLUE, GREEN, isNear, makePng, openStills, RED, WHITE, writeShow } from '../../support/index.ts';

const near = (color: readonly number[], tolerance = 3) =>
  expect.toSatisfy((found) => isNear(found, color, tolerance), `near ${color}`);

/** Draws one slide for each entry of `layers`. An entry holds the tags of that slide's only layer. */
async function draw(layers: string[], files: Record<string, string | Uint8Array>) {
  const slides = layers.map((tags) => `<slide><layer>${tags}</layer></slide>`);
  const { still, problems } = await openStills(writeShow(slides.join('\n'), files), { width: 160, height: 128 });
  const pictures = [];
  for (const index of layers.keys()) pictures.push(await still(`${index + 1}.1@0`));
  return { pictures, problems };
}

/** Draws each model on a slide of its own. */
function drawModels(models: string[], files = {}) {
  const named = models.map((text, index) => [`${index}.osg`, text]);
  return draw(
    named.map(([name]) => `<model scale="0.6">${name}</model>`),
    { ...files, ...Object.fromEntries(named) },
  );
}

async function expectCenters(cases: [model: string, color: readonly number[]][], files = {}) {
  const { pictures, problems } = await drawModels(
    cases.map(([model]) => model),
    files,
  );
  expect(problems).toEqual([]);
  expect(pictures.map(({ center }) => center)).toEqual(cases.map(([, color]) => near(color)));
}

const UNLIT = 'GL_LIGHTING OFF';
const leaf = (stateText: string, color = '1 1 1 1') => geode(square({ color, stateText }));
/** This picture has red and green quarters above blue and white ones. */
const QUARTERS = makePng((x, y) => [RED, GREEN, BLUE, WHITE][Number(x >= 8) + 2 * Number(y >= 8)]);
const quartersOf = (pixels) => [pixels.at(66, 50), pixels.at(94, 50), pixels.at(66, 78), pixels.at(94, 78)];

describe('models', () => {
  it('are lit by the fixed-function formula', async () => {
    const material = 'ambientColor 1 0 0 diffuseColor 0 0.5 0 specularColor 0 0 0.4 emissionColor 0.2 0 0 shininess 9';
    const backLit = `Material { diffuseColor BACK 0 1 0 } FrontFace { mode CLOCKWISE } LightModel { twoSided TRUE }`;
    const lamp = 'LightSource { Light { light_num 1 ambient 0 0 0.4 1 } }';
    await expectCenters([
      [leaf('', '1 0.5 0 1'), [229, 115, 0]],
      [leaf(`Material { ${material} }`), [77, 102, 102]],
      [leaf(`Material { ColorMode DIFFUSE ${material} }`, '0 1 0 1'), [77, 204, 102]],
      [leaf(backLit).replace('{ 0 -1 0 }', '{ 0 1 0 }'), [10, 214, 10]],
      [group(lamp, leaf('GL_LIGHT0 OFF GL_LIGHT1 ON')), [26, 26, 128]],
      [group(state('GL_LIGHTING OVERRIDE|OFF'), leaf('GL_LIGHTING ON')), WHITE],
    ]);
  });

  it('blend, test alpha and cull as their state says', async () => {
    const over = (stateText) =>
      group(
        state(UNLIT),
        moved('0 -0.5 0', leaf(`rendering_hint TRANSPARENT_BIN ${stateText}`, '0 1 0 0.5')),
        leaf('', '1 0 0 1'),
      );
    await expectCenters([
      [over(''), GREEN],
      [over('GL_BLEND ON'), [128, 128, 0]],
      [over('GL_BLEND ON BlendFunc { source ONE destination ONE }'), [255, 255, 0]],
      [over('AlphaFunc { comparisonFunc GREATER referenceValue 0.6 }'), RED],
      [over('GL_CULL_FACE ON'), GREEN],
      [over('GL_CULL_FACE ON CullFace { mode FRONT }'), RED],
      [`PositionAttitudeTransform { scale -1 1 1 ${leaf('GL_CULL_FACE ON')} }`, BLACK],
    ]);
  });

  it('combine and place their textures', async () => {
    const tinted = (...units) => leaf(`${UNLIT} ${units.join(' ')}`, '1 0.5 0 1');
    const generate = 'GL_TEXTURE_GEN_S ON GL_TEXTURE_GEN_T ON';
    const shift = (s, t) => `TexMat { 0.1 0 0 0  0 0.1 0 0  0 0 1 0  ${s} ${t} 0 1 }`;
    await expectCenters(
      [
        [tinted(textured('grey.png')), [100, 50, 0]],
        [tinted(textured('grey.png', 'TexEnv { mode REPLACE }')), [100, 100, 100]],
        [tinted(textured('grey.png'), textured('grey.png', 'TexEnv { mode ADD }', 1)), [200, 150, 100]],
        [leaf(`${UNLIT} ${textured('q.png', shift(0.2, 0.7))}`), RED],
        [leaf(`${UNLIT} ${textured('q.png', `${generate} TexGen { plane_s 0 0 0 0.25 plane_t 0 0 0 0.25 }`)}`), BLUE],
      ],
      { 'grey.png': makePng([100, 100, 100]), 'q.png': QUARTERS },
    );
    const ball = `ShapeDrawable { ${state(`${UNLIT} ${textured('q.png', `${generate} TexGen { mode SPHERE_MAP }`)}`)} Sphere { } }`;
    const { pictures } = await drawModels([leaf(`${UNLIT} ${textured('C:\\old\\q.png')}`), geode(ball)], {
      'q.png': QUARTERS,
    });
    for (const pixels of pictures) expect(quartersOf(pixels)).toEqual([RED, GREEN, BLUE, WHITE]);
  });

  it('draw wide lines and large points', async () => {
    const drawn = (mode) =>
      geode(`Geometry { ${state(`${UNLIT} LineWidth { width 6 } Point { size 10 }`)} PrimitiveSets 1 { DrawArrays ${mode} 0 2 }
        VertexArray 2 { -1 0 0  1 0 0 } }`);
    const { pictures } = await drawModels([drawn('LINES'), drawn('POINTS')]);
    expect(pictures.map((pixels) => pixels.bounds([204, 204, 204]).height)).toEqual([6, 10]);
  });

  it('fade as one skin, and hide nothing once faded out', async () => {
    const files = {
      'pair.osg': group(state(UNLIT), leaf('', '1 0 0 1'), moved('0 -0.5 0', leaf('', '0 1 0 1'))),
      'blue.png': makePng(BLUE),
    };
    const behind = '<image position="0.5 0.5 -1">blue.png</image>';
    const { pictures } = await draw(
      [0.5, 0].map((alpha) => `<model scale="0.5" fade="0 ${alpha}">pair.osg</model>${behind}`),
      files,
    );
    expect(pictures.map(({ center }) => center)).toEqual([near([0, 128, 128]), BLUE]);
  });

  it('follow the view keys', async () => {
    const files = { 'm.osg': leaf(textured('red.png')), 'red.png': makePng(RED) };
    const keys = ['<key x="0.8" y="0">k</key>', '<key>l</key>', '<key>e</key>', '<key>w</key>'];
    const centers = [];
    for (const key of keys)
      centers.push((await draw([`${key}<model scale="0.6">m.osg</model>`], files)).pictures[0].center);
    expect(centers).toEqual([near([148, 0, 0]), RED, near([229, 229, 229]), BLACK]);
  });

  it('look the same 100,000 km from their origin', async () => {
    const far = leaf(UNLIT).replace(
      /VertexArray.*/,
      'VertexArray Vec3dArray 4 { 99999999 0 -1  100000001 0 -1  100000001 0 1  99999999 0 1 }',
    );
    const seen = (name, x) =>
      `<model coordinate_frame="model" position="${x + 0.3} -9 0" rotate="5 0 0 1">${name}</model>`;
    const { pictures } = await draw([seen('near.osg', 0), seen('far.osg', 1e8)], {
      'near.osg': leaf(UNLIT),
      'far.osg': far,
    });
    expect(pictures[0].count(WHITE)).toBeGreaterThan(1000);
    expect(pictures[1].differenceFrom(pictures[0])).toBe(0);
  });

  it('lose only what is missing or unknown, and say where', async () => {
    const { pictures, problems } = await drawModels([
      `Group {\nMystery { }\n${leaf(`${UNLIT} ${textured('gone.png')}`)} }`,
      'Group { }',
    ]);
    expect(pictures.map(({ center }) => center)).toEqual([WHITE, BLACK]);
    expect(problems).toMatchObject([
      { code: 'model-unknown-node', file: expect.stringMatching(/0\.osg$/), line: 2 },
      { message: expect.stringContaining('gone.png'), line: 3 },
      { code: 'model-empty', file: expect.stringMatching(/show\.p3d$/), line: 2 },
    ]);
  });
});

describe('picture decoding', () => {
  const drawPictures = (files) =>
    draw(
      Object.keys(files).map((name) => `<image scale="0.5">${name}</image>`),
      files,
    );

  it('reads every format by its content', async () => {
    const halves = '<rect width="1" height="1" fill="red"/><rect x="1" width="1" height="1" fill="blue"/>';
    const files = [
      ...Object.values(RED_AND_BLUE),
      tga({ type: 2, bits: 24, height: 1, data: [0, 0, 255, 255, 0, 0] }),
      sgi({
        channels: 3,
        height: 1,
        rows: [
          [255, 0],
          [0, 0],
          [0, 255],
        ],
      }),
      `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 1">${halves}</svg>`,
      `<svg width="2" height="1">${halves}</svg>`,
    ];
    const { pictures, problems } = await drawPictures(Object.fromEntries(files.map((file, n) => [`${n}.png`, file])));
    expect(problems).toEqual([]);
    expect(pictures.map((pixels) => [pixels.at(46, 64), pixels.at(114, 64)])).toEqual(
      files.map(() => [near(RED, 30), near(BLUE, 30)]),
    );
  });

  it('stands a photograph upright', async () => {
    const { pictures } = await drawPictures({ 'turned.jpg': withOrientation(RED_AND_BLUE.jpg, 6) });
    expect([pictures[0].at(80, 40), pictures[0].at(80, 88)]).toEqual([near(RED, 30), near(BLUE, 30)]);
  });

  it('shrinks fine detail to its mean, and keeps hidden colours out of it', async () => {
    const stripes = makePng((x) => (x % 2 ? [0, 255, 0, 0] : RED), 1000);
    const { pictures } = await drawPictures({ 'stripes.png': stripes });
    expect(pictures[0].center).toEqual(near([128, 0, 0], 8));
  });

  it('reports a damaged picture, and goes on decoding', async () => {
    const { pictures, problems } = await drawPictures({
      'cut.png': makePng(RED).subarray(0, 40),
      'whole.png': makePng(RED),
    });
    expect(problems).toMatchObject([{ code: 'picture-corrupt', message: expect.stringContaining('cut.png') }]);
    expect(pictures[1].center).toEqual(RED);
  });
});
