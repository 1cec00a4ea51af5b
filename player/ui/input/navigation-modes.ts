/** Implements flight, drive and terrain navigation. While one of them is on, the trackball gets no pointer moves. */

import { Ray } from 'three';
import { isSolid } from '../../../schema/show/items.ts';
import {
  centerOnGround,
  drive,
  driveStartView,
  fly,
  orbit,
  panOverGround,
  type Raycast,
} from '../../camera/navigation.ts';
import { stopSpin, viewMatrix } from '../../camera/view.ts';
import { now } from '../../playback/clock.ts';
import type { Player } from '../../playback/player.ts';
import type { SlidePointer } from '../../protocol/snapshot.ts';
import type { FrameState } from '../../scene/frame-state.ts';
import { pick, targetsOf } from '../../scene/picking.ts';
import { slidePointerOf } from './trackball.ts';

/** The notice that is shown when each mode is chosen. */
export const MODES = {
  1: 'Trackball',
  2: 'Flight: the pointer steers; left button faster, right slower, middle stops',
  3: 'Drive: the pointer steers; left button faster, right slower, middle stops',
  4: 'Terrain: drag to turn, middle button to slide, right or wheel to come closer',
} as const;

export type Mode = keyof typeof MODES;

/** These are the bits of `PointerEvent.buttons`. */
const [LEFT, RIGHT, MIDDLE] = [1, 2, 4];
/** Both are fractions of the model's radius. The acceleration is per second squared. */
const [ACCELERATION, EYE_HEIGHT] = [0.15, 0.01];
const LONGEST_FRAME_SECONDS = 0.25;

/** Starts listening to the pointer, and returns the function that changes the mode. */
export function attachModes(player: Player): (mode: Mode) => void {
  const canvas = player.stage.renderer.webgl.domElement;
  let mode: Mode = 1;
  let frameState: FrameState | null = null;
  let pointer: SlidePointer = { x: 0, y: 0 };
  let [buttons, speed, movedAt, travelling] = [0, 0, 0, false];

  const models = (): ReturnType<typeof targetsOf> =>
    (frameState ? targetsOf(frameState) : []).filter(
      ({ sceneObject: { object } }) => isSolid(object) && !object.placement.hud,
    );
  const radius = (): number =>
    Math.max(...models().map(({ sceneObject }) => sceneObject.sphere.radius), 0) || (frameState?.view.distance ?? 1);
  const raycast: Raycast = (from, direction) => {
    if (!frameState) return null;
    const ray = new Ray(from.clone(), direction.clone()).applyMatrix4(viewMatrix(frameState.view, frameState.now));
    return pick(models(), { ray, eye: 'left', rayFor: () => ray })?.distance ?? null;
  };

  function travel(): void {
    const seconds = Math.min(LONGEST_FRAME_SECONDS, now() - movedAt);
    movedAt = now();
    const push = Number(buttons === LEFT) - Number(buttons === RIGHT);
    speed = buttons & MIDDLE || buttons === (LEFT | RIGHT) ? 0 : speed + push * ACCELERATION * radius() * seconds;
    // At a standstill the pointer does not steer, so it is free for the control bar and for pointing at things.
    travelling = (mode === 2 || mode === 3) && (speed !== 0 || push !== 0);
    if (!travelling) return;
    const metres = speed * seconds;
    player.moveView((view) =>
      mode === 2
        ? fly(view, pointer, metres, seconds)
        : drive(view, pointer, metres, seconds, EYE_HEIGHT * radius(), raycast),
    );
    requestAnimationFrame(travel);
  }

  function follow(event: PointerEvent): void {
    if (
      mode === 1 ||
      event.target !== canvas ||
      (mode === 4 && event.buttons === RIGHT && event.type === 'pointermove')
    )
      return;
    const [from, to] = [pointer, slidePointerOf(event, player)];
    [pointer, buttons] = [to, event.buttons];
    if (event.type !== 'pointermove') return;
    event.stopPropagation();
    player.setPointer(to);
    const by = { x: to.x - from.x, y: to.y - from.y };
    if (mode === 4 && buttons !== 0)
      player.moveView((view) => (buttons === LEFT ? orbit(view, by) : panOverGround(view, by, raycast)));
  }

  for (const type of ['pointerdown', 'pointermove', 'pointerup', 'pointercancel'] as const) {
    window.addEventListener(
      type,
      (event) => {
        follow(event);
        if (travelling || buttons === 0) return;
        movedAt = now();
        travel();
      },
      { capture: true },
    );
  }
  player.listen({
    frameDrawn(drawn) {
      frameState = drawn;
      // Resetting the view stops the travel, unless a button is held.
      if (drawn.gliding || drawn.view === drawn.loadedShow.home) speed = buttons ? speed : 0;
    },
  });
  player.redraw();

  return (next) => {
    [mode, speed, buttons] = [next, 0, 0];
    // This waits for a frame, because `raycast` finds nothing until one has been drawn.
    requestAnimationFrame(() => {
      if (next === 3)
        player.moveView((view) => driveStartView(stopSpin(view, now()), EYE_HEIGHT * radius(), 2 * radius(), raycast));
      else if (next !== 1)
        player.moveView((view) =>
          next === 4 ? centerOnGround(stopSpin(view, now()), raycast) : stopSpin(view, now()),
        );
    });
  };
}
