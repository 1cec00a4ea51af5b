/** Works out how one view sees a volume's region. */
import { Box2, Matrix4, Vector2, Vector3, Vector4 } from 'three';
import type { Rectangle } from '../../../camera/framing.ts';
import type { ViewPass } from '../../../scene/object-content.ts';
import { sphereAround, UNIT_CUBE } from '../geometry/region.ts';

export interface Sighting {
  /** Its near and far planes lie close around the region, so that depths within it are precise. */
  readonly projection: Matrix4;
  readonly boxToClip: Matrix4;
  /** These are the pixels of the view that the region can cover. */
  readonly area: Rectangle;
  /** Whether the eye is inside the region, or so close that the frame's near plane may cut it. */
  readonly isClose: boolean;
}

const MOST_FAR_TO_NEAR = 2000;
/** These are in radii of the region. */
const [REACH, CLOSE] = [1.02, 0.1];

function areaOf(cubeToClip: Matrix4, { width, height }: Rectangle): Rectangle | null {
  const corners = Array.from({ length: 8 }, (_, bits) =>
    new Vector4(bits & 1, (bits >> 1) & 1, bits >> 2, 1).applyMatrix4(cubeToClip),
  );
  if (corners.some(({ w }) => w <= 0)) return { x: 0, y: 0, width, height };
  const size = new Vector2(width, height);
  const { min, max } = new Box2().setFromPoints(
    corners.map(({ x, y, w }) =>
      new Vector2(x, y)
        .divideScalar(2 * w)
        .addScalar(0.5)
        .clampScalar(0, 1)
        .multiply(size),
    ),
  );
  max.ceil().sub(min.floor());
  return max.x > 0 && max.y > 0 ? { x: min.x, y: min.y, width: max.x, height: max.y } : null;
}

/** Returns null if the view sees nothing of the region. */
export function sightingOf(view: ViewPass, regionToBox: Matrix4, boxToEye: Matrix4): Sighting | null {
  const { viewport, position, rotation } = view;
  const regionToEye = boxToEye.clone().multiply(regionToBox);
  const { center, radius } = sphereAround(regionToBox).applyMatrix4(boxToEye);
  const depth = -center.sub(position).applyQuaternion(rotation.clone().invert()).z;
  const far = depth + REACH * radius;
  const near = Math.max(depth - REACH * radius, far / MOST_FAR_TO_NEAR);
  if (!(far > near && near > 0 && regionToEye.determinant() !== 0)) return null;
  const projection = view.projection(near, far);
  const boxToClip = projection.clone().multiply(new Matrix4().makeTranslation(position).invert()).multiply(boxToEye);
  const area = areaOf(boxToClip.clone().multiply(regionToBox), viewport);
  const nearest = UNIT_CUBE.clampPoint(position.clone().applyMatrix4(regionToEye.clone().invert()), new Vector3());
  return (
    area && {
      projection,
      boxToClip,
      area,
      isClose: nearest.applyMatrix4(regionToEye).distanceTo(position) < CLOSE * radius,
    }
  );
}
