/**
 * The built-in studio as a panorama: a grey room with six soft boxes. Their directions, sizes and strengths are those of
 * model-viewer's neutral environment, so that a glTF model looks here as it does there.
 */
import { MathUtils, Vector3 } from 'three';
import type { Panorama } from '../../../formats/panorama.ts';

const WIDTH = 512;
/** The angles are in degrees. An azimuth of 0 is behind a viewer who sees the model from its front. */
const SOFT_BOXES = [
  { azimuth: 0, elevation: 21.4, size: 18.4, brightness: 16 },
  { azimuth: 90, elevation: 31, size: 16.2, brightness: 23 },
  { azimuth: 153, elevation: 16, size: 8.2, brightness: 80 },
  { azimuth: -153, elevation: 38.6, size: 6, brightness: 80 },
  { azimuth: -106, elevation: 36, size: 7, brightness: 80 },
  { azimuth: -60, elevation: 22, size: 7.4, brightness: 80 },
];
/** The edges of a soft box are blurred over this many radians to each side. */
const SOFTNESS = 0.06;
/** The room's brightness at the elevations from −90° to 90°, in steps of 15°. */
const ROOM = [0.47, 0.46, 0.44, 0.39, 0.28, 0.1, 0.14, 0.25, 0.32, 0.22, 0.24, 0.5, 0.63];

function directionOf(azimuth: number, elevation: number): Vector3 {
  return new Vector3().setFromSphericalCoords(1, Math.PI / 2 - elevation, azimuth);
}

function roomAt(elevation: number): number {
  const place = (elevation / Math.PI + 0.5) * (ROOM.length - 1);
  return MathUtils.lerp(ROOM[Math.floor(place)] ?? 0, ROOM[Math.ceil(place)] ?? 0, place % 1);
}

export function studioPanorama(): Panorama {
  const boxes = SOFT_BOXES.map(({ azimuth, elevation, size, brightness }) => {
    const towards = directionOf(MathUtils.degToRad(azimuth), MathUtils.degToRad(elevation));
    const side = new Vector3(0, 1, 0).cross(towards).normalize();
    return { towards, side, up: towards.clone().cross(side), half: MathUtils.degToRad(size / 2), brightness };
  });
  const [width, height] = [WIDTH, WIDTH / 2];
  const values = new Float32Array(width * height * 4).fill(1);
  for (let row = 0; row < height; row++) {
    const elevation = ((row + 0.5) / height - 0.5) * Math.PI;
    for (let column = 0; column < width; column++) {
      // three.js puts +X in the middle of a panorama, and +Z a quarter of its width to the right of that.
      const direction = directionOf((0.75 - (column + 0.5) / width) * 2 * Math.PI, elevation);
      let light = roomAt(elevation);
      for (const { towards, side, up, half, brightness } of boxes) {
        if (direction.dot(towards) < 0.9) continue;
        const within = (axis: Vector3): number =>
          MathUtils.smoothstep(half - direction.dot(axis), -SOFTNESS, SOFTNESS) -
          MathUtils.smoothstep(-half - direction.dot(axis), -SOFTNESS, SOFTNESS);
        light += brightness * within(side) * within(up);
      }
      values.fill(light, (row * width + column) * 4, (row * width + column) * 4 + 3);
    }
  }
  return { width, height, values };
}
