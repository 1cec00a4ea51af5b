/** Only Electron can tell a dropped file's path. The page is given nothing. */
import electron = require('electron');

window.addEventListener(
  'drop',
  (event) => {
    const file = event.dataTransfer?.files[0];
    const path = event.isTrusted && file && electron.webUtils.getPathForFile(file);
    if (!path) return;
    event.preventDefault();
    electron.ipcRenderer.send('dropped', path);
  },
  { capture: true },
);
