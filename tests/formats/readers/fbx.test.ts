import { describe, expect, it } from 'vitest';
import { itSurvivesDamage, refusalFor } from './damaged.ts';
import { drawn, drawnAt, drawnCleanly, saying } from './drawn.ts';
import {
  fbxBinary,
  fbxText,
  layer,
  list,
  object,
  properties,
  SKINNED_SCENE,
  SQUARE,
  scene,
  take,
} from './fbx-sample.ts';

const read = (...parts) => drawnCleanly('a.fbx', fbxText(scene(...parts)));
const point = (...place) => [list('Vertices', place)];

describe('syntax', () => {
  it.each([
    ['text without indentation', fbxText(SKINNED_SCENE)],
    ['text with spaces and Windows line ends', fbxText(SKINNED_SCENE).replaceAll('\n', '\r\n    ')],
    ['binary 7.4', fbxBinary(SKINNED_SCENE, 7400)],
    ['binary 7.5', fbxBinary(SKINNED_SCENE, 7500)],
  ])('plays a skin in %s', async (_, content) => {
    const { model, surface } = await drawnCleanly('a.fbx', content);
    expect(surface).toMatchObject({ path: 'part/paint', diffuse: [1, 0, 0, 1] });
    expect(model.clips).toMatchObject([{ name: 'reach', seconds: 1 }]);
    expect(drawnAt(model, 0.5).box).toEqual([-1, 0, -1, 2, 0, 1]);
  });

  it('reads version 6, whose meshes lie within models and whose keys lie in takes', async () => {
    const { model } = await drawnCleanly(
      'a.fbx',
      `; FBX 6.1.0 project file
      Objects: { Model: "Model::part", "Mesh" { Vertices: 0,0,0,1,0,0,
        0,1,0 PolygonVertexIndex: 0,1,-3 } }
      Connections: { Connect: "OO", "Model::part", "Model::Scene" }
      Takes: { Take: "slide" { Model: "Model::part" { Channel: "Transform" { Channel: "T" { Channel: "X" {
        Key: 0,0,L,46186158000,4,L } } } } } }`,
    );
    expect(drawnAt(model, 0.5).box).toEqual([2, 0, 0, 3, 0, 1]);
  });

  it('says that version 5 is too old', async () => {
    expect(await refusalFor('a.fbx', fbxBinary([], 5800))).toContain('version 5.8');
  });

  itSurvivesDamage('text.fbx', fbxText(SKINNED_SCENE), { corruptions: 300 });
  itSurvivesDamage('binary.fbx', fbxBinary(SKINNED_SCENE, 7500), { corruptions: 300 });
});

describe('geometry', () => {
  it('keeps the notch of a concave polygon, and computes normals that are zero', async () => {
    const normals = layer('Normal', 'ByPolygon', list('Normals', [0, 0, 0]));
    const geometry = [
      list('Vertices', [4, 0, 0, 1, 1, 0, 0, 4, 0, 0, 0, 0]),
      list('PolygonVertexIndex', [0, 1, 2, -4]),
      normals,
    ];
    expect((await read({ geometry })).surface).toMatchObject({ area: 4, normals: ['0 0 1'] });
  });

  it.each([
    ['the default axes', {}, {}, '1 -3 2'],
    ['Z up', { UpAxis: 2, FrontAxis: 1, FrontAxisSign: -1, CoordAxis: 0 }, {}, '1 2 3'],
    ['a pivot', {}, { 'Lcl Rotation': [0, 0, 90], RotationPivot: [1, 0, 0] }, '-1 -3 0'],
    ['a turn before its own', {}, { PreRotation: [90, 0, 0], 'Lcl Rotation': [0, 0, 90] }, '-2 -1 -3'],
    ['the order ZYX', {}, { RotationOrder: 5, 'Lcl Rotation': [90, 0, 90] }, '-2 -1 -3'],
    ['a geometric transform', {}, { GeometricTranslation: [1, 0, 0], 'Lcl Scaling': [2, 2, 2] }, '4 -6 4'],
  ])('places a point with %s', async (_, settings, model, expected) => {
    expect((await read({ settings, model, geometry: point(1, 2, 3) })).points).toEqual([expected]);
  });

  it('gives faces their own materials', async () => {
    const geometry = [
      SQUARE[0],
      list('PolygonVertexIndex', [0, 1, -3, 0, 2, -4]),
      layer('Material', 'ByPolygon', list('Materials', [1, 0])),
    ];
    const blue = {
      objects: [object('Material', 4, 'blue', '', [properties({ DiffuseColor: [0, 0, 1] })])],
      links: [[4, 1]],
    };
    expect((await read({ geometry }, blue)).surfaces.map(({ path }) => path)).toEqual(['part/blue', 'part/paint']);
  });

  it('leaves out a hidden part, and warns of NURBS', async () => {
    const objects = [
      object('Model', 4, 'hidden', 'Mesh', [properties({ Visibility: 0 })]),
      object('Model', 5, 'curved', 'NurbsSurface'),
      object('Geometry', 6, '', 'NurbsSurface'),
    ];
    const result = await drawn(
      'a.fbx',
      fbxText(
        scene(
          {},
          {
            objects,
            links: [
              [2, 4],
              [6, 5],
            ],
          },
        ),
      ),
    );
    expect(result).toMatchObject({ area: 4, warnings: saying('NURBS') });
  });
});

