/** Checks in a browser what only the page decides about the exchange formats. The readers have tests without one. */
import { expect, it } from 'vitest';
import { IGES_LID, iges, step } from '../../formats/readers/cad-sample.ts';
import { SKINNED_COLLADA } from '../../formats/readers/collada-sample.ts';
import { fbxBinary, SKINNED_SCENE } from '../../formats/readers/fbx-sample.ts';
import { splat, splatPly } from '../../formats/readers/splat-sample.ts';
import { BLACK, BLUE, GREEN, isNear, makePng, openStills, RED, WHITE, writeShow } from '../../support/index.ts';

const slideOf = (name, attributes = '') => `<slide><layer><model ${attributes}>${name}</model></layer></slide>`;
const hueOf = (color) =>
  color
    .slice(0, 3)
    .map((value) => Number(value > 60))
    .join('');

it('plays the skins of Collada and FBX by the clock', async () => {
  const files = { 'a.dae': SKINNED_COLLADA, 'a.fbx': fbxBinary(SKINNED_SCENE, 7400) };
  const slides = Object.keys(files).map((name) => slideOf(name, 'scale="0.4"'));
  const { still, problems } = await openStills(writeShow(slides.join(''), files));
  for (const slide of [1, 2]) {
    const hues = [];
    for (const seconds of [0, 0.9, 1.1]) {
      const picture = await still(`${slide}.1@${seconds}`);
      hues.push([0.5, 0.7].map((x) => hueOf(picture.onSlide(x, 0.5))).join(' '));
    }
    expect(hues).toEqual(['100 000', '100 100', '100 000']);
  }
  expect(problems).toEqual([]);
});

it('cuts a surface by its mask, and adds its emission map', async () => {
  const files = {
    'a.obj':
      'mtllib a.mtl\nusemtl m\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4',
    'a.mtl': 'newmtl m\nKd 1 0 0\nmap_d mask.png\nmap_Ke glow.png',
    'mask.png': makePng((x) => (x < 8 ? WHITE : BLACK)),
    'glow.png': makePng((_, y) => (y < 8 ? GREEN : BLACK)),
  };
  const { still } = await openStills(writeShow(`<bgcolor>0 0 1 1</bgcolor>${slideOf('a.obj')}`, files));
  const picture = await still();
  const hues = [
    [0.4, 0.6],
    [0.4, 0.4],
    [0.6, 0.6],
  ].map((place) => hueOf(picture.onSlide(...place)));
  expect(hues).toEqual(['110', '100', '001']);
});

it('lights a VRML model with its own spotlight', async () => {
  const text = `#VRML V2.0 utf8
    NavigationInfo { headlight FALSE } SpotLight { color 0 1 0 location -5 0 5 cutOffAngle 0.6 beamWidth 0.6 }
    Transform { translation -10 10 0 rotation 1 0 0 1.5708 children Shape {
      appearance Appearance { material Material { diffuseColor 0.4 1 0.4 } }
      geometry ElevationGrid { xDimension 21 zDimension 21 height [${'0 '.repeat(441)}] } } }`;
  const picture = await (await openStills(writeShow(slideOf('a.wrl'), { 'a.wrl': text }))).still();
  expect(picture.onSlide(0.38, 0.5)[1]).toBeGreaterThan(240);
  expect(picture.onSlide(0.62, 0.5)[1]).toBeLessThan(140);
});

it('draws splats soft-edged and in order from either side, with colours that depend on the side', async () => {
  const glint = [0, 0, 0, 1, 0, 0, 0, 0, 0];
  const files = {
    'pair.ply': splatPly([splat([0, -0.3, 0], [1, 0, 0]), splat([0, 0.3, 0], [0, 0, 1])]),
    'glint.ply': splatPly([splat([0, 0, 0], [0, 0.5, 0], { rest: glint })]),
  };
  const slides = Object.keys(files).flatMap((name) => [slideOf(name), slideOf(name, 'rotate="180 0 0 1"')]);
  const { still, problems } = await openStills(writeShow(slides.join(''), files));
  const pictures = [];
  for (const index of slides.keys()) pictures.push(await still(`${index + 1}.1@0`));
  for (const [index, color] of [RED, BLUE, BLACK, GREEN].entries()) {
    expect(isNear(pictures[index].onSlide(0.5, 0.5), color, 16), `slide ${index + 1}`).toBe(true);
  }
  const reds = [0.55, 0.65, 0.75].map((x) => pictures[0].onSlide(x, 0.5)[0]);
  expect(reds).toEqual([...new Set(reds)].sort((a, b) => b - a));
  expect(problems).toEqual([]);
});

it("draws STEP and IGES under the page's security policy", async () => {
  const files = { 'a.step': step(({ square }) => square('Lid', '0.,1.,0.')), 'a.igs': iges(IGES_LID) };
  const slides = Object.keys(files).map((name) => slideOf(name, 'rotate="90 1 0 0"'));
  const { still, problems } = await openStills(writeShow(slides.join(''), files));
  expect(hueOf((await still('1.1@0')).onSlide(0.4, 0.4))).toBe('010');
  expect(hueOf((await still('2.1@0')).onSlide(0.4, 0.4))).toBe('110');
  expect(problems).toEqual([]);
});
