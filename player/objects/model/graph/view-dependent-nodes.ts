/** Evaluates the nodes that depend on where the eye is: billboards, auto-transforms and levels of detail. */
import { Matrix4, Quaternion, Vector3 } from 'three';
import type { Vec3 } from '../../../../schema/show/show.ts';
import { matrixOfPose } from '../../../formats/model/bounds.ts';
import type { AutoTransform, Billboard, BoundingSphere, LevelsOfDetail } from '../../../formats/model/description.ts';

/** The camera, relative to one node. */
export interface NodeCamera {
  /** The matrix from the node's coordinates to eye space. */
  readonly toEye: Matrix4;
  readonly focalPixels: number;
}

const Z = new Vector3(0, 0, 1);
const MINUS_Y = new Vector3(0, -1, 0);
/** The ratio of OpenSceneGraph's "pixel size" of a sphere to its radius in pixels, in a view of the usual shape. */
const PIXEL_SIZE_PER_RADIUS = 2.085;
/** An auto-scaled node measures its unit by the pixel size of a sphere with this radius. */
const UNIT_RADIUS = 0.48;

function eyeOf({ toEye }: NodeCamera): Vector3 {
  return new Vector3().setFromMatrixPosition(toEye.clone().invert());
}

function upOf({ toEye: { elements } }: NodeCamera): Vector3 {
  return new Vector3(elements[1], elements[5], elements[9]);
}

function pixelSize({ center, radius }: BoundingSphere, { toEye, focalPixels }: NodeCamera): number {
  const depth = Math.abs(new Vector3(...center).applyMatrix4(toEye).z);
  return (PIXEL_SIZE_PER_RADIUS * radius * toEye.getMaxScaleOnAxis() * focalPixels) / depth;
}

/** Returns the rotation that points +Z along `towards`, with +Y as close to `up` as possible. */
function rotationTowards(towards: Vector3, up: Vector3): Matrix4 {
  return new Matrix4().lookAt(towards, new Vector3(), up);
}

function rotationBetween(from: Vector3, to: Vector3): Matrix4 {
  return new Matrix4().makeRotationFromQuaternion(new Quaternion().setFromUnitVectors(from, to).normalize());
}

function billboardRotation(billboard: Billboard, toEye: Vector3, camera: NodeCamera): Matrix4 {
  const axis = new Vector3(...billboard.axis).normalize();
  const normal = new Vector3(...billboard.normal).normalize();
  if (billboard.mode === 'AXIAL_ROT') {
    const side = axis.clone().cross(normal).normalize();
    return new Matrix4().makeRotationAxis(axis, Math.atan2(toEye.dot(side), toEye.dot(normal)));
  }
  const upright = billboard.mode === 'POINT_ROT_WORLD';
  if (upright && !(axis.equals(Z) && normal.equals(MINUS_Y))) return rotationBetween(normal, toEye);
  return rotationTowards(toEye, upright ? Z : upOf(camera)).multiply(rotationBetween(normal, Z));
}

export function billboardMatrix(billboard: Billboard, position: Vec3, camera: NodeCamera): Matrix4 {
  const toEye = eyeOf(camera).sub(new Vector3(...position));
  return billboardRotation(billboard, toEye.normalize(), camera).setPosition(...position);
}

/**
 * Limits `scale` smoothly. The result equals `scale` as far as `knee`, then follows a parabola that levels off at
 * `limit`.
 */
function easeInto(scale: number, limit: number, knee: number): number {
  const span = 2 * (knee - limit);
  const along = span === 0 ? 1 : 1 + (scale - knee) / span;
  return along >= 1 ? scale : limit + (span / 2) * Math.max(0, along) ** 2;
}

function screenScaleOf({ least, most, easing }: NonNullable<AutoTransform['screenScale']>, wanted: number): number {
  let scale = wanted;
  if (least > 0) scale = easeInto(scale, least, least + easing * (most < Infinity ? most - least : least));
  if (most < Infinity) scale = easeInto(scale, most, most - easing * (most - least));
  return Math.min(most, Math.max(least, scale));
}

export function autoTransformMatrix(node: AutoTransform, camera: NodeCamera): Matrix4 {
  const rotation = new Quaternion(...node.rotation);
  if (node.turn === 'ROTATE_TO_SCREEN') {
    rotation.setFromRotationMatrix(new Matrix4().extractRotation(camera.toEye)).invert();
  } else if (node.turn === 'ROTATE_TO_CAMERA') {
    rotation.setFromRotationMatrix(rotationTowards(eyeOf(camera).sub(new Vector3(...node.position)), upOf(camera)));
  }
  const unitPixels = pixelSize({ center: node.position, radius: UNIT_RADIUS }, camera);
  const size = node.screenScale && screenScaleOf(node.screenScale, 1 / unitPixels);
  return matrixOfPose({ ...node, rotation: rotation.toArray(), scale: size ? [size, size, size] : node.scale });
}

/** Returns whether each child is visible. Distances are in the node's own units. */
export function levelsShown(node: LevelsOfDetail, sphere: BoundingSphere, camera: NodeCamera): boolean[] {
  const measure =
    node.measure === 'pixels'
      ? pixelSize(sphere, camera)
      : eyeOf(camera).distanceTo(new Vector3(...(node.center ?? sphere.center)));
  return node.ranges.map(([from, below]) => from <= measure && measure < below);
}
