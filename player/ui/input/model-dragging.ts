/** Turns and zooms single models by mouse, touch and keys. The trackball keeps whatever input this does not claim. */
import { Vector2 } from 'three';
import { subjectNameOf } from '../../../schema/show/items.ts';
import { rotateView, stopSpin, trackballRotation, zoomView } from '../../camera/view.ts';
import { now } from '../../playback/clock.ts';
import type { Player } from '../../playback/player.ts';
import type { SlidePointer } from '../../protocol/snapshot.ts';
import type { FrameState } from '../../scene/frame-state.ts';
import type { Notices } from '../overlays/notice.ts';
import { claims } from './claims.ts';
import { canvasPixelOf, slidePointerOf, THROW_SECONDS, ZOOM_PER_WHEEL_PIXEL } from './trackball.ts';
import { type ModelObject, type Move, modelAt, modelsIn, movedOrbit } from './turnable-models.ts';

const NUDGES = {
  left: { right: -15 },
  right: { right: 15 },
  up: { up: 15 },
  down: { up: -15 },
  in: { zoom: 1.25 },
  out: { zoom: 0.8 },
} satisfies Record<string, Move>;

export type Nudge = keyof typeof NUDGES | 'next';

export interface Dragging {
  nudge(way: Nudge): void;
  /** These two are for the remote control. They return false if the slide should move instead. */
  turnBy(by: SlidePointer): boolean;
  zoomBy(factor: number): boolean;
}

/** The pointers that are held down for one model. Their places are in heights of the slide. */
interface Gesture {
  readonly model: ModelObject;
  readonly began: PointerEvent;
  readonly held: Map<number, Vector2>;
  trail: { readonly place: Vector2; readonly seconds: number }[];
  isTap: boolean;
}

/** A drag across the slide's height turns a model by this many degrees. */
const DEGREES_PER_HEIGHT = 300;
const [NUDGE_SECONDS, COAST_SECONDS] = [0.3, 0.9];
const SLOWEST_THROW_DEGREES_PER_SECOND = 40;
/** Two taps count as a double tap if they are within this time, and each moves less than the first of these distances. */
const [TAP_SECONDS, TAP_PIXELS, DOUBLE_TAP_PIXELS] = [0.4, 12, 48];
const RIGHT_BUTTON = 2;

const pixelsBetween = (a: PointerEvent, b: PointerEvent): number =>
  Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);

