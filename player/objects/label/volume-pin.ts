/** Pins a label to a point of a volume. */
import { MathUtils, Matrix4, type Ray, Vector3 } from 'three';
import type { Label, Volume } from '../../../schema/show/show.ts';
import { HOME_VIEW } from '../../camera/space.ts';
import type { SlideGeometry } from '../../protocol/session.ts';
import { motionOf } from '../../scene/motion.ts';
import { UNIT_CUBE } from '../volume/geometry/region.ts';
import type { ShownVolume } from '../volume/shown-volume.ts';
import type { Pin } from './pin.ts';
import { FADE_REACH, hiddenShare, placeOnSolid, shareInWindow } from './solid-point.ts';

/** A point may lie this deep in opaque matter and still count as seen, as a fraction of the volume's radius. */
const SURFACE_DEPTH = 0.06;

/** A label without `at` points at the middle of the region, and never counts as hidden. */
export function volumePin(label: Label, volume: Volume, content: ShownVolume, slide: SlideGeometry): Pin {
  const motion = motionOf(volume.placement, 'solid', content, null, slide);
  const point = label.point
    ? new Vector3(...label.point).applyMatrix4(content.toFractions.clone().invert())
    : content.sphere.center;
  const blocks = (ray: Ray, reach: number): number =>
    MathUtils.smoothstep(content.probe(ray, reach)?.opacity ?? 0, 0.7, 0.98);
  return {
    homeAt(layerTop) {
      const pose = content.poseAt(content.values.settledAt(layerTop));
      return placeOnSolid(pose.sphere, motion.at(0, HOME_VIEW, pose), point, slide);
    },
    sight({ group: { matrix } }) {
      const { sphere } = content.pose;
      const regionToBox = content.drawn?.regionToBox ?? new Matrix4();
      // A point that is cut away moves onto the face of the cut, and fades.
      const shown = UNIT_CUBE.clampPoint(
        point.clone().applyMatrix4(regionToBox.clone().invert()),
        new Vector3(),
      ).applyMatrix4(regionToBox);
      const isUncut = label.point
        ? 1 - MathUtils.smoothstep(shown.distanceTo(point), 0, FADE_REACH * sphere.radius)
        : 1;
      const presence = isUncut * shareInWindow(content.window, shown, matrix, sphere.radius);
      const eye = new Vector3().applyMatrix4(matrix.clone().invert());
      const dimness = label.point && presence > 0 ? hiddenShare(shown, eye, SURFACE_DEPTH * sphere.radius, blocks) : 0;
      return { ...placeOnSolid(sphere, matrix, shown, slide), rise: 0, presence, dimness };
    },
  };
}
