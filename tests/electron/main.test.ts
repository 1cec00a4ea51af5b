import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { commandsOf } from '../../schema/show/commands.ts';
import { connect, startSite } from '../host/client.ts';
import { PROJECT, writeFolder, writeShow } from '../support/index.ts';
import { createElectron } from './stand-in.ts';

const TWO_DISPLAYS = [0, 1920].map((x) => ({ x, y: 0, width: 1920, height: 1080 }));
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];
/** Windows 11 gives a frameless window round corners and a border, unless it has these (Electron's `BaseWindow` options). */
const EDGELESS = { frame: false, roundedCorners: false, thickFrame: false };
const named = (name, layer = '') => writeShow(`<name>${name}</name><slide><layer>${layer}</layer></slide>`);
/** The app starts a real host, which can take longer than a poll's default of one second on a busy machine. */
const until = (value) => expect.poll(value, { timeout: 20_000 });

/** Runs the real `main` as the packaged app. */
async function start(words = [], { home = writeFolder(), early = null, waits = true, env = {}, ...options } = {}) {
  const standIn = createElectron(options);
  const { electron, seen } = standIn;
  vi.resetModules();
  vi.doMock('electron', () => electron);
  for (const kind of ['STATE', 'CONFIG', 'CACHE']) vi.stubEnv(`XDG_${kind}_HOME`, home);
  vi.spyOn(console, 'error').mockImplementation(() => {});
  const listeners = ['uncaughtException', ...SIGNALS].map((event) => [event, process.listeners(event)]);
  const added = (event) => process.listeners(event).filter((each) => !new Map(listeners).get(event).includes(each));
  onTestFinished(() => {
    for (const signal of SIGNALS) for (const listener of added(signal)) process.off(signal, listener);
    vi.unstubAllEnvs();
  });
  for (const [name, value] of Object.entries({ WAYLAND_DISPLAY: '', XDG_SESSION_TYPE: '', ...env }))
    vi.stubEnv(name, value);
  process.argv = ['/opt/p3d-player', ...words];
  await import('../../electron/main.ts');
  for (const listener of added('uncaughtException')) process.off('uncaughtException', listener);
  if (early) expect(standIn.openFile(early)).toBe(true);
  standIn.ready();
  const quit = async () => {
    electron.app.quit();
    await until(() => seen.status).not.toBeNull();
  };
  onTestFinished(quit);
  if (!waits) return { ...standIn, home };
  await until(() => seen.windows[0]?._loads[0]).toBeDefined();
  const [window] = seen.windows;
  const url = new URL('.', window._loads[0]).href;
  const page = await connect(url);
  const showName = async () => (await page.ask('session')).answer.show.name;
  const menuItem = (...labels) =>
    labels.reduce((item, label) => item.submenu.find((each) => each.label?.startsWith(label)), { submenu: seen.menu });
  return { ...standIn, home, window, url, page, showName, menuItem, quit };
}

