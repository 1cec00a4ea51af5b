import { Matrix4, Vector3 } from 'three';
import type { FbxDocument } from '../document/document.ts';

/** This has the usual front for each up axis. */
const FRONTS = [new Vector3(0, 0, 1), new Vector3(0, 0, 1), new Vector3(0, -1, 0)];

/** Returns the matrix that turns the file's axes so that X is to the right, Y is up and Z is to the front. */
export function toYUp({ settings, creator }: FbxDocument): Matrix4 {
  function axisOf(name: string): Vector3 | null {
    const axis = settings.number(name, -1);
    return [0, 1, 2].includes(axis)
      ? new Vector3().setComponent(axis, settings.number(`${name}Sign`, 1) < 0 ? -1 : 1)
      : null;
  }
  const up = axisOf('UpAxis') ?? new Vector3(0, 1, 0);
  // With Z up, Blender leaves its coordinates as they are, but names the back as the front.
  const isTrusted = !(up.z > 0 && /Blender/.test(creator));
  const statedFront = axisOf('FrontAxis');
  const hasFront = isTrusted && statedFront?.dot(up) === 0;
  const front = hasFront ? statedFront : (FRONTS[up.toArray().findIndex(Boolean)] as Vector3);
  const right = up.clone().cross(front);
  if (hasFront && axisOf('CoordAxis')?.dot(right) === -1) right.negate();
  return new Matrix4().makeBasis(right, up, front).transpose();
}
