import { Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { FILES } from '../samples.ts';
import { expectDamageHandled, played } from './play.ts';
import { geode, group, moved, read } from './samples.ts';

const TRIANGLE = 'PrimitiveSets 1 { DrawArrays TRIANGLES 0 3 } VertexArray Vec3Array 3 { 0 0 0  1 0 0  0 0 1 }';
const SHAPE = geode(`Geometry { ${TRIANGLE} }`);
const HALF_TURN_ABOUT_Y = '0 1 0 0';

const channel = (type: string, name: string, target: string, ...keys: string[]) =>
  `${type}Channel { name "${name}" target "${target}" Keyframes ${keys.length} { ${keys.map((key) => `key ${key}`).join(' ')} } }`;
const animation = (name: string, ...fields: string[]) =>
  `osgAnimation::Animation { name "${name}" ${fields.join(' ')} }`;
const manager = (...animations: string[]) =>
  `UpdateCallbacks { osgAnimation::BasicAnimationManager { ${animations.join(' ')} } }`;
const element = (kind: string, name: string, value = '') =>
  `osgAnimation::Stacked${kind}Element { name "${name}" ${value} }`;
const stacked = (...elements: string[]) =>
  `MatrixTransform { UpdateCallbacks { osgAnimation::UpdateMatrixTransform { name "it" ${elements.join(' ')} } } ${SHAPE} }`;
const SLIDER = stacked(element('Translate', 't'));
const slide = (to = '2 0 0') => channel('Vec3Linear', 't', 'it', '0 0 0 0', `2 ${to}`);

describe('stacked transforms', () => {
  it('apply their elements from the last to the first, and keep those that no channel names', async () => {
    const elements = [
      element('Matrix', 'm', 'Matrix { 1 0 0 0  0 1 0 0  0 0 1 0  0 5 0 1 }'),
      element('Translate', 't', 'translate 9 9 9'),
      element('Quaternion', 'q', `quaternion ${HALF_TURN_ABOUT_Y}`),
      element('RotateAxis', 'r', 'axis 0 0 1'),
      element('Scale', 's', 'scale 3 3 3'),
    ];
    const turn = channel('FloatLinear', 'r', 'it', '0 0', `2 ${Math.PI}`);
    const { verticesAt } = await played(group(manager(animation('a', slide(), turn)), stacked(...elements)));
    expect(verticesAt(1)).toEqual([
      [
        [1, 5, 0],
        [1, 8, 0],
        [1, 5, -3],
      ],
    ]);
  });

  it.each([
    ['', [0.5, 0.5, 1.5]],
    ['playmode PPONG', [0.5, 1.5, 1.5]],
    ['playmode ONCE', [0.5, 2, 2]],
    ['playmode STAY', [0.5, 2, 2]],
    ['duration 4', [0.25, 1.25, 0.75]],
  ])('are timed by "%s"', async (field, places) => {
    const { verticesAt } = await played(group(manager(animation('a', field, slide())), SLIDER));
    expect([0.5, 2.5, 2_592_001.5].map((seconds) => verticesAt(seconds)[0][0][0])).toEqual(places);
  });

  it.each([
    [null, [1, 0, 0]],
    [['up'], [0, 0, 1]],
    [[], [0, 0, 0]],
  ])('play the animations %j', async (animations, first) => {
    const text = group(manager(animation('right', slide()), animation('up', slide('0 0 2'))), SLIDER);
    expect((await played(text, { animations })).verticesAt(1)[0][0]).toEqual(first);
  });

  it('are moved only by a manager above them, which may be nested in another callback', async () => {
    const nested = manager(animation('a', slide())).replace('{', '{ NodeCallback {').concat(' }');
    const { model, verticesAt } = await played(group(group(nested, SLIDER), SLIDER));
    expect([model.notes, verticesAt(1).map(([first]) => first[0])]).toEqual([[], [1, 0]]);
  });

  it('stay within the depth that is drawn', async () => {
    const { instance } = await played(group(manager(animation('a', slide('0 50 0'))), SLIDER));
    expect(instance.reach.containsPoint(new Vector3(0, 50, 0))).toBe(true);
  });
});

describe('skeletons', () => {
  const rig = (source: string) =>
    geode(`osgAnimation::RigGeometry { osgAnimation::VertexInfluence "it" 2 { 1 1  2 0.5 }
    osgAnimation::VertexInfluence "no bone" 1 { 1 7 } osgAnimation::VertexInfluence "still" 1 { 2 0.5 } ${source} }`);
  const bone = `osgAnimation::Bone { name "it" InvBindMatrixInSkeletonSpace { 1 0 0 0  0 1 0 0  0 0 1 0  -3 0 0 1 }
    UpdateCallbacks { osgAnimation::UpdateBone { name "it" ${element('Translate', '', 'translate 3 0 0')} ${element('Translate', 't')} } } }`;
  const skeleton = `osgAnimation::Skeleton { UniqueID body ${bone} osgAnimation::Bone { name "still" }
    ${moved('0 4 0', rig(`Geometry { ${TRIANGLE} }`))} }`;

  it('move a skin by its weights, wherever the skeleton is used', async () => {
    const { model, verticesAt } = await played(
      group(manager(animation('a', slide())), skeleton, moved('0 0 10', 'Use body')),
    );
    expect(model.notes).toEqual([]);
    expect(verticesAt(1)).toEqual([
      [
        [0, 4, 0],
        [2, 4, 0],
        [0.5, 4, 1],
      ],
      [
        [0, 4, 10],
        [2, 4, 10],
        [0.5, 4, 11],
      ],
    ]);
  });

  it('are given twice their size as room to move, as in Present3D', async () => {
    expect((await read(skeleton)).sphere.radius).toBeCloseTo(Math.SQRT2);
  });

  it('are read from before OpenSceneGraph 2.9, when bones stored their rest pose', async () => {
    const turn = `Channel { name "quaternion" target "it" Keyframes "Quat" 2 { key 0 ${HALF_TURN_ABOUT_Y} key 1 ${HALF_TURN_ABOUT_Y} } }`;
    const old = `osgAnimation::Bone { name "it" UpdateCallbacks { osgAnimation::UpdateBone { name "it" } } bindQuaternion 0 0 0 1 bindPosition 3 0 0 }`;
    const { verticesAt } = await played(
      `osgAnimation::Skeleton { ${manager(animation('a', turn))} ${old} ${rig(TRIANGLE)} }`,
    );
    expect(verticesAt(0)[0][1]).toEqual([5, 0, 0]);
  });

  it('are missed with a warning', async () => {
    expect((await read(rig(TRIANGLE))).notes[0].problem.message).toContain('does not move');
  });
});

describe('morphs', () => {
  const morph = (method: string, vertices: string) =>
    `Geode { ${manager(animation('a', channel('FloatLinear', '0', 'face', '0 0', '2 1'))).replace(/} }$/, 'osgAnimation::UpdateMorph { name "face" } } }')}
      osgAnimation::MorphGeometry { method ${method} MorphTarget { weight 0 Geometry { VertexArray Vec3Array 3 { ${vertices} } } } ${TRIANGLE} } }`;

  it.each([
    ['NORMALIZED', 2],
    ['RELATIVE', 2.5],
  ])('blend as %s', async (method, top) => {
    expect((await played(morph(method, '0 0 0  1 0 0  0 0 3'))).verticesAt(1)[0][2]).toEqual([0, 0, top]);
  });

  it('leave out a target that is too short', async () => {
    expect((await read(morph('RELATIVE', '0 0 0'))).notes).toMatchObject([{ problem: { code: 'model-damaged' } }]);
  });
});

it("animates a material's diffuse colour", async () => {
  const material =
    'StateSet { Material { UpdateCallback { osgAnimation::UpdateMaterial { name "skin" } } diffuseColor 0 1 0 1 } }';
  const text = group(
    manager(animation('a', channel('Vec4Linear', 'diffuse', 'skin', '0 1 0 0 1', '2 0 0 1 1'))),
    material,
    SHAPE,
  );
  const colorOf = async (animations: string[] | null) =>
    (await played(text, { animations })).objectsAt(1)[0].material.uniforms.front.value.diffuse;
  expect([await colorOf(null), await colorOf([])]).toEqual([
    [0.5, 0, 0.5, 1],
    [0, 1, 0, 1],
  ]);
});

describe.each(['moving.osgb', 'moving.osgt'])('%s', (name) => {
  it('plays its Bézier, step, matrix and quaternion channels', async () => {
    const { model, verticesAt } = await played(FILES[name], {}, name);
    expect([model.notes, model.clips.map(({ name, seconds, loopMode }) => [name, seconds, loopMode])]).toEqual([
      [],
      [['all', 1, 'swing']],
    ]);
    const [stack, morph, skin] = verticesAt(0.5);
    const wanted = [
      -1.5,
      0,
      1,
      -1.5 + Math.cos(1) / 2,
      0,
      1 - Math.sin(1) / 2,
      0,
      0,
      2,
      2 + Math.SQRT1_2,
      0,
      -Math.SQRT1_2,
    ];
    expect([stack[0], stack[1], morph[2], skin[1]].flat()).toEqual(wanted.map((value) => expect.closeTo(value, 2)));
  });

  it('is drawn or refused when it is damaged', () => expectDamageHandled(FILES[name], name));
});
