import { BufferGeometry, Float32BufferAttribute, PlaneGeometry, Vector3 } from 'three';
import type { Rgb } from './paint.ts';

export const TURN = 2 * Math.PI;

/** Builds a parametric surface. `place` returns the point for each texture coordinate. */
export function surface(columns: number, rows: number, place: (u: number, v: number) => Vector3): BufferGeometry {
  const grid = new PlaneGeometry(1, 1, columns, rows);
  const uv = grid.getAttribute('uv');
  const points = Array.from({ length: uv.count }, (_, index) => place(uv.getX(index), uv.getY(index)));
  return new BufferGeometry().setFromPoints(points).setIndex(grid.index).setAttribute('uv', uv);
}

export function colored(geometry: BufferGeometry, colorAt: (point: Vector3) => Rgb): BufferGeometry {
  const position = geometry.getAttribute('position');
  const colors = Array.from({ length: position.count }, (_, index) => [
    ...colorAt(new Vector3().fromBufferAttribute(position, index)),
    1,
  ]);
  return geometry.setAttribute('color', new Float32BufferAttribute(colors.flat(), 4));
}

/** Returns a point on a circle around the Z axis. `turns` is 1 for a full circle. */
export function onCircle(turns: number, radius: number, z = 0): Vector3 {
  return new Vector3(radius * Math.cos(turns * TURN), radius * Math.sin(turns * TURN), z);
}

/** Returns a point on the unit sphere. `v` runs from 0 at the south pole to 1 at the north pole. */
export function onSphere(u: number, v: number): Vector3 {
  return onCircle(u, Math.sin(v * Math.PI), -Math.cos(v * Math.PI));
}
