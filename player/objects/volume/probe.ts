/** Follows a ray through a small copy of the voxels, to find what a pointer is on and whether a label's point is hidden. */

import { Ray, Vector3 } from 'three';
import type { Grid } from '../../formats/volume/prepare/prepared.ts';
import type { VolumeFrame } from './drawing/ray-uniforms.ts';
import { UNIT_CUBE } from './geometry/region.ts';
import type { Shading } from './shading/shading.ts';
import { COLOR_CELLS, OPACITY_LENGTH } from './shading/tables.ts';

function valueAt({ size, samples, slope, intercept }: Grid, place: Vector3): number {
  const [x = 0, y = 0, z = 0] = size.map((count, axis) =>
    Math.max(0, Math.min(count - 1, Math.floor(place.getComponent(axis) * count))),
  );
  return (samples[(z * size[1] + y) * size[0] + x] as number) * slope + intercept;
}

/** Returns the opacity of `OPACITY_LENGTH` of a value. */
function opacityOf(value: number, shading: Shading, colors: Float32Array | null): number {
  const {
    technique,
    window: [low, high],
    transfer,
    alpha,
    cutoff,
  } = shading;
  const level = Math.max(0, Math.min(1, (value - low) / (high - low)));
  if (technique === 'slice') return 1;
  if (technique === 'isosurface') return Number(level >= shading.level);
  const place = transfer ? Math.max(0, Math.min(1, level * transfer.scale + transfer.offset)) : 0;
  const opacity = Math.min(1, alpha * (colors?.[4 * Math.round(place * (COLOR_CELLS - 1)) + 3] ?? level));
  return opacity > cutoff ? opacity : 0;
}

export interface Probed {
  /** This is where the ray enters the region. */
  readonly entry: Vector3;
  /** This is where half of all that the ray sees lies in front. It is null if the ray sees nothing. */
  readonly seen: Vector3 | null;
  readonly opacity: number;
}

/** The ray and the points are in the box's coordinates. Returns null if the ray misses the region within `reach`. */
export function probe(
  ray: Ray,
  reach: number,
  frame: VolumeFrame,
  grid: Grid,
  colors: Float32Array | null,
): Probed | null {
  const { regionToBox, boxToTexture, shading } = frame;
  const toRegion = regionToBox.clone().invert();
  const inRegion = new Ray().copy(ray).applyMatrix4(toRegion);
  const entry = UNIT_CUBE.containsPoint(inRegion.origin)
    ? ray.origin.clone()
    : inRegion.intersectBox(UNIT_CUBE, new Vector3())?.applyMatrix4(regionToBox);
  const start = entry?.distanceTo(ray.origin) ?? Infinity;
  if (!entry || start > reach) return null;
  const opacities: number[] = [];
  const pointAt = (index: number): Vector3 => ray.at(start + 1e-6 + index * OPACITY_LENGTH, new Vector3());
  let clear = 1;
  for (let index = 0; clear > 0.01 && start + index * OPACITY_LENGTH <= reach && index < 4 / OPACITY_LENGTH; index++) {
    if (index > 0 && !UNIT_CUBE.containsPoint(pointAt(index).applyMatrix4(toRegion))) break;
    clear *= 1 - opacityOf(valueAt(grid, pointAt(index).applyMatrix4(boxToTexture)), shading, colors);
    opacities.push(1 - clear);
  }
  const seen = clear < 1 ? pointAt(opacities.findIndex((opacity) => opacity >= (1 - clear) / 2)) : null;
  return { entry, seen, opacity: 1 - clear };
}
