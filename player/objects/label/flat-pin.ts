/** Pins a label to a point of a picture, a movie, a graph or a text. */
import { Box3, MathUtils, Vector3 } from 'three';
import type { Label } from '../../../schema/show/show.ts';
import { HOME_VIEW } from '../../camera/space.ts';
import type { SlideGeometry } from '../../protocol/session.ts';
import type { ObjectContent } from '../../scene/object-content.ts';
import { WHOLE } from '../../scene/quad.ts';
import type { FramedContent } from '../picture/quad-content.ts';
import { onSlide, type Pin, type Sighting } from './pin.ts';

type FlatContent = ObjectContent & Partial<FramedContent>;

/** The label lies this far to the side of its point, and this far above it, in heights of the slide. */
const [REACH, RISE] = [0.06, 0.055];
/** The label fades out while its point moves this far out of the region that shows, as a fraction of that. */
const FADE_MARGIN = 0.04;

/** Returns the rectangle around the quads that show, in the content's own coordinates. */
function boundsOf({ quads = [] }: ObjectContent): Box3 {
  const unit = new Box3(new Vector3(), new Vector3(1, 0, 1));
  const bounds = quads.reduce(
    (all, { visible, matrix }) => (visible ? all.union(unit.clone().applyMatrix4(matrix)) : all),
    new Box3(),
  );
  return bounds.isEmpty() ? unit : bounds;
}

/** Returns the `at` of a point, which is given in the content's own coordinates. */
export function fractionsOn(content: FlatContent, point: Vector3): [x: number, y: number] {
  const [x0, y0, x1, y1] = content.framing?.shownRegion?.() ?? WHOLE;
  const { x, z } = boundsOf(content).getParameter(point, new Vector3());
  return [MathUtils.lerp(x0, x1, x), MathUtils.lerp(y0, y1, z)];
}

export function flatPin({ point }: Label, content: FlatContent, slide: SlideGeometry): Pin {
  function sightWith(toEye: ObjectContent['rest']): Sighting {
    // The fractions are of the whole picture, so that the point stays on its subject as the region changes.
    const [x0, y0, x1, y1] = content.framing?.shownRegion?.() ?? WHOLE;
    const [x, y] = point ? [(point[0] - x0) / (x1 - x0), (point[1] - y0) / (y1 - y0)] : [0.5, 0.5];
    const { min, max } = boundsOf(content);
    const seen = onSlide(
      new Vector3(MathUtils.lerp(min.x, max.x, x), 0, MathUtils.lerp(min.z, max.z, y)).applyMatrix4(toEye),
      slide,
    );
    const presence = 1 - MathUtils.smoothstep(Math.max(-x, -y, x - 1, y - 1), 0, FADE_MARGIN);
    return { ...seen, edges: { left: seen.x - REACH, right: seen.x + REACH }, rise: RISE, presence, dimness: 0 };
  }
  const home = sightWith(HOME_VIEW.clone().multiply(content.rest));
  return { homeAt: () => home, sight: ({ group }) => sightWith(group.matrix) };
}
