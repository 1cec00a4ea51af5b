/** Checks that colour profiles, CMYK, HEIC and TIFF come out right on each path by which a picture reaches the screen. */
import { expect, test } from 'vitest';
import {
  CYAN_INK,
  exifSegment,
  flatJpeg,
  PRESS_PROFILE,
  PRINTED_CYAN,
  profileSegments,
  SWAPPING_PROFILE,
  withProfile,
} from '../../formats/picture/color-samples.ts';
import { coded, having, heic, profile } from '../../formats/picture/heic-sample.ts';
import { tiff } from '../../formats/picture/tiff-sample.ts';
import { GREEN, isNear, makePng, openStills, playShow, RED, writeShow } from '../../support/index.ts';

/** These are red and a dull green, as JPEG stores them. */
const [RED_YCC, LEAF_YCC] = [
  [76, 85, 255],
  [141, 94, 96],
];
const swappedJpeg = (side: number) => flatJpeg(RED_YCC, profileSegments(SWAPPING_PROFILE), side);

const quad = (
  texture: string,
) => `Geode { Geometry { StateSet { GL_LIGHTING OFF textureUnit 0 { GL_TEXTURE_2D ON Texture2D { file "${texture}" } } }
  ColorBinding OVERALL ColorArray Vec4Array 1 { 1 1 1 1 } PrimitiveSets 1 { DrawArrays QUADS 0 4 }
  VertexArray Vec3Array 4 { 0 0 0 1 0 0 1 0 1 0 0 1 } TexCoordArray 0 Vec2Array 4 { 0 0 1 0 1 1 0 1 } } }`;

const gltf = (texture: string) =>
  JSON.stringify({
    asset: { version: '2.0' },
    extensionsUsed: ['KHR_materials_unlit'],
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0, TEXCOORD_0: 1 }, material: 0 }] }],
    materials: [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } }, extensions: { KHR_materials_unlit: {} } }],
    textures: [{ source: 0 }],
    images: [{ uri: texture }],
    accessors: [
      { bufferView: 0, componentType: 5126, count: 3, type: 'VEC3', min: [-1, -1, 0], max: [1, 1, 0] },
      { bufferView: 0, componentType: 5126, count: 3, type: 'VEC2' },
    ],
    bufferViews: [{ buffer: 0, byteLength: 36 }],
    buffers: [{ uri: 'corners.bin', byteLength: 36 }],
  });

const FILES = {
  'small.jpg': swappedJpeg(16),
  'large.jpg': swappedJpeg(1200),
  'small.png': withProfile(makePng(RED), SWAPPING_PROFILE),
  'large.png': withProfile(makePng(RED, 600), SWAPPING_PROFILE),
  'camera.jpg': flatJpeg(LEAF_YCC, [exifSegment('ffff', 'R03')]),
  'cmyk.jpg': flatJpeg(CYAN_INK, profileSegments(PRESS_PROFILE)),
  'cmyk.tif': tiff({ width: 1, photometric: 5, samples: 4, photoshop: Buffer.from('8BIM'), segments: [CYAN_INK] }),
  'phone.heic': heic(having(coded('red'), profile(SWAPPING_PROFILE))),
  'frames/1.jpg': swappedJpeg(16),
  'frames/2.jpg': swappedJpeg(1200),
  'jpeg.osg': quad('small.jpg'),
  'png.osg': quad('small.png'),
  'heic.gltf': gltf('phone.heic'),
  'corners.bin': Buffer.from(Float32Array.of(-1, -1, 0, 1, -1, 0, 0, 1, 0).buffer),
};

const layer = (object: string) => `<layer>${object}</layer>`;
const image = (name: string) => layer(`<image>${name}</image>`);

test("pictures have the colours of their profiles, and a model's textures keep their stored values", async () => {
  const slides: [string, number[]][] = [
    ...['small.jpg', 'large.jpg', 'small.png', 'large.png', 'phone.heic'].map((name) => [image(name), GREEN]),
    [image('camera.jpg'), [0, 177, 70]],
    [image('cmyk.jpg'), PRINTED_CYAN],
    [image('cmyk.tif'), PRINTED_CYAN],
    [layer('<stereo_pair><image_left>large.png</image_left><image_right>small.jpg</image_right></stereo_pair>'), GREEN],
    [layer('<imagesequence>frames</imagesequence>'), GREEN],
    ...['jpeg.osg', 'png.osg', 'heic.gltf'].map((name) => [layer(`<model>${name}</model>`), RED]),
    [`<background>large.jpg</background>${layer('')}`, GREEN],
  ];
  const { still, problems } = await openStills(
    writeShow(slides.map(([xml]) => `<slide>${xml}</slide>`).join(''), FILES),
  );
  for (const [index, [xml, wanted]] of slides.entries()) {
    const { center } = await still(`${index + 1}.1@0`);
    expect(isNear(center, wanted), `${xml} is ${center}`).toBe(true);
  }
  expect(problems.map(({ code }) => code)).toEqual(['picture-cmyk']);
});

test('the 2D path applies profiles too', async () => {
  const { colorAt, page } = await playShow(
    writeShow(
      `<slide>${image('large.jpg')}</slide><slide>${image('cmyk.jpg')}</slide><slide>${image('large.png')}</slide>`,
      FILES,
    ),
  );
  for (const wanted of [GREEN, PRINTED_CYAN, GREEN]) {
    await expect.poll(async () => isNear(await colorAt(), wanted)).toBe(true);
    await page.keyboard.press('n');
  }
});
