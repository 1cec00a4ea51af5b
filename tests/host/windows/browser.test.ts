import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findBrowser, installedPaths } from '../../../player/host/windows/find-browser.ts';
import { browserFlags } from '../../../player/host/windows/flags.ts';
import { planPlacement } from '../../../player/host/windows/screens.ts';
import { softwareSwitches } from '../../../player/host/windows/software-rendering.ts';
import { writeFolder } from '../../support/shows.ts';

describe('finding a browser', () => {
  test.skipIf(process.platform === 'win32')('P3D_BROWSER comes first, then a program on the PATH', () => {
    const PATH = writeFolder({ chromium: 'cannot be run', 'google-chrome': '', mine: '' });
    for (const name of ['google-chrome', 'mine']) chmodSync(join(PATH, name), 0o755);
    expect(findBrowser({ PATH })).toBe(join(PATH, 'google-chrome'));
    expect(findBrowser({ PATH, P3D_BROWSER: 'mine' })).toBe(join(PATH, 'mine'));
    expect(findBrowser({ P3D_BROWSER: join(PATH, 'mine') })).toBe(join(PATH, 'mine'));
    expect(() => findBrowser({ PATH, P3D_BROWSER: 'gone' })).toThrow('P3D_BROWSER names "gone"');
  });

  test("macOS's and Windows's own places are searched", () => {
    expect(installedPaths('darwin', {})).toContain(
      join('/Applications/Google Chrome.app/Contents/MacOS/Google Chrome'),
    );
    expect(installedPaths('win32', { 'PROGRAMFILES(X86)': 'C:/x86' })).toContain(
      join('C:/x86/Microsoft/Edge/Application/msedge.exe'),
    );
  });
});

test('only a machine that is known to have no graphics card is set up for drawing in software', () => {
  expect(softwareSwitches(['null', 'tty', 'fb0'])).toContainEqual(['disable-gpu-compositing']);
  for (const card of ['dri', 'nvidia0', 'dxg', 'mali0']) expect(softwareSwitches(['null', card])).toEqual([]);
  expect(softwareSwitches(null)).toEqual([]);
});

test("the user's flags come last, split at spaces outside quotes", () => {
  const flags = browserFlags(['--own'], { P3D_BROWSER_FLAGS: ` --a  --b="c d" '--e=f g'` });
  expect(flags.slice(-4)).toEqual(['--own', '--a', '--b=c d', '--e=f g']);
});

describe('placing the window', () => {
  const main = { left: 0, top: 0, width: 1920, height: 1080 };
  const beside = { left: -1280, top: 0, width: 1280, height: 720 };
  const screens = [
    { ...beside, isPrimary: false },
    { ...main, isPrimary: true },
  ];
  const rectangle = { left: 10, top: 20, width: 300, height: 200 };

  test.each([
    [{}, main, true],
    [{ screen: 1 }, beside, true],
    [{ rectangle: beside }, beside, true],
    [{ rectangle }, rectangle, false],
    [{ rectangle, screen: 1 }, { ...rectangle, left: -1270 }, false],
  ])('%j', (placement, bounds, fullScreen) => {
    expect(planPlacement(placement, screens)).toEqual({ bounds, fullScreen, problem: null });
  });

  test('a screen that is not there gives the first, and a warning', () => {
    expect(planPlacement({ screen: 2 }, screens)).toMatchObject({ bounds: main, problem: { code: 'no-such-screen' } });
  });
});