describe('opening', () => {
  test('a file from the arguments plays, keeps the display awake and becomes a recent one', async () => {
    const show = named('One');
    const { window, url, showName, seen, menuItem } = await start(['--no-sandbox', show]);
    expect([window._loads, await showName(), seen.blockers.size]).toEqual([[url], 'One', 1]);
    await until(() => menuItem('&File', 'Open Recent', 'One')).toBeDefined();
    expect(seen.recent).toEqual([show]);
  });

  test('with no file it is the start screen, which lets the display sleep', async () => {
    const { window, url, seen } = await start();
    expect([window._loads, seen.blockers.size]).toEqual([[`${url}start.html`], 0]);
  });

  test('open-file before ready is not lost', async () => {
    expect(await (await start([], { early: named('Early') })).showName()).toBe('Early');
  });

  test('a second instance hands its file over, relative to its own folder, and ends', async () => {
    const show = named('Two');
    const second = await start(['show.p3d'], { hasLock: false, waits: false });
    expect([second.seen.status, second.seen.windows]).toEqual([0, []]);
    const { electron, window, showName } = await start([named('One')]);
    window._minimized = true;
    electron.app.emit('second-instance', {}, ['--reordered'], dirname(show), second.seen.lockData);
    await until(showName).toBe('Two');
    expect(window).toMatchObject({ _minimized: false, _focused: true });
  });

  test('a player with flags has a window of its own', async () => {
    const { seen } = await start(['--new-window', named('One')], { hasLock: false });
    expect([seen.lockData, seen.status]).toEqual([undefined, null]);
  });

  test('a file that is no show leads to the start screen, with the reason', async () => {
    const { page, window, url } = await start([join(writeFolder({ 'a.xml': '<svg/>' }), 'a.xml')]);
    expect(window._loads).toEqual([`${url}start.html`]);
    await until(async () => (await page.ask('shelf')).answer.trouble?.message).toMatch(/a\.xml.*not a show/);
  });

  test('the menu opens a file through the dialog, and presses keys in the show', async () => {
    const { menuItem, answers, showName, page } = await start();
    answers.file = named('Chosen');
    menuItem('&File', 'Open…').click();
    expect(await showName()).toBe('Chosen');
    menuItem('&Show', 'Next Step').click();
    await until(() => page.events).toContainEqual({ type: 'order', order: { type: 'key', key: 'PageDown' } });
  });

  test('a drop is taken only from our own page', async () => {
    const { window, url, showName, seen } = await start([named('One')]);
    const drop = (senderFrame, name) => window.webContents.ipc.emit('dropped', { senderFrame }, named(name));
    drop({ url: 'https://example.invalid/' }, 'Foreign');
    drop(null, 'Gone');
    drop({ url }, 'Dropped');
    await until(showName).toBe('Dropped');
    await until(() => seen.recent).toHaveLength(2);
  });
});

