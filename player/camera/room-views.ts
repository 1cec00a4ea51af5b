/** Builds off-axis views from one head position through each screen of a room, such as a video wall or a CAVE. */
import { Matrix4, Quaternion, Vector3 } from 'three';
import type { Vec3 } from '../../schema/show/show.ts';
import type { Size } from '../../schema/show/size.ts';
import type { Displays, Viewport } from '../protocol/displays.ts';
import type { SlideGeometry } from '../protocol/session.ts';
import type { Stereo } from '../protocol/stereo.ts';
import type { EyeView } from './eye-views.ts';
import type { Eye } from './eyes.ts';
import type { Rectangle } from './framing.ts';
import { stereoMixOf } from './stereo-mixes.ts';
import { halvesOf } from './stereo-split.ts';

/**
 * Returns a viewport's pixels. It rounds edges rather than sizes, so that neighbours neither overlap nor leave a gap.
 */
export function pixelsOf({ area: [x, y, width, height] }: Viewport, canvas: Size): Rectangle {
  const [left, bottom] = [Math.round(x * canvas.width), Math.round(y * canvas.height)];
  const [right, top] = [Math.round((x + width) * canvas.width), Math.round((y + height) * canvas.height)];
  return { x: left, y: bottom, width: Math.max(1, right - left), height: Math.max(1, top - bottom) };
}

export function roomViews(
  canvas: Size,
  room: Displays,
  viewports: readonly Viewport[],
  slide: SlideGeometry,
  stereo: Stereo,
): EyeView[] {
  // The origin of eye space is the point from which the slide is seen square on.
  const [x, y, z] = room.slide?.center ?? room.head;
  const origin = new Vector3(x, z, room.slide ? slide.distance - y : -y);
  const inEyeSpace = (point: Vec3): Vector3 => new Vector3(point[0], point[2], -point[1]).sub(origin);
  const swapped = (eye: Eye): Eye => (stereo.swapped === (eye === 'left') ? 'right' : 'left');

  function viewOf({ screen }: Viewport, viewport: Rectangle, eye: Eye | null, lens: Eye = 'left'): EyeView {
    const position = inEyeSpace(room.head);
    if (eye) position.x += (stereo.eyeSeparationMetres / 2) * (eye === 'left' ? -1 : 1);
    const corner = inEyeSpace(screen.lowerLeft);
    const [across, up] = [inEyeSpace(screen.lowerRight).sub(corner), inEyeSpace(screen.upperLeft).sub(corner)];
    const xAxis = across.clone().normalize();
    const zAxis = across.clone().cross(up).normalize();
    const yAxis = zAxis.clone().cross(xAxis);
    const distance = Math.max(1e-4, -corner.sub(position).dot(zAxis));
    const [left, bottom] = [corner.dot(xAxis) / distance, corner.dot(yAxis) / distance];
    const [wide, high] = [across.length() / distance, up.dot(yAxis) / distance];
    // The slide's rectangle is where it would be if this screen faced it. It sets the resolution of pictures and the
    // speed of drags.
    const [width, height] = [
      (slide.width / slide.distance / wide) * viewport.width,
      (slide.height / slide.distance / high) * viewport.height,
    ];
    const middle = {
      x: viewport.x - (left / wide) * viewport.width,
      y: viewport.y - (bottom / high) * viewport.height,
    };
    return {
      viewport,
      slide: {
        x: middle.x - width / 2,
        y: middle.y - height / 2,
        width: Math.round(width) || 1,
        height: Math.round(height) || 1,
      },
      eye: eye ?? 'left',
      lens,
      position,
      rotation: new Quaternion().setFromRotationMatrix(new Matrix4().makeBasis(xAxis, yAxis, zAxis)),
      frustum: { left, right: left + wide, bottom, top: bottom + high },
    };
  }

  return viewports.flatMap((viewport) => {
    const area = pixelsOf(viewport, canvas);
    const fixed = viewport.eye === 'both' ? null : viewport.eye;
    if (stereoMixOf(stereo))
      return (['left', 'right'] as const).map((lens) => viewOf(viewport, area, swapped(fixed ?? lens), lens));
    if (fixed || !stereo.on) return viewOf(viewport, area, fixed && swapped(fixed));
    const halves = halvesOf(area, slide, stereo);
    if (!halves) return viewOf(viewport, area, swapped(stereo.mode === 'RIGHT_EYE' ? 'right' : 'left'));
    return halves.areas.map((half, index) =>
      viewOf(
        viewport,
        { ...half, x: area.x + half.x, y: area.y + half.y },
        swapped((index === 0) === halves.leftEyeFirst ? 'left' : 'right'),
      ),
    );
  });
}
