/** Presses the show's buttons by mouse, pen and touch, and reports pointer input to the timeouts. */

import { isSolid } from '../../../schema/show/items.ts';
import type { ShowObject } from '../../../schema/show/show.ts';
import { now } from '../../playback/clock.ts';
import type { Player } from '../../playback/player.ts';
import type { FrameState } from '../../scene/frame-state.ts';
import { type Hit, pick, targetsOf } from '../../scene/picking.ts';
import { element } from '../dom/elements.ts';
import type { Cursor } from '../input/cursor.ts';
import { canvasPixelOf } from '../input/trackball.ts';

/** Describes a pointer that is held down on a step with buttons. */
interface Press {
  readonly began: PointerEvent;
  /** The button on which the pointer went down, if any. */
  button: ShowObject | null;
  /** How far the pointer must move, in CSS pixels, before the press becomes a drag of the view. */
  slack: number;
}

const MOUSE_SLACK_PIXELS = 10;
const FINGER_SLACK_PIXELS = 32;
/**
 * A finger's slack is at least this fraction of the window's shorter side, because an arm that reaches for a wall
 * display wanders over many pixels.
 */
const FINGER_SLACK_SHARE = 0.05;
/** A moving pointer is reported to the timeouts at most once in this time. */
const MOVE_REPORT_SECONDS = 0.2;
/** The object under a still mouse is checked at this interval, because picking a large model on every frame is slow. */
const RECHECK_SECONDS = 0.1;
const PRIMARY_BUTTON = 0;

/** An object that only forwards the pointer to devices does not count as a button. */
export function isButton({ actions }: ShowObject): boolean {
  return actions.some(({ kind }) => kind !== 'forward');
}

/**
 * Returns how far a pointer may move before it drags the view. On a step with buttons, a finger drags the view only if
 * there is a model that turns by itself, or one that is not itself a button.
 */
function slackFor({ pointerType }: PointerEvent, { moment }: FrameState): number {
  const objects = moment.objects.filter(({ overlaid }) => !overlaid).map(({ object }) => object);
  if (pointerType === 'mouse') return MOUSE_SLACK_PIXELS;
  const turns = (object: ShowObject): boolean =>
    isSolid(object) && object.drag
      ? object.drag === 'object'
      : isSolid(object) && !object.placement.hud && !isButton(object);
  if (!objects.some(turns)) return Infinity;
  return Math.max(FINGER_SLACK_PIXELS, FINGER_SLACK_SHARE * Math.min(innerWidth, innerHeight));
}

export function attachPointing(canvas: HTMLCanvasElement, player: Player, cursor: Cursor): void {
  const presses = new Map<number, Press>();
  const halo = document.body.appendChild(element('div', { class: 'press-halo', hidden: '' }));
  let frameState: FrameState | null = null;
  let mouse: PointerEvent | null = null;
  let recheck: ReturnType<typeof setTimeout> | null = null;
  let moveReportedAt = -Infinity;

  /**
   * Picks the object under the pointer. As in Present3D, a caption or a frame in front of a button does not block it.
   * An object that a timeout shows does.
   */
  function hitAt(place: PointerEvent): Hit | null {
    const targets = frameState
      ? targetsOf(frameState).filter(({ sceneObject, overlaid }) => overlaid || sceneObject.object.actions.length > 0)
      : [];
    if (!frameState || targets.length === 0) return null;
    const pickRay = player.stage.renderer.rayAt(frameState.loadedShow.settings, ...canvasPixelOf(place, player));
    if (!pickRay) return null;
    const timeoutButtons = targets.filter(
      ({ sceneObject, overlaid }) => overlaid && sceneObject.object.actions.length > 0,
    );
    return pick(timeoutButtons, pickRay) ?? pick(targets, pickRay);
  }

  function buttonAt(place: PointerEvent): ShowObject | null {
    const object = hitAt(place)?.sceneObject.object;
    return object && isButton(object) ? object : null;
  }

  function updateCursor(): void {
    cursor.overButton(mouse !== null && buttonAt(mouse) !== null);
  }

  function showPressed(button: ShowObject | null, place: PointerEvent): void {
    player.showPressed(button);
    halo.hidden = button === null;
    halo.style.translate = `${place.clientX}px ${place.clientY}px`;
  }

  /** Sends the event to devices if the pointer is on an object that forwards it, and returns whether it is on one. */
  function forward(event: PointerEvent, phase: 'down' | 'move' | 'up'): boolean {
    const forwards = ({ actions }: ShowObject): boolean => actions.some(({ kind }) => kind === 'forward');
    const hit = frameState?.moment.objects.some(({ object }) => forwards(object)) ? hitAt(event) : null;
    if (!hit) return false;
    for (const action of hit.sceneObject.object.actions) {
      if (action.kind !== 'forward' || (action.events === 'touch' && event.pointerType !== 'touch')) continue;
      const { pointerId, buttons } = event;
      player.applyEffect({ type: 'forward', events: action.events, phase, pointerId, buttons, x: hit.x, y: hit.y });
    }
    return forwards(hit.sceneObject.object);
  }

  function down(event: PointerEvent): void {
    const onCanvas = event.target === canvas;
    const hit = onCanvas && event.button === PRIMARY_BUTTON ? hitAt(event) : null;
    const button = hit && isButton(hit.sceneObject.object) ? hit.sceneObject.object : null;
    if (onCanvas && frameState?.moment.objects.some(({ object }) => object.actions.length > 0)) {
      const slack = forward(event, 'down') ? Infinity : slackFor(event, frameState);
      presses.set(event.pointerId, { began: event, button, slack });
      if (button) showPressed(button, event);
    }
    player.noteInput(button !== null && hit?.overlaid === true);
  }

  function move(event: PointerEvent): void {
    if (now() - moveReportedAt >= MOVE_REPORT_SECONDS) {
      moveReportedAt = now();
      player.noteInput(true);
    }
    mouse = event.target === canvas && event.pointerType !== 'touch' && event.buttons === 0 ? event : null;
    updateCursor();
    if (event.target === canvas) forward(event, 'move');

    const press = presses.get(event.pointerId);
    if (!press) return;
    if (Math.hypot(event.clientX - press.began.clientX, event.clientY - press.began.clientY) > press.slack) {
      release(event);
      return;
    }
    // This keeps the move from the trackball.
    event.stopPropagation();
    if (press.button) showPressed(buttonAt(event) === press.button ? press.button : null, event);
  }

  function release(event: PointerEvent): Press | undefined {
    const press = presses.get(event.pointerId);
    presses.delete(event.pointerId);
    if (press?.button) showPressed(null, event);
    return press;
  }

  function up(event: PointerEvent): void {
    if (event.target === canvas) forward(event, 'up');
    const button = release(event)?.button;
    if (!button || buttonAt(event) !== button) return;
    // This stops other listeners from treating the release as a tap on the slide.
    event.preventDefault();
    player.activateButton(button);
  }

  const capturing = { capture: true };
  window.addEventListener('pointerdown', down, capturing);
  window.addEventListener('pointermove', move, capturing);
  window.addEventListener('pointerup', up, capturing);
  window.addEventListener('pointercancel', release, capturing);
  window.addEventListener('wheel', () => player.noteInput(), { capture: true, passive: true });
  player.listen({
    frameDrawn(drawn) {
      frameState = drawn;
      // A button may appear, vanish or move under a mouse that is not moving.
      if (!mouse || recheck !== null) return;
      recheck = setTimeout(() => {
        recheck = null;
        updateCursor();
      }, RECHECK_SECONDS * 1000);
    },
  });
}
