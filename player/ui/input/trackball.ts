/** Turns, pans and zooms the slide by mouse, wheel and touch. */

import { pointerOn } from '../../camera/framing.ts';
import { panView, rotateView, stopSpin, trackballRotation, zoomView } from '../../camera/view.ts';
import { now } from '../../playback/clock.ts';
import type { Player } from '../../playback/player.ts';
import type { SlidePointer, Throw } from '../../protocol/snapshot.ts';
import { claims } from './claims.ts';

interface Sample extends SlidePointer {
  readonly seconds: number;
}

/** These are the bits of `PointerEvent.buttons`. */
const [LEFT, RIGHT, MIDDLE] = [1, 2, 4];
/** The speed of a throw is measured over this much of the end of the drag. */
export const THROW_SECONDS = 0.1;
const SLOWEST_THROW_RADIANS_PER_SECOND = 0.3;
export const ZOOM_PER_WHEEL_PIXEL = 0.001;

/** Returns an event's position in device pixels from the canvas's lower left corner, as the scene renderer counts. */
export function canvasPixelOf(event: MouseEvent, { stage: { renderer } }: Player): [x: number, y: number] {
  const box = renderer.webgl.domElement.getBoundingClientRect();
  return [
    ((event.clientX - box.left) / box.width) * renderer.size.width,
    ((box.bottom - event.clientY) / box.height) * renderer.size.height,
  ];
}

/** Returns an event's position on the slide. In split stereo, a drag is measured in the half in which it `began`. */
export function slidePointerOf(event: MouseEvent, player: Player, began = event): SlidePointer {
  if (!player.shown) return { x: 0, y: 0 };
  const view = player.stage.renderer.viewNear(player.shown.loadedShow.settings, ...canvasPixelOf(began, player));
  return pointerOn(view, ...canvasPixelOf(event, player));
}

/** Returns the spin that goes on after a drag is released, or null if the drag had all but stopped. */
function throwOf(trail: readonly Sample[], releasedAt: number): Throw | null {
  const recent = trail.filter(({ seconds }) => releasedAt - seconds <= THROW_SECONDS);
  const [from, to] = [recent[0], recent.at(-1)];
  if (!from || !to || from.seconds === to.seconds) return null;
  const { axis, radians } = trackballRotation(from, to);
  const radiansPerSecond = radians / Math.max(releasedAt - from.seconds, THROW_SECONDS / 2);
  return radiansPerSecond < SLOWEST_THROW_RADIANS_PER_SECOND ? null : { axis, radiansPerSecond, since: now() };
}

export function attachTrackball(canvas: HTMLCanvasElement, player: Player): void {
  const held = new Map<number, SlidePointer>();
  let trail: Sample[] = [];
  let began: PointerEvent | undefined;

  const pan = (from: SlidePointer, to: SlidePointer, share = 1): void => {
    const slide = player.shown?.loadedShow.settings.slide;
    const by = { x: (to.x - from.x) * share, y: (to.y - from.y) * share };
    if (slide) player.moveView((view) => panView(view, slide, by));
  };

  const pinch = (from: SlidePointer, to: SlidePointer, other: SlidePointer): void => {
    const span = ({ x, y }: SlidePointer): number => Math.max(0.01, Math.hypot(x - other.x, y - other.y));
    pan(from, to, 1 / 2);
    player.moveView((view) => zoomView(view, span(from) / span(to)));
  };

  canvas.addEventListener('pointerdown', (event) => {
    // A pointer that is replayed from a device is unknown to the browser, and cannot be captured.
    if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
    if (claims.has(event)) return;
    if (held.size === 0) began = event;
    held.set(event.pointerId, slidePointerOf(event, player, began));
    trail = [];
    player.moveView((view) => stopSpin(view, now()));
  });

  canvas.addEventListener('pointermove', (event) => {
    const [from, to] = [held.get(event.pointerId), slidePointerOf(event, player, began)];
    player.setPointer(slidePointerOf(event, player));
    if (!from) return;
    const other = [...held].find(([id]) => id !== event.pointerId)?.[1];
    held.set(event.pointerId, to);
    if (other) pinch(from, to, other);
    else if (event.buttons & MIDDLE || event.buttons === (LEFT | RIGHT)) pan(from, to);
    else if (event.buttons === RIGHT) player.moveView((view) => zoomView(view, Math.exp(to.y - from.y)));
    else {
      trail = [...trail.slice(-30), { ...to, seconds: event.timeStamp / 1000 }];
      player.moveView((view) => rotateView(view, trackballRotation(from, to)));
    }
  });

  canvas.addEventListener('pointerup', (event) => {
    const thrown = held.delete(event.pointerId) && held.size === 0 ? throwOf(trail, event.timeStamp / 1000) : null;
    if (thrown) player.moveView((view) => ({ ...view, thrown }));
    trail = [];
  });
  canvas.addEventListener('pointercancel', (event) => held.delete(event.pointerId));
  canvas.addEventListener('dblclick', () => player.resetView());
  canvas.addEventListener('contextmenu', (event) => event.preventDefault());
  canvas.addEventListener(
    'wheel',
    (event) => {
      event.preventDefault();
      if (!claims.has(event)) player.moveView((view) => zoomView(view, Math.exp(event.deltaY * ZOOM_PER_WHEEL_PIXEL)));
    },
    { passive: false },
  );
}
