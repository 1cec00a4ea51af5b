import type { Player } from '../../playback/player.ts';
import { stepLabel } from '../../timeline/steps/when.ts';
import type { HostLink } from '../connection/host-link.ts';
import { canvasBlob } from '../dom/canvas-blob.ts';

/** A picture is sent in parts of this size, each of which fits in one message to the host as base64. */
const PART_BYTES = 600_000;

function base64Of(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

let queue: Promise<unknown> = Promise.resolve();

/** Saves the picture without its overlays. Resolves with the file's path, or with null if no step is showing. */
export async function saveScreenshot(host: HostLink, player: Player): Promise<string | null> {
  if (!player.shown) return null;
  const step = stepLabel(player.shown.state.step);
  const { renderer } = player.stage;
  // The canvas can be read only in the frame that draws it.
  player.redraw();
  const png = new Promise<Blob>((resolve) =>
    requestAnimationFrame(() => resolve(canvasBlob(renderer.canvas, 'image/png'))),
  );
  // Screenshots are queued, because the host can assemble the parts of only one at a time.
  const saving = queue.then(async () => {
    const bytes = new Uint8Array(await (await png).arrayBuffer());
    let path: string | null = null;
    for (let offset = 0; offset < bytes.length; offset += PART_BYTES) {
      const base64 = base64Of(bytes.subarray(offset, offset + PART_BYTES));
      path = await host.ask('screenshot', { step, offset, totalBytes: bytes.length, base64 });
    }
    return path;
  });
  queue = saving.catch(() => undefined);
  return saving;
}
