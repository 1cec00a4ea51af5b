import { Matrix4, Raycaster, Vector3 } from 'three';
import { expect, it } from 'vitest';
import { withRestBounds } from '../../player/formats/animation/posed-bounds.ts';
import { buildPolygonMeshes } from '../../player/formats/common/polygon-mesh.ts';
import { sampleTransform, sampleWeight } from '../../player/formats/common/sample-animation.ts';
import { FILE_START, ModelBuilder } from '../../player/formats/model/model-builder.ts';
import { Geometries } from '../../player/objects/model/graph/geometries.ts';
import { GraphInstance } from '../../player/objects/model/graph/instance.ts';
import { NO_PROGRAMS } from '../../player/objects/model/graph/materials.ts';
import { Textures } from '../../player/objects/model/graph/textures.ts';
import { DEFAULT_RENDER_OPTIONS } from '../../player/scene/render-options.ts';

const moved = (x, y = 0, z = 0) => new Matrix4().makeTranslation(x, y, z);

/**
 * Builds a triangle under a node that is moved by 100. A joint holds its second point and half of its third, and a
 * morph target lifts its first. The clips slide the joint, spin the mesh's node, and apply the target.
 */
function model({ skinned = true, jointAt = 0 } = {}) {
  const builder = new ModelBuilder({ url: 'm', path: 'm' }, 0);
  const [holder, joint, still, target] = [0, 1, 2, 3].map(() => builder.createId());
  const inverseBind = moved(0).toArray();
  const joints = [
    { id: joint, inverseBind, points: [1, 2], weights: [0.3, 2] },
    { id: still, inverseBind, points: [0, 2], weights: [1, 2] },
  ];
  const morphs = [{ id: target, weight: 0, offsets: [0, 0, 4, 0, 0, 0, 0, 0, 0] }];
  const polygons = { points: [0, 0, 0, 1, 0, 0, 0, 1, 0], corners: [0, 1, 2], sizes: null };
  const mesh = buildPolygonMeshes(
    { ...polygons, deformation: skinned ? { joints, morphs } : null },
    builder,
    FILE_START,
  ).get(0);
  const node = (id, name, matrix, children = []) =>
    builder.createNode(
      { kind: 'transform', id, matrix: matrix.toArray(), absolute: false },
      { type: 'Node', name, children },
    );
  const drawable = builder.createNode({ kind: 'drawable', mesh, initialBox: null }, { type: 'Geometry' });
  const channels = {
    slide: sampleTransform(joint, [2, 0], (seconds) => moved(seconds), builder),
    spin: sampleTransform(holder, [0, 2], (seconds) => new Matrix4().makeRotationZ(seconds * Math.PI), builder),
    lift: sampleWeight(target, [0, 1, 2], (seconds) => Number(seconds >= 1), builder),
  };
  for (const [name, channel] of Object.entries(channels)) builder.addClip({ name, seconds: 2, channels: [channel] });
  const nodes = [
    node(holder, 'body', moved(100), [drawable]),
    node(joint, 'bone', moved(jointAt)),
    node(still, '', moved(0)),
  ];
  const { root, clips } = builder.finish(nodes);
  return {
    root: withRestBounds(root, builder),
    clips,
    geometries: new Geometries(),
    textures: new Textures([]),
    programs: NO_PROGRAMS,
  };
}

function instantiate(resources, object = {}) {
  const instance = new GraphInstance(resources, { parts: null, hide: [], animations: null, ...object }, null);
  const pointsAt = (seconds) => {
    instance.update({ seconds, tint: [1, 1, 1, 1], look: DEFAULT_RENDER_OPTIONS, focalPixels: 1000 });
    const { geometry, matrixWorld } = instance.root.getObjectByProperty('isMesh', true);
    return [0, 1, 2].map((vertex) =>
      new Vector3()
        .fromBufferAttribute(geometry.attributes.position, vertex)
        .applyMatrix4(matrixWorld)
        .toArray()
        .map((value) => Math.round(value * 100) / 100 + 0)
        .join(' '),
    );
  };
  return { instance, pointsAt };
}

it('plays the first clip in a loop, and places skinned vertices by their joints alone', () => {
  const { instance, pointsAt } = instantiate(model());
  expect(instance.animated).toBe(true);
  expect(pointsAt(1.5)).toEqual(['0 0 0', '2.5 0 0', '0.75 1 0']);
  expect(pointsAt(0)).toEqual(['0 0 0', '1 0 0', '0 1 0']);
  expect(pointsAt(30 * 86_400 + 1.5)).toEqual(pointsAt(1.5));
});

it('chooses clips by name, pattern or number, and keeps a step a step', () => {
  const { pointsAt } = instantiate(model(), { animations: ['LI*', '0'] });
  expect(pointsAt(0.98)).toEqual(['0 0 0', '1.98 0 0', '0.49 1 0']);
  expect(pointsAt(1)).toEqual(['0 0 4', '2 0 0', '0.5 1 0']);
  const resting = instantiate(model(), { animations: ['none'] });
  expect(resting.instance.animated).toBe(false);
  expect(resting.pointsAt(1)).toEqual(['0 0 0', '1 0 0', '0 1 0']);
});

it('makes a whole turn between two keys', () => {
  const { pointsAt } = instantiate(model({ skinned: false }), { animations: ['spin'] });
  expect(pointsAt(0.5)).toEqual(['0 0 0', '0 1 0', '-1 0 0']);
  expect(pointsAt(1.5)).toEqual(['0 0 0', '0 -1 0', '1 0 0']);
});

it('poses two objects of one model separately, even if a joint is hidden', () => {
  const shared = model();
  const [one, other] = [instantiate(shared), instantiate(shared, { hide: ['bone'] })];
  one.pointsAt(1);
  expect(other.pointsAt(0.5)[1]).toBe('1.5 0 0');
  expect(one.pointsAt(1)[1]).toBe('2 0 0');
});

it('is picked where it is drawn', () => {
  const { instance, pointsAt } = instantiate(model());
  const hits = () => new Raycaster(new Vector3(2, 0.1, 5), new Vector3(0, 0, -1)).intersectObject(instance.root).length;
  pointsAt(0);
  expect(hits()).toBe(0);
  pointsAt(1.9);
  expect(hits()).toBe(1);
});

it('measures a skinned model in the pose that its joints store', () => {
  const { center, radius } = model({ jointAt: 5 }).root.sphere;
  expect(center).toEqual([3, 0.5, 0]);
  expect(radius).toBeCloseTo(Math.hypot(3, 0.5));
});
