import { app, Menu, type MenuItemConstructorOptions } from 'electron';
import type { InteractiveHost } from '../player/host/interactive/interactive-host.ts';

export interface WindowActions {
  toggleFullScreen(): void;
  toggleSpan(): void;
}

/** The show's keys are named in the labels: as accelerators they would be taken from text fields, and from shows. */
export async function setMenu(interactive: InteractiveHost, actions: WindowActions): Promise<void> {
  const key = (label: string, name: string, shown = name): MenuItemConstructorOptions => ({
    label: `${label} (${shown})`,
    click: () => interactive.host.send({ type: 'order', order: { type: 'key', key: name } }),
  });
  const line: MenuItemConstructorOptions = { type: 'separator' };
  const recent = (await interactive.recent.list()).map(({ name, location }) => ({
    label: name.replaceAll('&', '&&'),
    click: () => void interactive.offer(location),
  }));
  const clear = async (): Promise<void> => {
    app.clearRecentDocuments();
    await interactive.recent.clear();
    await setMenu(interactive, actions);
  };
  const isMac = process.platform === 'darwin';
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(isMac ? [{ role: 'appMenu' as const }] : []),
      {
        label: '&File',
        submenu: [
          { label: 'Open…', accelerator: 'CmdOrCtrl+O', click: () => void interactive.choose() },
          {
            label: 'Open Recent',
            submenu: [...recent, line, { label: 'Clear', enabled: recent.length > 0, click: clear }],
          },
          { label: 'Start Screen', click: () => void interactive.showStartScreen() },
          line,
          key('Reload', 'R'),
          key('Edit the Show', 'E'),
          key('Save a Screenshot', 'm'),
          line,
          { role: isMac ? 'close' : 'quit' },
        ],
      },
      { role: 'editMenu' },
      {
        label: '&Show',
        submenu: [
          key('Next Step', 'PageDown', 'Page Down'),
          key('Previous Step', 'PageUp', 'Page Up'),
          key('Overview', 'v'),
          line,
          key('Start Auto-run', 'g'),
          key('Stop Auto-run', 'h'),
          line,
          key('Presenter View', 'P'),
          key('Laser Pointer', 'x'),
          key('Black Screen', '.'),
        ],
      },
      {
        label: '&View',
        submenu: [
          { label: 'Full Screen', accelerator: isMac ? 'Ctrl+Cmd+F' : 'F11', click: actions.toggleFullScreen },
          { label: 'Across Two Displays', accelerator: 'CmdOrCtrl+2', click: actions.toggleSpan },
          key('Stereo', 'd'),
          line,
          key('Inspect', 'I'),
          key('Statistics', 's'),
        ],
      },
      { role: 'help', submenu: [key('Keys', '?'), ...(isMac ? [] : [{ role: 'about' as const }])] },
    ]),
  );
}
