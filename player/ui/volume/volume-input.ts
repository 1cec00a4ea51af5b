/** Attaches all the ways of adjusting a volume. The page loads this with the first show that has one. */
import type { Player } from '../../playback/player.ts';
import type { FrameState } from '../../scene/frame-state.ts';
import { once } from '../dom/once.ts';
import type { Notices } from '../overlays/notice.ts';
import { attachDragger } from './dragger.ts';
import { volumesIn } from './shown-volumes.ts';
import { attachVolumeKeys } from './volume-keys.ts';

export function attachVolumeInput(player: Player, notices: Notices): void {
  let frameState: FrameState | null = null;
  const loadControls = once(async () => (await import('./controls.ts')).createControls(player));
  let hasControls = false;
  const controlled = (): ReturnType<typeof volumesIn> =>
    player.sendToLeader ? [] : volumesIn(frameState).filter(({ object }) => object.controls);
  player.listen({
    frameDrawn(drawn) {
      frameState = drawn;
      hasControls ||= controlled().length > 0;
      if (hasControls) void loadControls().then((controls) => controls.show(controlled().at(-1) ?? null));
    },
  });
  attachVolumeKeys(player, notices);
  attachDragger(player, () => frameState);
  if (player.shown) player.redraw();
}
