/**
 * Stands in for Electron's main-process API, as far as the shell uses it. Each rule here is from the documentation in
 * `electron.d.ts`; `stand-in.test.ts` checks that every member is in that file.
 */
import { EventEmitter } from 'node:events';

function emitCancellable(emitter, name, details = {}, ...rest) {
  let prevented = false;
  const preventDefault = () => {
    prevented = true;
  };
  emitter.emit(name, { ...details, preventDefault }, ...rest);
  return prevented;
}

export function createElectron({ hasLock = true, displays = [{ x: 0, y: 0, width: 1920, height: 1080 }] } = {}) {
  /** This records what a user, or the system, would see. */
  const seen = {
    windows: [],
    menu: undefined,
    dialogs: [],
    recent: [],
    blockers: new Set(),
    status: null,
    lockData: undefined,
    unblocked3d: false,
    permissions: {},
  };
  const answers = { file: null, button: 0 };
  let isReady = false;
  let becomeReady = () => {};
  const ready = new Promise((resolve) => {
    becomeReady = resolve;
  });
  function needsReady(what) {
    if (!isReady) throw new Error(`${what} cannot be used before the app is ready`);
  }

  const app = Object.assign(new EventEmitter(), {
    commandLine: { appendSwitch() {} },
    whenReady: () => ready,
    disableDomainBlockingFor3DAPIs() {
      if (isReady) throw new Error('It can only be called before the app is ready');
      seen.unblocked3d = true;
    },
    requestSingleInstanceLock(data) {
      seen.lockData = data;
      return hasLock;
    },
    getPath: (name) => `/${name}`,
    addRecentDocument: (path) => seen.recent.push(path),
    clearRecentDocuments: () => seen.recent.splice(0),
    quit: () => emitCancellable(app, 'before-quit') || app.exit(0),
    exit(status) {
      seen.status ??= status;
    },
  });

  class WebContents extends EventEmitter {
    ipc = new EventEmitter();
    _crashed = false;
    setWindowOpenHandler(handler) {
      this._open = handler;
    }
    focus() {
      this._focused = true;
    }
    isCrashed() {
      return this._crashed;
    }
    forcefullyCrashRenderer() {
      setImmediate(() => this._die('killed'));
    }
    _die(reason) {
      this._crashed = true;
      this._focused = false;
      this.emit('render-process-gone', {}, { reason, exitCode: 1 });
    }
    /** Tries to navigate, and returns whether the page was allowed to. */
    _navigate(url, isMainFrame = true) {
      if (emitCancellable(this, 'will-frame-navigate', { url, isMainFrame })) return false;
      this.emit('did-navigate', {}, url);
      return true;
    }
  }

  class BrowserWindow extends EventEmitter {
    webContents = new WebContents();
    _loads = [];
    _destroyed = false;
    constructor(options) {
      super();
      needsReady('BrowserWindow');
      const { x, y, width, height } = options;
      Object.assign(this, { _options: options, _bounds: { x, y, width, height }, _full: Boolean(options.fullscreen) });
      seen.windows.push(this);
    }
    #alive() {
      if (this._destroyed) throw new TypeError('Object has been destroyed');
      return this;
    }
    async loadURL(url) {
      this.#alive()._loads.push(url);
      this.webContents._crashed = false;
      this.webContents.emit('did-navigate', {}, url);
      this.webContents.emit('did-finish-load');
    }
    getBounds = () => this.#alive()._bounds;
    getNormalBounds = () => this.#alive()._bounds;
    setBounds = (bounds) => Object.assign(this.#alive(), { _bounds: bounds });
    isFullScreen = () => this.#alive()._full;
    setFullScreen(on) {
      // This is the order on Windows, from `NativeWindowViews::SetFullScreen` in Electron's source.
      this.#alive().emit(on ? 'enter-full-screen' : 'leave-full-screen');
      this._full = on;
      [this._menuBar, this._menuBarBefore] = on ? [false, this._menuBar] : [this._menuBarBefore ?? false, false];
    }
    isMaximized = () => Boolean(this.#alive()._maximized);
    maximize = () => Object.assign(this.#alive(), { _maximized: true });
    isMinimized = () => Boolean(this.#alive()._minimized);
    restore = () => Object.assign(this.#alive(), { _minimized: false });
    focus = () => Object.assign(this.#alive(), { _focused: true });
    setAlwaysOnTop = (on) => Object.assign(this.#alive(), { _onTop: on });
    setMenuBarVisibility = (on) => Object.assign(this.#alive(), { _menuBar: on });
    isDestroyed = () => this._destroyed;
    close() {
      if (!emitCancellable(this.#alive(), 'close')) this.destroy();
    }
    /** Like Electron's, this emits `closed` but not `close`. */
    destroy() {
      this.#alive()._destroyed = true;
      this.emit('closed');
      if (seen.windows.every((window) => window._destroyed) && !app.emit('window-all-closed')) app.quit();
    }
  }

  const allDisplays = () => {
    needsReady('screen');
    return displays.map((bounds, id) => ({ id, bounds }));
  };
  let blockerCount = 0;
  const electron = {
    app,
    BrowserWindow,
    screen: { getAllDisplays: allDisplays, getPrimaryDisplay: () => allDisplays()[0] },
    session: {
      fromPartition(partition) {
        needsReady('session');
        const set = (kind) => (handler) => Object.assign(seen.permissions, { partition, [kind]: handler });
        return { setPermissionRequestHandler: set('request'), setPermissionCheckHandler: set('check') };
      },
    },
    Menu: {
      buildFromTemplate: (template) => template,
      setApplicationMenu(menu) {
        // As on macOS, a menu that has been set cannot be removed (Electron's `lib/browser/api/menu.ts`).
        if (menu || !seen.menu) seen.menu = menu;
      },
    },
    dialog: {
      showOpenDialog: async () => ({ canceled: !answers.file, filePaths: answers.file ? [answers.file] : [] }),
      async showMessageBox(_window, options) {
        seen.dialogs.push(options);
        return { response: answers.button };
      },
    },
    powerSaveBlocker: {
      start() {
        seen.blockers.add(blockerCount);
        return blockerCount++;
      },
      stop: (id) => seen.blockers.delete(id),
    },
  };
  return {
    electron,
    seen,
    answers,
    openFile: (path) => emitCancellable(app, 'open-file', {}, path),
    ready() {
      // This is from Electron's `lib/browser/default-menu.ts`.
      if (seen.menu === undefined) seen.menu = [{ role: 'quit' }];
      isReady = true;
      becomeReady();
    },
  };
}
