import { problemOf } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Listing } from '../../../protocol/interactive.ts';
import type { HostLink } from '../../connection/host-link.ts';
import { element, iconButton } from '../../dom/elements.ts';
import { icon } from '../../dom/icons.ts';
import { createModal } from '../../overlays/modal.ts';

/** Creates a file dialog, for use where the host has no native one, and returns the function that opens it. */
export function createChooser(parent: HTMLElement, host: HostLink, open: (location: string) => void): () => void {
  const path = element('input', { 'aria-label': 'Folder, file or address', spellcheck: 'false', autocomplete: 'off' });
  const list = element('div', { class: 'entries' });
  const message = element('p', { role: 'alert' });
  let listing: Listing | null = null;
  const up = iconButton('up', 'The folder above', () => void browse(listing?.parent ?? listing?.folder));
  const dialog = createModal(
    parent,
    { class: 'panel chooser', 'aria-label': 'Open a show' },
    element(
      'header',
      {},
      up,
      element('label', { class: 'field' }, path),
      iconButton('close', 'Close', () => dialog.close()),
    ),
    list,
    message,
  );

  function pick(location: string): void {
    dialog.close();
    open(location);
  }

  function show(next: Listing): void {
    listing = next;
    path.value = next.folder;
    const whole = next.holdsScan ? [{ name: 'The scan in this folder', path: next.folder, isFolder: false }] : [];
    const entries = [...whole, ...next.entries];
    message.textContent = entries.length > 0 ? '' : 'No shows, models or folders here.';
    const buttons = entries.map(({ name, path: location, isFolder }) => {
      const button = element(
        'button',
        { class: `button quiet ${isFolder ? 'folder' : 'file'}` },
        icon(isFolder ? 'folder' : 'cube'),
        name,
      );
      button.addEventListener('click', () => (isFolder ? void browse(location) : pick(location)));
      return button;
    });
    list.replaceChildren(...buttons);
    (buttons[0] ?? up).focus();
  }

  function browse(folder?: string): Promise<void> {
    return host.ask('browse', { folder }).then(show, (error: unknown) => {
      message.textContent = problemOf(error, { code: 'host-fault', message: 'Cannot look there', advice: '' }).message;
    });
  }

  path.addEventListener('keydown', ({ key }) => {
    const typed = path.value.trim().replace(/^"(.*)"$/, '$1');
    if (key === 'Enter') host.ask('browse', { folder: typed }).then(show, () => pick(typed));
  });
  dialog.addEventListener('keydown', (event) => {
    if (!dialog.open) return;
    event.stopPropagation();
    const focused = event.target as HTMLElement;
    if (focused === path) return;
    if (event.key === 'Backspace') up.click();
    const sibling = { ArrowDown: focused.nextElementSibling, ArrowUp: focused.previousElementSibling }[event.key];
    if (!(sibling instanceof HTMLElement)) return;
    event.preventDefault();
    sibling.focus();
  });
  return () => {
    dialog.showModal();
    void browse(listing?.folder);
  };
}
