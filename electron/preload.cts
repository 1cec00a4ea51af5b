/**
 * Sends the path of a dropped file to the app, because only Electron can find it out. Nothing is exposed to the page.
 */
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
