import type { Player } from '../../playback/player.ts';
import { stepLabel } from '../../timeline/steps/when.ts';
import type { HostLink } from '../connection/host-link.ts';
import { canvasBlob } from '../dom/canvas-blob.ts';

/** As base64, this fits in one message to the host. */
const PART_BYTES = 600_000;

function base64Of(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

let queue: Promise<unknown> = Promise.resolve();

/** Saves the stage, without overlays, and gives the file's path. Null while no step shows. */
export async function saveScreenshot(host: HostLink, player: Player): Promise<string | null> {
  if (!player.shown) return null;
  const step = stepLabel(player.shown.state.step);
  const { renderer } = player.stage;
  // The canvas can be read only in the frame that draws it.
  player.redraw();
  const png = new Promise<Blob>((resolve) =>
    requestAnimationFrame(() => resolve(canvasBlob(renderer.canvas, 'image/png'))),
  );
  // The host puts one picture together at a time.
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
