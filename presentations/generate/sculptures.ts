/**
 * Builds polished models. Their shine comes from a sphere map, a picture of a ball of the material under studio lights.
 */
import {
  type BufferGeometry,
  CylinderGeometry,
  IcosahedronGeometry,
  Quaternion,
  SphereGeometry,
  TorusKnotGeometry,
  Vector3,
} from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { osg, type Part } from './osg.ts';
import { ACCENT, add, type Files, jpeg, type Rgb, ramp, rgb, smoothstep, WARM } from './paint.ts';

const KEY_LIGHT = new Vector3(-0.45, 0.6, 0.66).normalize();
const RIM_LIGHT = new Vector3(0.8, -0.55, 0.15).normalize();

function studioBall(body: (light: number) => Rgb, rim: Rgb): Uint8Array {
  return jpeg(256, 256, (u, v) => {
    const [x, y] = [2 * u - 1, 2 * v - 1];
    const normal = new Vector3(x, y, Math.sqrt(Math.max(0, 1 - x * x - y * y))).normalize();
    const key = normal.dot(KEY_LIGHT);
    const lit = add(body(key), rim, 0.85 * smoothstep(normal.dot(RIM_LIGHT), 0.55, 1));
    return add(lit, [1, 1, 1], 0.6 * smoothstep(key, 0.955, 0.985));
  });
}

function blue(geometry: BufferGeometry): Part {
  return { geometry, texture: 'blue.jpg', sphereMap: true };
}

function gold(geometry: BufferGeometry): Part {
  return { geometry, texture: 'gold.jpg', sphereMap: true };
}

function gem(): BufferGeometry {
  const geometry = new IcosahedronGeometry(1, 1);
  geometry.computeVertexNormals();
  return geometry;
}

/** Builds a C60 molecule. It has an atom a third of the way from each end of every edge of an icosahedron. */
function fullerene(): Part[] {
  const corners = new IcosahedronGeometry(1).getAttribute('position');
  const corner = (index: number): Vector3 => new Vector3().fromBufferAttribute(corners, index);
  const atoms = Array.from({ length: corners.count }, (_, index) =>
    corner(index).lerp(corner(index % 3 === 2 ? index - 2 : index + 1), 1 / 3),
  );
  const bond = (from: Vector3, to: Vector3): BufferGeometry =>
    new CylinderGeometry(0.022, 0.022, from.distanceTo(to), 8, 1, true)
      .applyQuaternion(new Quaternion().setFromUnitVectors(new Vector3(0, 1, 0), to.clone().sub(from).normalize()))
      .translate(...from.clone().lerp(to, 0.5).toArray());
  const bonds = atoms.flatMap((from, index) =>
    atoms
      .slice(index + 1)
      .filter((to) => from.distanceTo(to) < 0.4)
      .map((to) => bond(from, to)),
  );
  const balls = atoms.map(({ x, y, z }) => new SphereGeometry(0.075, 14, 9).translate(x, y, z));
  return [blue(mergeGeometries(balls)), gold(mergeGeometries(bonds))];
}

export function sculptures(): Files {
  return {
    'models/blue.jpg': studioBall(
      ramp([-0.2, '#0b1230'], [0.45, '#1d44a0'], [0.82, '#3a9ff0'], [1, '#9fe2ff']),
      rgb(WARM),
    ),
    'models/gold.jpg': studioBall(
      ramp([-0.2, '#24122a'], [0.4, '#a04a35'], [0.8, '#f5a04f'], [1, '#ffdca6']),
      rgb(ACCENT),
    ),
    'models/knot.osg': osg(blue(new TorusKnotGeometry(1, 0.33, 200, 24).rotateX(Math.PI / 2))),
    'models/gem.osg': osg(gold(gem())),
    'models/pearl.osg': osg(blue(new SphereGeometry(1, 40, 24))),
    'models/molecule.osg': osg(...fullerene()),
  };
}
