import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createElectron } from './stand-in.ts';

const TYPES = readFileSync(new URL('../../node_modules/electron/electron.d.ts', import.meta.url), 'utf8');

function membersOf(object) {
  const ownClass = Object.getPrototypeOf(object).constructor.name;
  const inherited = ['BrowserWindow', 'WebContents'].includes(ownClass)
    ? Object.getOwnPropertyNames(Object.getPrototypeOf(object))
    : [];
  return [...Object.keys(object), ...inherited].filter((name) => !name.startsWith('_') && name !== 'constructor');
}

test("the stand-in has no member that Electron's own types lack", () => {
  const { electron, ready } = createElectron();
  ready();
  const window = new electron.BrowserWindow({});
  const { app, screen, dialog, Menu, powerSaveBlocker } = electron;
  const parts = {
    App: app,
    Screen: screen,
    Dialog: dialog,
    Menu,
    PowerSaveBlocker: powerSaveBlocker,
    Session: electron.session.fromPartition(''),
    BrowserWindow: window,
    WebContents: window.webContents,
  };
  for (const [name, part] of Object.entries(parts)) {
    const [declared] = new RegExp(`^  (class|interface) ${name} [^]*?^  }`, 'm').exec(TYPES);
    const unknown = membersOf(part).filter(
      (member) => !new RegExp(`^    (static |readonly )?${member}[(:]`, 'm').test(declared),
    );
    expect({ [name]: unknown }).toEqual({ [name]: [] });
  }
});