describe('materials', () => {
  it.each([
    [{ TransparencyFactor: 1, TransparentColor: [0, 0, 0] }, { diffuse: [1, 0, 0, 1] }],
    [{ TransparencyFactor: 1, TransparentColor: [1, 1, 1] }, { diffuse: [1, 0, 0, 1] }],
    [{ TransparencyFactor: 0.25 }, { diffuse: [1, 0, 0, 0.75] }],
    [{ TransparencyFactor: 1, Opacity: 0.5 }, { diffuse: [1, 0, 0, 0.5] }],
    [{ EmissiveColor: [1, 1, 1], EmissiveFactor: 0 }, { emission: [0, 0, 0, 1] }],
    [{ 'Maya|baseColor': [0, 1, 0] }, { diffuse: [0, 1, 0, 1] }],
  ])('%j gives %j', async (values, expected) => {
    expect((await read({ material: { DiffuseColor: [1, 0, 0], ...values } })).surface).toMatchObject(expected);
  });

  it('shows an embedded texture whose colour is black, and warns of a normal map', async () => {
    const geometry = [
      ...SQUARE,
      layer('UV', 'ByPolygonVertex', list('UV', [0, 0, 1, 1]), list('UVIndex', [0, 1, 1, 0])),
    ];
    const objects = [
      object('Texture', 4, '', '', [['RelativeFilename', ['wall.png']]]),
      object('Video', 5, '', 'Clip', [['Content', [btoa('pix'), btoa('els')]]]),
    ];
    const links = [
      [5, 4],
      [4, 3, 'DiffuseColor'],
      [4, 3, 'NormalMap'],
    ];
    const result = await drawn(
      'a.fbx',
      fbxText(scene({ geometry, material: { DiffuseColor: [0, 0, 0] } }, { objects, links })),
    );
    expect(result.surface).toMatchObject({
      diffuse: [1, 1, 1, 1],
      pictures: ['wall.png'],
      texCoords: [['0 0', '1 1']],
    });
    expect(Buffer.from(result.model.pictures[0].content).toString()).toBe('pixels');
    expect(result.warnings).toEqual(saying('normal'));
  });
});

describe('animation', () => {
  it('makes a clip of each take, with whole turns and steps', async () => {
    const { model } = await read(
      { geometry: point(1, 0, 0) },
      take('turn', 10, [1, 'Lcl Rotation', 'Z'], [0, 360], { seconds: 4 }),
      take('jump', 20, [1, 'Lcl Translation', 'X'], [0, 5, 5], { seconds: 2, flags: 2 }),
    );
    const pointsOf = (clip, times) => times.map((seconds) => drawnAt(model, seconds, [model.clips[clip]]).points[0]);
    expect(model.clips.map(({ name }) => name)).toEqual(['turn', 'jump']);
    expect(pointsOf(0, [1, 3])).toEqual(['0 0 1', '0 0 -1']);
    expect(pointsOf(1, [0.99, 1.01])).toEqual(['1 0 0', '6 0 0']);
  });

  it.each([
    ['FBX SDK', [100], ['0 0 2', '1 0 2']],
    ['Blender (stable FBX IO)', [100, 50], ['0 0 2', '1 0 1']],
  ])('mixes a blend shape from %s', async (creator, fullWeights, expected) => {
    const objects = [
      object('Deformer', 4, '', 'BlendShape'),
      object('Deformer', 5, 'lift', 'BlendShapeChannel', [list('FullWeights', fullWeights)]),
      object('Geometry', 6, '', 'Shape', [list('Indexes', [0, 1]), list('Vertices', [0, 4, 0, 0, 4, 0])]),
    ];
    const { model } = await read(
      { creator, geometry: point(0, 0, 0, 1, 0, 0) },
      {
        objects,
        links: [
          [4, 2],
          [5, 4],
          [6, 5],
        ],
      },
      take('lift', 10, [5, 'DeformPercent', 'DeformPercent'], [0, 100]),
    );
    expect(drawnAt(model, 0.5).points).toEqual(expected);
  });

  it('warns that the animation of a material is not played', async () => {
    const text = fbxText(scene({}, take('blush', 10, [3, 'DiffuseColor', 'X'], [0, 1])));
    expect((await drawn('a.fbx', text)).warnings).toEqual(saying('materials and textures are not played'));
  });
});
