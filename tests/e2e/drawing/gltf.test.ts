import { expect, it } from 'vitest';
import { gltfSquare } from '../../formats/readers/gltf-sample.ts';
import { makePng, openStills, writeShow } from '../../support/index.ts';

const picture = (paint) => ({ uri: `data:image/png;base64,${makePng(paint).toString('base64')}` });
const specularGlossiness = (given, more) =>
  gltfSquare({ materials: [{ extensions: { KHR_materials_pbrSpecularGlossiness: given } }], ...more });
const metallicRoughness = (given, more) => gltfSquare({ materials: [{ pbrMetallicRoughness: given }], ...more });
const GOLD = [1, 0.7, 0.2];
const MATT_RED = { baseColorFactor: [0.5, 0, 0, 1], metallicFactor: 0 };

it('specular-glossiness and zero normals look like their plain twins, and a bad index gets a warning', async () => {
  const files = {
    'gold.gltf': metallicRoughness({ baseColorFactor: [...GOLD, 1], roughnessFactor: 0.6 }),
    'mirror.gltf': metallicRoughness({ baseColorFactor: [...GOLD, 1], roughnessFactor: 0 }),
    'gold-specular.gltf': specularGlossiness(
      { diffuseFactor: [0, 0, 0, 1], specularFactor: GOLD, specularGlossinessTexture: { index: 0 } },
      { textures: [{ source: 0 }], images: [picture([255, 255, 255, 102])] },
    ),
    'red.gltf': metallicRoughness(MATT_RED),
    'red-specular.gltf': specularGlossiness({
      diffuseFactor: MATT_RED.baseColorFactor,
      specularFactor: [0.04, 0.04, 0.04],
      glossinessFactor: 0,
    }),
    'red-zero-normals.gltf': metallicRoughness(MATT_RED, { normals: Array(12).fill(0) }),
    'bad-index.gltf': gltfSquare({ indices: [0, 1, 2, 0, 2, 9] }),
  };
  const slides = Object.keys(files).map((name) => `<slide><layer><model>${name}</model></layer></slide>`);
  const { still, problems } = await openStills(writeShow(slides.join('\n'), files));
  const colors = [];
  for (const index of slides.keys()) colors.push((await still(`${index + 1}.1@0`)).onSlide(0.5, 0.5));
  const [gold, mirror, goldSpecular, red, redSpecular, redZeroNormals] = colors;
  const distance = (one, other) => Math.max(...[0, 1, 2].map((at) => Math.abs(one[at] - other[at])));
  expect(distance(gold, mirror)).toBeGreaterThan(16);
  expect(distance(gold, goldSpecular)).toBeLessThan(8);
  expect(red[0]).toBeGreaterThan(120);
  expect(distance(red, redSpecular)).toBeLessThan(8);
  expect(distance(red, redZeroNormals)).toBeLessThan(2);
  expect(problems).toMatchObject([{ code: 'model-damaged', file: expect.stringContaining('bad-index.gltf') }]);
});