describe('the window', () => {
  test('comes back where it was left, unless that display has gone', async () => {
    const first = await start([], { displays: TWO_DISPLAYS });
    const place = { x: 2000, y: 100, width: 800, height: 600 };
    first.window.setBounds(place);
    first.window.close();
    await until(() => first.seen.status).toBe(0);
    expect(JSON.parse(readFileSync(join(first.home, 'p3d-player/window.json'), 'utf8')).version).toBe(1);
    const second = await start([], { home: first.home, displays: TWO_DISPLAYS });
    expect(second.window._bounds).toEqual(place);
    await second.quit();
    expect((await start([], { home: first.home })).window._bounds).toEqual({
      x: 240,
      y: 135,
      width: 1440,
      height: 810,
    });
  });

  test.each([
    ['-a', { width: 1920, fullscreen: true }],
    ['--new-window', { width: 1920, fullscreen: true }],
    ['--screen 1', { x: 1920, width: 1920, fullscreen: true }],
    // Electron's bounds are in device-independent pixels, as the browser's are (its documentation of `screen`).
    [
      '--screen 1 --window 10 20 640 480',
      { x: 1930, y: 20, width: 640, height: 480, frame: true, useContentSize: true },
    ],
    ['--span', { x: 0, width: 3840, height: 1080, ...EDGELESS, enableLargerThanScreen: true }],
    ['--window 0 0 3840 1080', { width: 3840, frame: false }],
  ])('%s', async (flags, options) => {
    const { window } = await start([named('One'), ...flags.split(' ')], { displays: TWO_DISPLAYS });
    expect(window._options).toMatchObject(options);
  });

  test('goes full screen without its menu bar, and across two displays without quitting', async () => {
    const { window, page, menuItem, seen, url } = await start([named('One')], { displays: TWO_DISPLAYS });
    expect((await page.ask('toggleFullScreen')).answer).toBe(true);
    expect(window).toMatchObject({ _full: true, _menuBar: false });
    await page.ask('toggleFullScreen');
    await until(() => [window._full, window._menuBar]).toEqual([false, true]);
    menuItem('&View', 'Across').click();
    expect(seen.windows[1]).toMatchObject({ _bounds: { width: 3840 }, _onTop: true, _loads: [url] });
    expect([window.isDestroyed(), (await page.ask('clock')).problem, seen.status]).toEqual([true, undefined, null]);
  });

  test('has side windows for --displays, which load their page again after a crash', async () => {
    const { seen, url } = await start([named('One'), '--displays', join(PROJECT, 'displays/cave.xml')]);
    const sides = seen.windows.slice(1);
    expect(sides.map(({ _loads }) => _loads)).toEqual([1, 2, 3].map((index) => [`${url}?window=${index}`]));
    sides[0].webContents._die('oom');
    await until(() => sides.map(({ _loads }) => _loads.length)).toEqual([2, 1, 1]);
  });

  test('that started full screen gets its menu bar when it leaves that', async () => {
    const { window, page } = await start([named('One'), '-a']);
    expect(window._menuBar).toBe(false);
    await page.ask('toggleFullScreen');
    await until(() => window._menuBar).toBe(true);
  });

  // On macOS, `kiosk` blocks Cmd+Tab and Force Quit for the whole app (`NativeWindowMac::SetKiosk`).
  test('of a wall has no edges, and is not in kiosk mode even when it fills a screen', async () => {
    const cave = join(PROJECT, 'displays/cave.xml');
    const { seen } = await start([named('One'), '--displays', cave], { displays: TWO_DISPLAYS });
    expect(seen.windows.map(({ _options: { frame, fullscreen, kiosk } }) => [frame, fullscreen, kiosk])).toEqual(
      Array(4).fill([false, true, undefined]),
    );
    const placed = readFileSync(cave, 'utf8').replace(/<window /g, '<window position="10 10" ');
    const wall = await start([named('One'), '--displays', join(writeFolder({ 'a.xml': placed }), 'a.xml')]);
    expect(wall.seen.windows.map(({ _options }) => _options)).toMatchObject(Array(4).fill(EDGELESS));
  });

  test.runIf(process.platform === 'linux')(
    'that is placed on Wayland makes the app start again, under Xwayland',
    async () => {
      const folder = writeFolder();
      writeFileSync(join(folder, 'app'), `#!/bin/sh\necho "$@" "$P3D_ARGUMENTS" > ${folder}/got; exit 2`, {
        mode: 0o755,
      });
      const { execPath } = process;
      process.execPath = join(folder, 'app');
      onTestFinished(() => void Object.assign(process, { execPath }));
      const env = { WAYLAND_DISPLAY: 'wayland-0', DISPLAY: ':0' };
      const { seen } = await start(['a.p3d', '--screen', '1'], { env, waits: false });
      await until(() => seen.status).toBe(2);
      expect(readFileSync(join(folder, 'got'), 'utf8')).toBe('--ozone-platform=x11 ["a.p3d","--screen","1"]\n');
      expect(seen.windows).toEqual([]);
      expect((await start(['--ozone-platform=x11', named('One'), '--screen', '0'], { env })).window).toBeDefined();
    },
  );

  test("opens the presenter's on the other display", async () => {
    const { window, url, seen } = await start([named('One'), '--screen', '1'], { displays: TWO_DISPLAYS });
    window.webContents._open({ url: `${url}presenter.html` });
    expect(seen.windows[1]).toMatchObject({ _bounds: { x: 240 }, _loads: [`${url}presenter.html`] });
    expect(seen.windows[1]._options.webPreferences).toMatchObject({
      sandbox: true,
      partition: seen.permissions.partition,
    });
  });
});

