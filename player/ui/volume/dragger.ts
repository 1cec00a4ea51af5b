/** Lets a drag with Shift held edit the region of a volume that has a `dragger`. */
import type { Ray } from 'three';
import type { Player } from '../../playback/player.ts';
import type { FrameState } from '../../scene/frame-state.ts';
import { claims } from '../input/claims.ts';
import { canvasPixelOf } from '../input/trackball.ts';
import { type Grip, gripOf } from './region-grip.ts';
import { type VolumeObject, volumesIn } from './shown-volumes.ts';

export function attachDragger(player: Player, lastFrame: () => FrameState | null): void {
  const { renderer } = player.stage;
  let held: { readonly volume: VolumeObject; readonly grip: Grip; readonly pointerId: number } | null = null;

  function rayIn({ object, group }: VolumeObject, event: PointerEvent): Ray | null {
    const settings = lastFrame()?.loadedShow.settings;
    const pickRay = settings && renderer.rayAt(settings, ...canvasPixelOf(event, player));
    return pickRay?.rayFor(object).clone().applyMatrix4(group.matrix.clone().invert()) ?? null;
  }

  function down(event: PointerEvent): void {
    if (!event.shiftKey || event.target !== renderer.webgl.domElement || player.sendToLeader) return;
    const nearestFirst = volumesIn(lastFrame()).sort((a, b) => b.sphere.center.z - a.sphere.center.z);
    for (const volume of nearestFirst) {
      const { object, content } = volume;
      const ray = object.dragger && rayIn(volume, event);
      const start = {
        region: content.region,
        regionTurn: lastFrame()?.look.volumes?.[object.id]?.regionTurn ?? [0, 0, 0, 1],
      } as const;
      const grip = ray && gripOf(start, content.sources.voxels.box.sides, object.dragger === 'trackball-box', ray);
      if (!grip) continue;
      claims.set(event, 'on');
      held = { volume, grip, pointerId: event.pointerId };
      return;
    }
  }

  // This listens on the window, so that it has the press before anything on the canvas does.
  window.addEventListener('pointerdown', down, { capture: true });
  window.addEventListener('pointermove', (event) => {
    if (held?.pointerId !== event.pointerId || !volumesIn(lastFrame()).includes(held.volume)) return;
    const ray = rayIn(held.volume, event);
    const moved = ray && held.grip(ray);
    if (moved) player.adjustVolume(held.volume.object.id, (before) => ({ ...before, ...moved }));
  });
  for (const type of ['pointerup', 'pointercancel'] as const)
    window.addEventListener(type, ({ pointerId }) => {
      if (held?.pointerId === pointerId) held = null;
    });
}
