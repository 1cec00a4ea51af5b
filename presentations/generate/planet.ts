/** Builds a ringed planet of radius 1. The shadows that planet and rings cast on each other are in their textures. */
import { Vector3 } from 'three';
import { onCircle, onSphere, surface } from './mesh.ts';
import { osg } from './osg.ts';
import { type Files, jpeg, mix, multiply, noise, png, type Rgb, ramp, scaled, smoothstep } from './paint.ts';

const SUN = new Vector3(-0.8, -0.5, 0.42).normalize();
const [INNER, OUTER] = [1.28, 2.15];
const SHADE: Rgb = [0.07, 0.1, 0.22];
const SUNLIGHT: Rgb = [1.08, 1.04, 1];

const clouds = ramp([-0.7, '#b8583c'], [-0.3, '#e8904f'], [0, '#ffb86b'], [0.3, '#ffdcae'], [0.7, '#fff4e2']);
const ice = ramp([INNER, '#4f7fd0'], [1.6, '#ffe3bd'], [1.85, '#bfe4ff'], [OUTER, '#5cc8ff']);

function ringOpacity(radius: number): number {
  const edges = smoothstep(radius, INNER, INNER + 0.16) * (1 - smoothstep(radius, OUTER - 0.03, OUTER));
  const gap = smoothstep(Math.abs(radius - 1.84), 0.018, 0.034);
  return edges * gap * Math.min(1, 0.7 + 0.42 * noise(radius * 11, 0.3, 4, 4));
}

function globe(u: number, v: number): Rgb {
  const point = onSphere(u, v);
  const latitude = point.z + 0.028 * noise(point.x * 4, point.y * 4, point.z * 11, 5);
  const color = mix(
    clouds(noise(latitude * 5, 1.4, 2, 5)),
    [0.45, 0.66, 0.88],
    0.8 * smoothstep(Math.abs(latitude), 0.68, 1),
  );
  const inRingPlane = point.clone().addScaledVector(SUN, -point.z / SUN.z);
  const shadow = point.z < 0 ? ringOpacity(inRingPlane.length()) : 0;
  return multiply(color, mix(SHADE, SUNLIGHT, smoothstep(point.dot(SUN), -0.25, 0.85) * (1 - 0.8 * shadow)));
}

function onRings(u: number, v: number): Vector3 {
  return onCircle(u, INNER + v * (OUTER - INNER));
}

function rings(u: number, v: number): [...Rgb, number] {
  const point = onRings(u, v);
  const lit = point.dot(SUN) > 0 ? 1 : smoothstep(point.clone().cross(SUN).length(), 0.95, 1.04);
  return [...multiply(ice(point.length()), mix(scaled(SHADE, 1.5), [1, 1, 1], lit)), ringOpacity(point.length())];
}

export function planet(): Files {
  return {
    'models/planet.jpg': jpeg(1536, 768, globe),
    'models/rings.png': png(768, 384, rings),
    'models/planet.osg': osg(
      { geometry: surface(80, 40, onSphere), texture: 'planet.jpg' },
      { geometry: surface(160, 1, onRings), texture: 'rings.png', translucent: true },
    ),
  };
}