describe('quitting', () => {
  // Electron's own handler works once, and a second signal then kills the app (electron_browser_main_parts_posix.cc).
  test('the app takes signals over once it is ready, and closes in good order however many come', async () => {
    const before = process.listeners('SIGTERM');
    const { seen } = await start([named('One')]);
    const [handle] = process.listeners('SIGTERM').filter((each) => !before.includes(each));
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    handle();
    handle();
    expect([vi.getTimerCount(), process.listeners('SIGTERM')]).toEqual([1, expect.arrayContaining([handle])]);
    vi.useRealTimers();
    await until(() => seen.status).toBe(0);
  });

  // Electron turns the first Ctrl+C into a request to quit.
  test('a command that plays nothing ends at the first request to quit', async () => {
    const { origin, asked } = await startSite({ '/a.p3d': () => {} });
    vi.spyOn(console, 'log').mockImplementation(() => {});
    const { electron, seen } = await start(['check', `${origin}/a.p3d`], { waits: false });
    await until(() => asked).toHaveLength(1);
    electron.app.quit();
    expect(seen.status).toBe(1);
  });
});

describe('security', () => {
  test('the page is sandboxed, goes nowhere else, opens nothing else and gets no permission but to copy', async () => {
    const { window, url, seen } = await start([named('One')]);
    const { webContents, _options } = window;
    const { partition, check, request } = seen.permissions;
    expect(_options.webPreferences).toMatchObject({
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      partition,
    });
    const elsewhere = ['https://example.invalid/', 'file:///a.html', `${url}files/0`, `${url}../x/`];
    expect(elsewhere.filter((to) => webContents._navigate(to))).toEqual([]);
    expect([webContents._navigate(url, false), webContents._navigate(`${url}start.html`)]).toEqual([false, true]);
    for (const to of [...elsewhere, url]) expect(webContents._open({ url: to })).toEqual({ action: 'deny' });
    expect(seen.windows).toHaveLength(1);

    const granted = (permission, requestingUrl) => {
      const answer = vi.fn();
      request(webContents, permission, answer, { requestingUrl });
      return [answer.mock.calls[0][0], check(webContents, permission, '', { requestingUrl })];
    };
    for (const permission of ['media', 'openExternal', 'clipboard-read', 'usb'])
      expect(granted(permission, url)).toEqual([false, false]);
    expect(granted('clipboard-sanitized-write', elsewhere[0])).toEqual([false, false]);
    expect(granted('clipboard-sanitized-write', url)).toEqual([true, true]);
  });

  test.each([
    [0, 'refused'],
    [1, 'started'],
  ])("button %i of the system's trust dialog decides, whatever the page says", async (button, outcome) => {
    const show = named('One', '<run>echo yes > ran</run>');
    const { page, answers, seen } = await start([show]);
    answers.button = button;
    const session = (await page.ask('session')).answer;
    const places = commandsOf(session.show).map(({ at }) => at);
    expect((await page.ask('run', { revision: session.revision, places, agreed: true })).answer).toEqual({ outcome });
    expect(seen.dialogs).toMatchObject([
      { detail: expect.stringContaining('$ echo yes > ran'), defaultId: 0, cancelId: 0 },
    ]);
    await until(() => existsSync(join(dirname(show), 'ran'))).toBe(button === 1);
  });
});

test('a kiosk has no menu, and loads its page anew after a crash, a hang or a closed window', async () => {
  const { window, seen, page, url } = await start(['--kiosk', named('One')]);
  expect(seen).toMatchObject({ menu: null, unblocked3d: true, blockers: new Set([0]) });
  expect(window._options).toMatchObject({ kiosk: true, webPreferences: { devTools: false } });
  const { revision } = (await page.ask('session')).answer;
  const plays = () =>
    page.ask('position', { revision, step: { slide: 0, layer: 0 }, shown: true, autoRun: false, paused: false });
  await plays();
  window.webContents._die('oom');
  await until(() => window._loads).toEqual([url, url]);
  expect(window.webContents._focused).toBe(true);
  await plays();
  window.webContents.emit('unresponsive');
  await until(() => window._loads).toHaveLength(3);
  await plays();
  window.close();
  await until(() => seen.windows[1]?._loads).toEqual([url]);
  expect(seen.status).toBeNull();
  await page.ask('leaveKiosk');
  await until(() => seen.status).toBe(0);
});
