/** Makes closed solids as a workshop would: by turning, by cutting from plate, and by bending. All have Z up. */
import { type BufferGeometry, type Curve, ExtrudeGeometry, LatheGeometry, Path, Shape, Vector2, Vector3 } from 'three';
import { surface, TURN } from './mesh.ts';

/** An outline lists its points anticlockwise. */
export type Outline = readonly (readonly [number, number])[];

const pointsOf = (outline: Outline): Vector2[] => outline.map(([x, y]) => new Vector2(x, y));

/** Returns points along an arc. The angles are in degrees, and the last point is left out of a whole circle. */
export function arc(radius: number, from: number, to: number, [x, y]: readonly [number, number] = [0, 0]): Outline {
  const count = Math.ceil((Math.abs(to - from) / 360) * (radius > 0.4 ? 32 : 12));
  return Array.from({ length: count + Number(Math.abs(to - from) < 360) }, (_, index) => {
    const radians = ((from + ((to - from) * index) / count) * TURN) / 360;
    return [x + radius * Math.cos(radians), y + radius * Math.sin(radians)];
  });
}

export const circle = (radius: number, x = 0, y = 0): Outline => arc(radius, 0, 360, [x, y]);

/** Turns an outline of radii and heights about the Z axis. */
export function turned(outline: Outline, sides = 24): BufferGeometry {
  return new LatheGeometry(pointsOf([...outline, ...outline.slice(0, 1)]), sides).rotateX(Math.PI / 2);
}

/** Returns a rod along Z, or with `bore` a tube. */
export function rod(radius: number, from: number, to: number, sides = 12, bore = 0): BufferGeometry {
  return turned(
    [
      [bore, from],
      [radius, from],
      [radius, to],
      [bore, to],
    ],
    sides,
  );
}

/** Lays what was turned about Z along Y. */
export const alongY = (geometry: BufferGeometry): BufferGeometry => geometry.rotateX(-Math.PI / 2);

/** Cuts an outline of x and z from a plate that reaches from one y to another. */
export function plate(outline: Outline, from: number, to: number, holes: readonly Outline[] = []): BufferGeometry {
  const shape = Object.assign(new Shape(pointsOf(outline)), { holes: holes.map((hole) => new Path(pointsOf(hole))) });
  return new ExtrudeGeometry(shape, { depth: to - from, bevelEnabled: false }).rotateX(Math.PI / 2).translate(0, to, 0);
}

/** Bends a pipe along a curve. With a `bore` of 0 it is a wire. */
export function bent(
  curve: Curve<Vector3>,
  radius: number,
  bore: number,
  steps: number,
  sides: number,
): BufferGeometry {
  const { normals, binormals } = curve.computeFrenetFrames(steps);
  const along = Array.from({ length: steps + 1 }, (_, step) => step);
  const inside = bore > 0 ? along.toReversed() : [steps, 0];
  const rings = [...along.map((step) => [step, radius]), ...inside.map((step) => [step, bore]), [0, radius]];
  return surface(sides, rings.length - 1, (u, v) => {
    const [step = 0, size = 0] = rings[Math.round(v * (rings.length - 1))] ?? [];
    return curve
      .getPointAt(step / steps)
      .addScaledVector(normals[step] ?? new Vector3(), size * Math.cos(u * TURN))
      .addScaledVector(binormals[step] ?? new Vector3(), size * Math.sin(u * TURN));
  });
}
