import { Box3, Matrix4, Vector3 } from 'three';
import type { Box } from '../../../../schema/show/show.ts';
import type { PieceGroup } from './piece.ts';

/** Returns a region, given in fractions of a model's bounding box, in the model's coordinates. */
export function regionBox([x0, y0, z0, x1, y1, z1]: Box, box: Box3): Box3 {
  // The box is padded because a flat model has no depth, and because rounding must not clip faces that lie on the box.
  const padded = box.clone().expandByScalar(box.min.distanceTo(box.max) * 1e-5);
  const size = padded.getSize(new Vector3());
  const corners = [new Vector3(x0, y0, z0), new Vector3(x1, y1, z1)];
  return new Box3().setFromPoints(corners.map((corner) => corner.multiply(size).add(padded.min)));
}

/** Returns the matrix that takes a box to the cube from 0 to 1. */
export function toUnitCube(box: Box3): Matrix4 {
  const { x, y, z } = box.getSize(new Vector3());
  return new Matrix4()
    .makeScale(x || 1e-30, y || 1e-30, z || 1e-30)
    .setPosition(box.min)
    .invert();
}

/** Returns the one group of a model whose parts never change. `boxOf` is called only if there is a region. */
export function wholeGroup(region: Box | null, boxOf: () => Box3): PieceGroup {
  return { opacity: 1, brightness: 1, toRegion: region ? toUnitCube(regionBox(region, boxOf())) : null };
}
