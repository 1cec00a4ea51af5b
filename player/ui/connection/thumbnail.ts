import type { Player } from '../../playback/player.ts';
import type { HostLink } from './host-link.ts';

const WIDTH_PIXELS = 640;
/** After this long, the first fades are over and the next steps have loaded. */
const WAIT_SECONDS = 2;

/** Sends the host a small picture of the first slide, if that slide is still showing after a short wait. */
export function sendThumbnail(host: HostLink, player: Player, revision: number): void {
  setTimeout(() => {
    // The canvas can be read only in the frame that draws it.
    player.redraw();
    requestAnimationFrame(() => {
      const { shown, stage } = player;
      if (shown?.loadedShow.revision !== revision || shown.state.step.slide !== 0) return;
      const { settings } = shown.loadedShow;
      const { x, y, width, height } = stage.renderer.framing(settings).slide;
      const small = document.createElement('canvas');
      [small.width, small.height] = [
        WIDTH_PIXELS,
        Math.ceil((WIDTH_PIXELS * settings.slide.height) / settings.slide.width),
      ];
      const context = small.getContext('2d', { willReadFrequently: true });
      if (!context) return;
      context.imageSmoothingQuality = 'high';
      const top = stage.renderer.size.height - y - height;
      context.drawImage(stage.renderer.canvas, x, top, width, height, 0, 0, small.width, small.height);
      const base64 = small.toDataURL('image/jpeg', 0.8).split(',')[1] ?? '';
      host.ask('thumbnail', { revision, base64 }).catch(() => {});
    });
  }, WAIT_SECONDS * 1000);
}
