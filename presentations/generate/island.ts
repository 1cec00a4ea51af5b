/** Builds an island in a disc of sea, lit by a low sun, and the horizon that surrounds it in the flight. */
import { type BufferGeometry, ConeGeometry, Vector3 } from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { colored, onCircle, onSphere, surface } from './mesh.ts';
import { osg } from './osg.ts';
import {
  add,
  clamp,
  type Files,
  glow,
  hash,
  jpeg,
  mix,
  multiply,
  noise,
  type Rgb,
  ramp,
  rgb,
  smoothstep,
} from './paint.ts';

const RADIUS = 10;
const HORIZON = 80;
const SUN = new Vector3(-0.75, -0.4, 0.5).normalize();
const DEEP = '#12457f';
const HAZE = '#f6c39a';
const [STONE, SNOW] = [rgb('#8d7f7c'), rgb('#f4f4fa')];

const water = ramp([-0.75, DEEP], [-0.35, '#1a78b4'], [-0.1, '#3fc4d8'], [-0.025, '#8fe8e0'], [0, '#f2fbf5']);
const land = ramp([0.05, '#f0d9a6'], [0.14, '#93b35c'], [0.6, '#4f8a4c'], [1.2, '#4a6f48'], [1.8, '#94826c']);

/** Returns the height of the terrain above sea level. */
function heightAt(x: number, y: number): number {
  const [east, north] = [x + 2.2 * noise(x * 0.2, y * 0.2, 3, 2), y + 2.2 * noise(x * 0.2, y * 0.2, 9, 2)];
  const peaks = glow(east + 1.2, north - 1, 3) + 0.55 * glow(east - 3.2, north + 1, 2);
  let crests = 0;
  for (let size = 1; size <= 16; size *= 2)
    crests += (0.5 - 1.5 * Math.abs(noise(east * 0.3 * size, north * 0.3 * size, 5, 1))) / size;
  const height =
    -0.8 + 1.55 * glow(east, north, 7) + 0.55 * noise(x * 0.42, y * 0.42, 1, 5) + peaks * (2.1 + 1.35 * crests);
  return height - 1.5 * smoothstep(Math.hypot(x, y), 7.2, RADIUS);
}

function normalAt(x: number, y: number, height: number): Vector3 {
  return new Vector3(height - heightAt(x + 0.02, y), height - heightAt(x, y + 0.02), 0.02).normalize();
}

function lightAt(point: Vector3, normal: Vector3): Rgb {
  let sun = 1;
  for (let distance = 0.2; distance < 7 && sun > 0; distance *= 1.55) {
    const ray = point.clone().addScaledVector(SUN, distance);
    sun = Math.min(sun, clamp(0.5 + (5 * (ray.z - heightAt(ray.x, ray.y))) / distance, 0, 1));
  }
  return add([0.36, 0.43, 0.6], [0.95, 0.76, 0.44], sun * Math.max(0, normal.dot(SUN)));
}

function ground(u: number, v: number): Rgb {
  const [x, y] = [(2 * u - 1) * RADIUS, (2 * v - 1) * RADIUS];
  const height = heightAt(x, y);
  if (height < 0) return water(height);
  const normal = normalAt(x, y, height);
  const mottled = height * (1 + 0.3 * noise(x * 2.5, y * 2.5, 6, 3));
  const rock = mix(land(mottled), STONE, (1 - smoothstep(normal.z, 0.55, 0.75)) * smoothstep(height, 0.3, 0.9));
  return multiply(
    mix(rock, SNOW, smoothstep(mottled + normal.z, 2.9, 3.15)),
    lightAt(new Vector3(x, y, height), normal),
  );
}

function terrain(): BufferGeometry {
  const geometry = surface(120, 120, (u, v) => {
    // Rounds the square grid into a disc.
    const [a, b] = [2 * u - 1, 2 * v - 1];
    const [x, y] = [RADIUS * a * Math.sqrt(1 - (b * b) / 2), RADIUS * b * Math.sqrt(1 - (a * a) / 2)];
    return new Vector3(x, y, Math.max(0, heightAt(x, y)));
  });
  const [position, uv] = [geometry.getAttribute('position'), geometry.getAttribute('uv')];
  for (let index = 0; index < uv.count; index++) {
    uv.setXY(index, 0.5 + position.getX(index) / RADIUS / 2, 0.5 + position.getY(index) / RADIUS / 2);
  }
  return geometry;
}

function forest(): BufferGeometry {
  const trees = Array.from({ length: 4200 }, (_, index) => {
    const foot = onCircle(hash(index, 1), 8 * Math.sqrt(hash(index, 2)));
    foot.z = heightAt(foot.x, foot.y);
    if (foot.z < 0.18 || foot.z > 1.1 || noise(foot.x * 0.6, foot.y * 0.6, 12, 2) < 0) return [];
    const height = 0.18 + 0.14 * hash(index, 3);
    const cone = new ConeGeometry(height * 0.28, height, 4, 1, true)
      .rotateX(Math.PI / 2)
      .translate(foot.x, foot.y, foot.z + height * 0.45);
    const light = (point: Vector3): Rgb => lightAt(point, point.clone().sub(foot).normalize());
    return [colored(cone, (point) => multiply([0.2, 0.42, 0.27], light(point)))];
  });
  return mergeGeometries(trees.flat());
}

/** Builds the side and bottom of the disc of sea. */
function bowl(): BufferGeometry {
  const depths = ramp([-1, '#0c1a3c'], [0, '#2a7fc4']);
  const shape = surface(96, 2, (u, v) => onCircle(u, v === 0 ? 0 : RADIUS, v === 1 ? 0 : -1));
  return colored(shape, ({ z }) => depths(z));
}

function horizon(): string {
  const air = ramp([0, HAZE], [0.05, '#e8a595'], [0.15, '#8f86b8'], [0.32, '#3f5aa4'], [0.8, '#16255a']);
  const distance = ramp([RADIUS + 2, DEEP], [35, '#35639f'], [62, '#9a93b2'], [HORIZON, HAZE]);
  const sky = surface(32, 24, (u, v) => onSphere(u, 0.499 + v * v * 0.501).multiplyScalar(HORIZON));
  const sea = surface(32, 16, (u, v) => onCircle(u, RADIUS - 0.5 + v * (HORIZON - RADIUS + 0.5), -0.01));
  return osg(
    { geometry: colored(sky, ({ z }) => air(z / HORIZON)) },
    { geometry: colored(sea, (point) => distance(point.length())) },
  );
}

export function island(): Files {
  return {
    'models/island.jpg': jpeg(1536, 1536, ground, 88),
    'models/island.osg': osg(
      { geometry: terrain(), texture: 'island.jpg' },
      { geometry: forest() },
      { geometry: bowl() },
    ),
    'models/horizon.osg': horizon(),
  };
}
