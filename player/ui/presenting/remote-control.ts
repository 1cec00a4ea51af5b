/** Does the playing page's work for `--remote`: it shows the QR code, and draws pictures of slides for the phone. */

import type { Player } from '../../playback/player.ts';
import type { HostLink } from '../connection/host-link.ts';
import { element } from '../dom/elements.ts';
import { createModal } from '../overlays/modal.ts';
import type { Notices } from '../overlays/notice.ts';
import { StepPictures } from './step-pictures.ts';

const PICTURE_PIXELS = 400;

export async function showRemoteCode(host: HostLink, notices: Notices): Promise<void> {
  const shown = document.querySelector<HTMLDialogElement>('.remote-code');
  if (shown) return shown.close();
  const remote = await host.ask('remote');
  if (!remote) return notices.confirm('For a remote control, start the player with --remote', 4);
  const dialog = createModal(
    document.body,
    { class: 'panel remote-code', 'aria-label': 'Remote control' },
    element('h1', {}, 'Remote control'),
    element('img', { src: `data:image/svg+xml,${encodeURIComponent(remote.svg)}`, alt: 'QR code of the address' }),
    element('p', {}, remote.url),
  );
  const close = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape') return;
    event.stopPropagation();
    dialog.close();
  };
  dialog.addEventListener('keydown', close);
  dialog.addEventListener('click', () => dialog.close());
  dialog.addEventListener('close', () => dialog.remove());
  dialog.showModal();
}

let pictures: StepPictures | undefined;
let waiting = 0;

export async function sendPicture(host: HostLink, player: Player, slide: number): Promise<void> {
  const session = player.wanted?.loadedShow;
  const layers = session?.show.slides[slide]?.layers;
  if (!session || !layers) return;
  pictures ??= new StepPictures(host.files);
  waiting++;
  try {
    const bytes = new Uint8Array(
      await (await pictures.draw(session, { slide, layer: layers.length - 1 }, PICTURE_PIXELS)).arrayBuffer(),
    );
    const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
    await host.ask('picture', { revision: session.revision, slide, base64 });
  } finally {
    if (--waiting === 0) void pictures.release();
  }
}
