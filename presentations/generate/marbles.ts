/** Ray-traces a stereo pair of marbles on a chequered floor. */
import { Ray, Sphere, Vector3 } from 'three';
import { ACCENT, add, type Files, INK, jpeg, mix, type Rgb, ramp, rgb, scaled, smoothstep, WARM } from './paint.ts';

const [WIDTH, HEIGHT] = [960, 720];
const SUN = new Vector3(-0.6, -0.5, 0.7).normalize();
const EYE = new Vector3(0, -7, 2.2);
const HALF_SEPARATION = 0.11;
/** The distance at which the two eyes converge, so that things there have no parallax. */
const WINDOW_DISTANCE = 6.5;

const MARBLES = (
  [
    [-1.2, -1.6, 0.55, WARM],
    [0.7, 0.6, 1.1, ACCENT],
    [1.25, -2.3, 0.3, '#ff8fb1'],
    [-2, 3.5, 0.9, INK],
    [3.6, 6, 0.8, '#9d8cff'],
  ] as const
).map(([x, y, radius, hex]) => ({ ball: new Sphere(new Vector3(x, y, radius), radius), color: rgb(hex) }));

const sky = ramp([0, '#e8a595'], [0.06, '#8f86b8'], [0.2, '#3f5aa4'], [0.7, '#16255a']);
const [DARK_TILE, LIGHT_TILE] = [rgb('#1d2744'), rgb('#55648f')];

function nearestMarble(ray: Ray): { point: Vector3; normal: Vector3; color: Rgb } | undefined {
  const hits = MARBLES.flatMap(({ ball, color }) => {
    const point = ray.intersectSphere(ball, new Vector3());
    return point ? [{ point, normal: point.clone().sub(ball.center).normalize(), color }] : [];
  });
  return hits.sort((a, b) => a.point.distanceTo(ray.origin) - b.point.distanceTo(ray.origin))[0];
}

function floor(ray: Ray): Rgb {
  const distance = -ray.origin.z / ray.direction.z;
  const point = ray.at(distance, new Vector3());
  const tile = (Math.floor(point.x + point.y * 0.4) + Math.floor(point.y - point.x * 0.4)) & 1 ? DARK_TILE : LIGHT_TILE;
  const toSun = new Ray(point, SUN);
  const lit = MARBLES.map(({ ball }) => smoothstep(toSun.distanceToPoint(ball.center) / ball.radius, 0.8, 1.15));
  return mix(scaled(tile, 0.4 + 0.6 * Math.min(...lit)), sky(0), smoothstep(distance, 8, 45));
}

function trace(ray: Ray, bounces: number): Rgb {
  const hit = nearestMarble(ray);
  if (!hit) return ray.direction.z < 0 ? floor(ray) : sky(ray.direction.z);
  const { point, normal, color } = hit;
  const mirrored = new Ray(point.addScaledVector(normal, 1e-4), ray.direction.clone().reflect(normal));
  const shaded = scaled(color, 0.25 + 0.85 * Math.max(0, normal.dot(SUN)));
  const gloss = 0.2 + 0.6 * (1 + ray.direction.dot(normal)) ** 3;
  const shiny = bounces > 0 ? mix(shaded, trace(mirrored, bounces - 1), gloss) : shaded;
  return add(shiny, [1, 1, 1], Math.max(0, mirrored.direction.dot(SUN)) ** 80);
}

function seenFrom(eyeX: number, u: number, v: number): Rgb {
  const towards = new Vector3((u - 0.5) * 0.76 - eyeX / WINDOW_DISTANCE, 1, (v - 0.5) * 0.57 - 0.21).normalize();
  return trace(new Ray(EYE.clone().setX(eyeX), towards), 2);
}

export function marbles(): Files {
  const picture = (eyeX: number): Uint8Array =>
    jpeg(WIDTH, HEIGHT, (u, v) =>
      [-3, -1, 1, 3].reduce<Rgb>(
        (sum, at, index) =>
          add(sum, seenFrom(eyeX, u + at / 8 / WIDTH, v + (((index * 3) % 4) - 1.5) / 4 / HEIGHT), 0.25),
        [0, 0, 0],
      ),
    );
  return { 'images/marbles-left.jpg': picture(-HALF_SEPARATION), 'images/marbles-right.jpg': picture(HALF_SEPARATION) };
}
