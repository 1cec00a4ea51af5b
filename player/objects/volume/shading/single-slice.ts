import { Vector3 } from 'three';
import type { Direction, Volume } from '../../../../schema/show/show.ts';
import type { PreparedVolume } from '../../../formats/volume/prepare/prepared.ts';

/** Radiologists see a sagittal slice from the patient's left, a coronal one from the front and an axial one from the feet. */
const SCAN_VIEWS: readonly Direction[] = [
  [90, 0],
  [0, 0],
  [0, -90],
];
const FROM_ABOVE: Direction = [0, 90];

/** With a theme, a volume that is one voxel thick is shown as a picture is, unless its tag says otherwise. */
export function asSingleSlice(
  volume: Volume,
  { gridSize, grid, format }: Pick<PreparedVolume, 'gridSize' | 'grid' | 'format'>,
): Volume {
  const thin = gridSize.lastIndexOf(1);
  if (thin === -1 || !volume.hasThemedView || volume.transferFunction || volume.renderer) return volume;
  const normal = (grid ? new Vector3(...(grid.steps[thin] ?? [])) : new Vector3().setComponent(thin, 1))
    .toArray()
    .map(Math.abs);
  const axis = normal.indexOf(Math.max(...normal));
  const seenFrom = axis === 2 && (format === 'pictures' || format === 'tiff') ? FROM_ABOVE : SCAN_VIEWS[axis];
  return { ...volume, technique: volume.technique ?? 'slice', placement: { ...volume.placement, seenFrom } };
}