export function attachDragging(player: Player, notices: Notices): Dragging {
  const canvas = player.stage.renderer.webgl.domElement;
  let frameState: FrameState | null = null;
  let gesture: Gesture | null = null;
  let lastTap: PointerEvent | null = null;
  /** The keys turn the model that was touched or chosen last. */
  let chosen: ModelObject | null = null;

  const move = (model: ModelObject, by: Move, seconds = 0): void => {
    if (model.object.drag === 'object' && !player.sendToLeader)
      player.moveModel(model.object.id, (present) => movedOrbit(model, present, by), seconds);
  };

  /** Returns the model that an event is for, and claims the event. It returns null if the event is for the slide. */
  function claim(event: MouseEvent): ModelObject | null {
    const models = modelsIn(frameState);
    if (!frameState || !models.some(({ object }) => object.drag)) return null;
    const pickRay = player.stage.renderer.rayAt(frameState.loadedShow.settings, ...canvasPixelOf(event, player));
    const [first] = models;
    const found = pickRay ? modelAt(models, pickRay.rayFor) : first && { model: first, isOn: false };
    if (!found?.model.object.drag) return null;
    claims.set(event, found.isOn && found.model.object.drag === 'object' ? 'on' : 'beside');
    chosen = found.model;
    return chosen;
  }

  function placeOf(event: PointerEvent, began: PointerEvent): Vector2 {
    const { width = 1, height = 1 } = frameState?.loadedShow.settings.slide ?? {};
    const { x, y } = slidePointerOf(event, player, began);
    return new Vector2((x * width) / height / 2, y / 2);
  }

  function down(event: PointerEvent): void {
    if (claims.has(event)) return;
    const model = gesture ? gesture.model : claim(event);
    if (!model) return;
    if (gesture) claims.set(event, 'on');
    gesture = gesture
      ? { ...gesture, isTap: false, trail: [] }
      : { model, began: event, held: new Map(), trail: [], isTap: true };
    gesture.held.set(event.pointerId, placeOf(event, gesture.began));
    // A touch stops a model that is still coasting.
    if (frameState?.gliding && frameState.orbits?.[model.object.id]) move(model, {});
  }

  function drag(event: PointerEvent): void {
    const from = gesture?.held.get(event.pointerId);
    if (!gesture || !from) return;
    const { model, held, began } = gesture;
    const to = placeOf(event, began);
    const other = [...held].find(([id]) => id !== event.pointerId)?.[1];
    held.set(event.pointerId, to);
    gesture.isTap &&= pixelsBetween(event, began) <= TAP_PIXELS;
    if (other) move(model, { zoom: Math.max(0.01, to.distanceTo(other)) / Math.max(0.01, from.distanceTo(other)) });
    else if (event.buttons === RIGHT_BUTTON) move(model, { zoom: Math.exp(2 * (from.y - to.y)) });
    else {
      gesture.trail = [...gesture.trail.slice(-30), { place: to, seconds: event.timeStamp / 1000 }];
      move(model, { right: (to.x - from.x) * DEGREES_PER_HEIGHT, up: (to.y - from.y) * DEGREES_PER_HEIGHT });
    }
  }

  function coast({ model, trail }: Gesture, releasedAt: number): void {
    const recent = trail.filter(({ seconds }) => releasedAt - seconds <= THROW_SECONDS);
    const [from, to] = [recent[0], recent.at(-1)];
    if (!from || !to) return;
    const seconds = Math.max(releasedAt - from.seconds, THROW_SECONDS / 2);
    const speed = to.place
      .clone()
      .sub(from.place)
      .multiplyScalar(DEGREES_PER_HEIGHT / seconds);
    if (speed.length() < SLOWEST_THROW_DEGREES_PER_SECOND) return;
    const { x, y } = speed.clampLength(0, 720).multiplyScalar(COAST_SECONDS / 3);
    move(model, { right: x, up: y }, COAST_SECONDS);
  }

  function up(event: PointerEvent): void {
    const ended = gesture;
    if (!ended?.held.delete(event.pointerId) || ended.held.size > 0) return;
    gesture = null;
    if (event.type === 'pointercancel') return;
    // A release that pressed a button has had its default prevented.
    const isTap = ended.isTap && !event.defaultPrevented;
    const isDouble =
      isTap &&
      lastTap &&
      event.timeStamp - lastTap.timeStamp < TAP_SECONDS * 1000 &&
      pixelsBetween(event, lastTap) < DOUBLE_TAP_PIXELS;
    lastTap = isTap && !isDouble ? event : null;
    if (isDouble) player.resetView();
    else if (!ended.isTap) coast(ended, event.timeStamp / 1000);
  }

  const turnable = (): ModelObject[] => modelsIn(frameState).filter(({ object }) => object.drag === 'object');

  /** Moves the chosen model. Returns false if the step's models leave the keys to the slide. */
  function moveChosen(by: Move, seconds: number): boolean {
    const model = turnable().find((each) => each === chosen) ?? turnable()[0];
    // Keys add up, so each goes on from where the one before was heading.
    if (model) player.moveModel(model.object.id, (_, wanted) => movedOrbit(model, wanted, by), seconds);
    const models = modelsIn(frameState);
    return model !== undefined || (models.length > 0 && models.every(({ object }) => object.drag));
  }

  function chooseNext(): void {
    const models = turnable();
    chosen = models[(Math.max(0, models.indexOf(chosen as ModelObject)) + 1) % models.length] ?? null;
    const { alt, name } = chosen?.object ?? {};
    notices.confirm(
      chosen
        ? `The keys turn ${alt || name || (chosen.object.kind === 'volume' ? 'the volume' : subjectNameOf(chosen.object))}`
        : 'The keys turn the slide',
    );
  }

  const capturing = { capture: true };
  canvas.addEventListener('pointerdown', down, capturing);
  canvas.addEventListener('pointermove', drag);
  for (const type of ['pointerup', 'pointercancel'] as const) canvas.addEventListener(type, up);
  canvas.addEventListener(
    'wheel',
    (event) => {
      const model = claim(event);
      if (model) move(model, { zoom: Math.exp(-event.deltaY * ZOOM_PER_WHEEL_PIXEL) });
    },
    { ...capturing, passive: true },
  );
  player.listen({
    frameDrawn(drawn) {
      frameState = drawn;
    },
  });
  player.redraw();

  return {
    nudge(way) {
      if (player.sendToLeader) return;
      if (way === 'next') return chooseNext();
      const { right = 0, up: upwards = 0, zoom = 1 }: Move = NUDGES[way];
      if (moveChosen(NUDGES[way], NUDGE_SECONDS)) return;
      const { axis } = trackballRotation({ x: 0, y: 0 }, { x: right / 100, y: upwards / 100 });
      const radians = (Math.hypot(right, upwards) * Math.PI) / 180;
      player.moveView((view) => zoomView(rotateView(stopSpin(view, now()), { axis, radians }), 1 / zoom));
    },
    turnBy: ({ x, y }) => moveChosen({ right: (x * DEGREES_PER_HEIGHT) / 2, up: (y * DEGREES_PER_HEIGHT) / 2 }, 0),
    zoomBy: (zoom) => moveChosen({ zoom }, 0),
  };
}
