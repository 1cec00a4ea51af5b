/** Works out the matrices of models from their many properties. */
import { Matrix4, type Quaternion, Vector3 } from 'three';
import type { Vec3 } from '../../../../../schema/show/show.ts';
import type { Inputs } from '../animation/animator.ts';
import { type Pose, REST_POSE } from '../animation/pose.ts';
import type { FbxObject } from '../document/document.ts';
import { quaternionOf } from '../document/rotation.ts';

const ZERO: Vec3 = [0, 0, 0];
const ONE: Vec3 = [1, 1, 1];
const PROPERTIES = [
  'Lcl Translation',
  'Lcl Rotation',
  'Lcl Scaling',
  'PreRotation',
  'PostRotation',
  'RotationOffset',
  'RotationPivot',
  'ScalingOffset',
  'ScalingPivot',
];
/**
 * These are the values of `InheritType`. A parent's scale may be applied along the child's own axes, or as in any
 * product of matrices, or not at all (as between Maya's joints).
 */
const [ALONG_OWN_AXES, AS_MATRICES, WITHOUT_SCALE] = [0, 1, 2];

/** This is a model in its place in the hierarchy. */
export interface Placed {
  readonly model: FbxObject;
  readonly parent: Placed | null;
}

const inheritTypeOf = ({ model, parent }: Placed): number => {
  const type = model.properties.number('InheritType', AS_MATRICES);
  return parent && (type === ALONG_OWN_AXES || type === WITHOUT_SCALE) ? type : AS_MATRICES;
};

/** Returns the models whose scales are multiplied into this one's own. */
function scalingAncestors(placed: Placed): FbxObject[] {
  const { parent } = placed;
  const type = inheritTypeOf(placed);
  if (!parent || type === AS_MATRICES) return [];
  return type === ALONG_OWN_AXES ? [parent.model, ...scalingAncestors(parent)] : scalingAncestors(parent);
}

function scaleOf(models: readonly FbxObject[], pose: Pose): Vector3 {
  return models.reduce(
    (scale, model) => scale.multiply(new Vector3(...pose(model, 'Lcl Scaling', ONE))),
    new Vector3(1, 1, 1),
  );
}

/** The chain is T · Roff · Rp · Rpre · R · Rpost⁻¹ · Rp⁻¹ · Soff · Sp · S · Sp⁻¹, which has no shear. */
function ownTransform(model: FbxObject, pose: Pose): { position: Vector3; rotation: Quaternion; scale: Vector3 } {
  const { properties } = model;
  const vector = (name: string): Vector3 => new Vector3(...pose(model, name, ZERO));
  const turn = (name: string, order = 0): Quaternion => quaternionOf(pose(model, name, ZERO), order);
  const hasRotationSpace = properties.number('RotationActive', 1) && !properties.number('RotationSpaceForLimitOnly', 0);
  const rotation = hasRotationSpace
    ? turn('PreRotation')
        .multiply(turn('Lcl Rotation', properties.number('RotationOrder', 0)))
        .multiply(turn('PostRotation').invert())
    : turn('Lcl Rotation');
  const [scale, scalingPivot, rotationPivot] = [
    scaleOf([model], pose),
    vector('ScalingPivot'),
    vector('RotationPivot'),
  ];
  const position = vector('ScalingOffset')
    .add(scalingPivot)
    .sub(scalingPivot.multiply(scale))
    .sub(rotationPivot)
    .applyQuaternion(rotation)
    .add(rotationPivot)
    .add(vector('RotationOffset'))
    .add(vector('Lcl Translation'));
  return { position, rotation, scale };
}

export interface ModelTransform {
  readonly inputs: Inputs;
  /** These are the scales that the model undoes. If they are unequal, the product of `factorsAt` has shear. */
  readonly undone: Inputs;
  /** Returns two matrices without shear. Their product takes the model's coordinates to its parent's. */
  factorsAt(pose: Pose): [outer: Matrix4, inner: Matrix4];
}

export function transformOf(placed: Placed): ModelTransform {
  const { model, parent } = placed;
  const undone = parent && inheritTypeOf(placed) !== AS_MATRICES ? [parent.model, ...scalingAncestors(parent)] : [];
  const kept = scalingAncestors(placed);
  const scales = undone.map((each) => [each, 'Lcl Scaling'] as const);
  return {
    inputs: [...PROPERTIES.map((name) => [model, name] as const), ...scales],
    undone: scales,
    factorsAt(pose) {
      const { position, rotation, scale } = ownTransform(model, pose);
      const { x, y, z } = scaleOf(undone, pose);
      return [
        new Matrix4().makeScale(1 / (x || 1), 1 / (y || 1), 1 / (z || 1)).setPosition(position),
        new Matrix4().makeRotationFromQuaternion(rotation).scale(scale.multiply(scaleOf(kept, pose))),
      ];
    },
  };
}

/** Returns the transform that applies to a model's geometry, but not to its children. */
export function geometricMatrix(model: FbxObject): Matrix4 {
  return new Matrix4().compose(
    new Vector3(...REST_POSE(model, 'GeometricTranslation', ZERO)),
    quaternionOf(REST_POSE(model, 'GeometricRotation', ZERO)),
    new Vector3(...REST_POSE(model, 'GeometricScaling', ONE)),
  );
}
