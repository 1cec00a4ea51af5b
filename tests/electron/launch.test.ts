import { describe, expect, test } from 'vitest';
import { launchOf, playerCommandOf } from '../../player/host/shell/desktop/arguments.ts';
import { shimScript } from '../../player/host/show/run/present3d-shim.ts';
import { waylandProblem, xwaylandFlags } from '../../player/host/windows/wayland.ts';

const app = (words, more = {}) => ({
  ...{ argv: ['/opt/app', ...words], execPath: '/opt/app', env: {}, script: null, hasTerminal: false },
  ...more,
});

test.each([
  ['a file', app(['a.p3d']), ['a.p3d'], true],
  ['a file in a terminal', app(['a.p3d'], { hasTerminal: true }), ['a.p3d'], false],
  ['a flag', app(['--no-sandbox', 'a.p3d', '-a']), ['a.p3d', '-a'], false],
  ['a script and a file', app(['main.js', 'a.p3d'], { script: 'main.js' }), ['a.p3d'], true],
  ['p3d', app([], { env: { P3D_ARGUMENTS: '["a.p3d"]' } }), ['a.p3d'], false],
  ['p3d, on a double click', app([], { env: { P3D_ARGUMENTS: '["--from-desktop","a.p3d"]' } }), ['a.p3d'], true],
])('the app that is started with %s knows whether the desktop started it', (_, process, words, fromDesktop) => {
  expect(launchOf(process)).toMatchObject({ words, fromDesktop });
});

describe('present3D', () => {
  // On Windows, Electron exits if an argument follows an address, unless `--` came first (shell/app/command_line_args.cc).
  test('puts -- before the arguments, which the app then leaves out', () => {
    const command = playerCommandOf(app([]));
    expect(shimScript(command, 'win32').text).toContain('"/opt/app" "--new-window" "--" %*');
    const words = ['http://hall/a.p3d', '-a'];
    expect(launchOf(app([...command.slice(1), ...words]))).toMatchObject({ words, prefersRunningApp: false });
  });

  // The AppImage documentation, "Environment variables": APPDIR is the mount point, and APPIMAGE the file.
  test("starts an AppImage by its file, but not another program's AppImage", () => {
    const env = { APPIMAGE: '/home/ann/p3d.AppImage', APPDIR: '/tmp/.mount_a' };
    expect(playerCommandOf(app([], { env, execPath: '/tmp/.mount_a/p3d-player' }))[0]).toBe(env.APPIMAGE);
    expect(playerCommandOf(app([], { env }))[0]).toBe('/opt/app');
  });
});

test.runIf(process.platform === 'linux')(
  'on Wayland, only a placed window needs Xwayland, and warns without it',
  () => {
    const wayland = { WAYLAND_DISPLAY: 'wayland-0', DISPLAY: ':0' };
    for (const placement of [{ screen: 0 }, { span: true }, { rectangle: { left: 0, top: 0, width: 9, height: 9 } }]) {
      expect([xwaylandFlags(placement, wayland), waylandProblem(placement, wayland)]).toEqual([
        ['--ozone-platform=x11'],
        null,
      ]);
      expect(xwaylandFlags(placement, { DISPLAY: ':0' })).toEqual([]);
      expect(waylandProblem(placement, { WAYLAND_DISPLAY: 'wayland-0' }).code).toBe('cannot-place-window');
    }
    expect(xwaylandFlags({ windowed: true }, wayland)).toEqual([]);
  },
);
