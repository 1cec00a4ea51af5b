import { type BrowserWindow, dialog } from 'electron';
import { trustPages } from '../player/host/shell/desktop/trust-dialog-text.ts';
import { extensionsOf } from '../player/host/show/files/kinds.ts';
import type { TrustQuestion } from '../player/protocol/session.ts';

export async function chooseFile(window: BrowserWindow): Promise<string | null> {
  const { filePaths } = await dialog.showOpenDialog(window, {
    properties: ['openFile'],
    filters: [
      { name: 'Shows', extensions: extensionsOf('show') },
      { name: 'Models', extensions: extensionsOf('model') },
      // A filter matches only the last extension of a name such as `scan.nii.gz`.
      { name: 'Scans', extensions: [...extensionsOf('volume'), 'gz', 'hdr', 'tif', 'tiff', 'dds'] },
      { name: 'All files', extensions: ['*'] },
    ],
  });
  return filePaths[0] ?? null;
}

/** On Windows and Linux, one dialog cannot offer both files and folders. */
export async function chooseFolder(window: BrowserWindow): Promise<string | null> {
  return (await dialog.showOpenDialog(window, { properties: ['openDirectory'] })).filePaths[0] ?? null;
}

/** Enter and Escape both refuse, because a key that was meant for the show may land in the dialog. */
export async function askTrust(window: BrowserWindow, question: TrustQuestion): Promise<boolean> {
  const pages = trustPages(question);
  for (const page of pages) {
    const buttons = ['Do not run', page === pages.at(-1) ? 'Run' : 'See more'];
    const { response } = await dialog.showMessageBox(window, {
      ...page,
      type: 'warning',
      buttons,
      defaultId: 0,
      cancelId: 0,
      noLink: true,
    });
    if (response !== 1) return false;
  }
  return true;
}
