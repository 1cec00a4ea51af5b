/** Creates Electron windows that can show the player's own pages and nothing else. */
import { join } from 'node:path';
import {
  type Rectangle as Bounds,
  BrowserWindow,
  type BrowserWindowConstructorOptions,
  screen,
  session,
  type WebPreferences,
} from 'electron';
import { isOwnPage, isPermitted, mayOpenWindow } from '../player/host/shell/desktop/page-policy.ts';
import {
  presenterBounds,
  type Screen,
  type WindowPlacement,
  type WindowRectangle,
} from '../player/host/windows/screens.ts';
import type { WindowPlan } from '../player/host/windows/window-state.ts';

/** This session lives in memory, so nothing of a show stays on disk and two players do not lock each other out. */
const PARTITION = 'p3d';
const ICON = join(import.meta.dirname, 'icon.png');

const WEB_PREFERENCES: WebPreferences = {
  partition: PARTITION,
  sandbox: true,
  contextIsolation: true,
  nodeIntegration: false,
  webviewTag: false,
  spellcheck: false,
  // A covered window must still keep time, for its movies and for the players that follow it.
  backgroundThrottling: false,
  autoplayPolicy: 'no-user-gesture-required',
};

export const rectangleOf = ({ x, y, width, height }: Bounds): WindowRectangle => ({ left: x, top: y, width, height });
const boundsOf = ({ left, top, width, height }: WindowRectangle): Bounds => ({ x: left, y: top, width, height });

export function screens(): Screen[] {
  const { id: primary } = screen.getPrimaryDisplay();
  return screen.getAllDisplays().map(({ id, bounds }) => ({ ...rectangleOf(bounds), isPrimary: id === primary }));
}

/** Stops the page from navigating elsewhere, and from opening any window but the presenter's. */
function restrictNavigation(window: BrowserWindow, hostUrl: string, mayOpen: boolean): void {
  const { webContents } = window;
  webContents.on('will-frame-navigate', (event) => {
    if (!event.isMainFrame || !isOwnPage(event.url, hostUrl)) event.preventDefault();
  });
  webContents.setWindowOpenHandler(({ url }) => {
    if (mayOpen && mayOpenWindow(url, hostUrl)) openPresenter(window, url, hostUrl);
    return { action: 'deny' };
  });
}

function openPresenter(audience: BrowserWindow, url: string, hostUrl: string): void {
  const free = presenterBounds(rectangleOf(audience.getBounds()), screens());
  const presenter = new BrowserWindow({
    ...(free ? boundsOf(free) : { width: 1180, height: 700 }),
    icon: ICON,
    backgroundColor: '#090c15',
    autoHideMenuBar: true,
    webPreferences: WEB_PREFERENCES,
  });
  restrictNavigation(presenter, hostUrl, false);
  audience.once('closed', () => presenter.isDestroyed() || presenter.destroy());
  load(presenter, url);
}

/** A rejection is ignored, because the window's events report a load that fails or is replaced by another. */
export function load(window: BrowserWindow, url: string): void {
  if (!window.isDestroyed()) window.loadURL(url).catch(() => {});
}

/** A `wall` window is the first of a `--displays` file, and a `side` window is one of the others. */
type Role = 'main' | 'wall' | 'side' | 'kiosk';

/** Only a window with a frame has a menu bar. */
function hasFrame({ spans }: WindowPlan, role: Role): boolean {
  return role === 'main' && !spans;
}

function frameOptions(plan: WindowPlan, role: Role, { rectangle }: WindowPlacement): BrowserWindowConstructorOptions {
  const frame = hasFrame(plan, role);
  // The option is left out rather than false, because on macOS false disables the full screen for good. There, `kiosk`
  // also blocks Cmd+Tab and Force Quit for the whole app, so a side window must not have it.
  if (plan.fullScreen) return { frame, ...(role === 'kiosk' ? { kiosk: true } : { fullscreen: true }) };
  // As in Present3D, `--window` gives the size of the picture, without the frame and the menu bar.
  if (frame) return { frame, useContentSize: rectangle !== undefined };
  // These would show as gaps between the windows of a wall. Windows needs the thick frame for its full screen, though.
  return { frame, roundedCorners: false, thickFrame: false, hasShadow: false };
}

export function createWindow(
  hostUrl: string,
  plan: WindowPlan,
  role: Role,
  placement: WindowPlacement = {},
): BrowserWindow {
  const { bounds, fullScreen, maximized, spans } = plan;
  const isInteractive = role === 'main' || role === 'wall';
  const pageSession = session.fromPartition(PARTITION);
  pageSession.setPermissionRequestHandler((_contents, permission, answer, { requestingUrl }) =>
    answer(isPermitted(permission, requestingUrl, hostUrl)),
  );
  pageSession.setPermissionCheckHandler((_contents, permission, _origin, { requestingUrl }) =>
    isPermitted(permission, requestingUrl, hostUrl),
  );
  const window = new BrowserWindow({
    ...boundsOf(bounds),
    ...frameOptions(plan, role, placement),
    enableLargerThanScreen: spans,
    icon: ICON,
    backgroundColor: '#000000',
    webPreferences: {
      ...WEB_PREFERENCES,
      devTools: isInteractive,
      ...(isInteractive && { preload: join(import.meta.dirname, 'preload.cjs') }),
    },
  });
  if (maximized) window.maximize();
  if (spans) {
    // The bounds are set again, because a new window is cut down to one display.
    window.setBounds(boundsOf(bounds));
    window.setAlwaysOnTop(true, 'screen-saver');
  }
  const hasMenuBar = hasFrame(plan, role);
  window.setMenuBarVisibility(hasMenuBar && !fullScreen);
  // On Windows these events come first, and Electron then sets the menu bar to what it remembers. So this has to wait.
  const showMenuBarLater = (visible: boolean) => (): void =>
    void setImmediate(() => window.isDestroyed() || window.setMenuBarVisibility(visible));
  window.on('enter-full-screen', showMenuBarLater(false));
  window.on('leave-full-screen', showMenuBarLater(hasMenuBar));
  restrictNavigation(window, hostUrl, isInteractive);
  return window;
}
