import { app, Menu, type MenuItemConstructorOptions } from 'electron';
import type { InteractiveHost } from '../player/host/interactive/interactive-host.ts';
import { KEY_COMMANDS, KEYMAP, keyHint, type MenuSection } from '../player/keymap.ts';

export interface WindowActions {
  toggleFullScreen(): void;
  toggleSpan(): void;
}

/**
 * Sets the desktop app's menu. The keymap's keys appear in the labels and not as accelerators, because an accelerator
 * would take its key away from text fields and from a show that binds it.
 */
export async function setMenu(interactive: InteractiveHost, actions: WindowActions): Promise<void> {
  const keyItems = (section: MenuSection): MenuItemConstructorOptions[] =>
    KEY_COMMANDS.flatMap((command) => {
      const { menu, keys } = KEYMAP[command];
      if (menu?.section !== section) return [];
      const click = (): void => interactive.host.send({ type: 'order', order: { type: 'key', key: keys[0] } });
      return [{ label: `${menu.label} (${keyHint(command)})`, click }];
    });
  const line: MenuItemConstructorOptions = { type: 'separator' };
  const recent = (await interactive.recent.list()).map(({ name, location }) => ({
    label: name.replaceAll('&', '&&'),
    click: () => void interactive.openOrReport(location),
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
          { label: 'Open Scan Folder…', click: () => void interactive.choose('folder') },
          {
            label: 'Open Recent',
            submenu: [...recent, line, { label: 'Clear', enabled: recent.length > 0, click: clear }],
          },
          { label: 'Start Screen', click: () => void interactive.showStartScreen() },
          line,
          ...keyItems('file'),
          line,
          { role: isMac ? 'close' : 'quit' },
        ],
      },
      { role: 'editMenu' },
      {
        label: '&Show',
        submenu: [...keyItems('steps'), line, ...keyItems('auto-run'), line, ...keyItems('presenting')],
      },
      {
        label: '&View',
        submenu: [
          { label: 'Full Screen', accelerator: isMac ? 'Ctrl+Cmd+F' : 'F11', click: actions.toggleFullScreen },
          { label: 'Across Two Displays', accelerator: 'CmdOrCtrl+2', click: actions.toggleSpan },
          ...keyItems('stereo'),
          line,
          ...keyItems('tools'),
        ],
      },
      { role: 'help', submenu: [...keyItems('help'), ...(isMac ? [] : [{ role: 'about' as const }])] },
    ]),
  );
}
