import { afterEach, expect, test, vi } from 'vitest';
import { MONO } from '../../player/protocol/stereo.ts';
import { changeSeparation, nextMode, swapEyes, toggleStereo } from '../../player/ui/stereo/commands.ts';
import { watchCorner } from '../../player/ui/stereo/window-corner.ts';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

const COMMANDS = { d: toggleStereo, D: nextMode, S: swapEyes, '[': changeSeparation(-1), ']': changeSeparation(1) };

function after(keys: string, from = {}) {
  let [stereo, text] = [{ ...MONO, ...from }, ''];
  for (const key of keys) {
    const pressed = COMMANDS[key](stereo);
    [stereo, text] = [{ ...stereo, ...pressed.change }, pressed.text];
  }
  return { ...stereo, text };
}

test('stereo comes back on in the mode that it had', () => {
  expect(after('dDdd')).toMatchObject({ on: true, mode: 'DUBOIS_RED_CYAN' });
  expect(after('D', { mode: 'CHECKERBOARD' })).toMatchObject({ on: true, text: 'Stereo: checkerboard' });
});

test('in mono, the other keys change nothing and say why', () => {
  expect(after('S[]]')).toEqual({ ...MONO, text: 'Stereo is off: d turns it on' });
});

test('the separation moves in steps, stops at 0, and keeps its sign', () => {
  expect(after('d]]]')).toMatchObject({ eyeSeparationMetres: 0.065, text: 'Eye separation: 65 mm' });
  expect(after('d[[', { eyeSeparationMetres: 0.007 }).eyeSeparationMetres).toBe(0);
  expect(after('d]', { eyeSeparationMetres: -0.0635 }).text).toBe('Eye separation: -68.5 mm');
});

test('the page’s corner is told in device pixels, below the title bar, only when it moves, and until aborted', () => {
  vi.useFakeTimers();
  const place = { screenX: 13, screenY: 15, innerWidth: 300, outerWidth: 300, innerHeight: 180, outerHeight: 200 };
  const globals = { ...place, devicePixelRatio: 1.5, screen: { width: 800, height: 600 } };
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);
  const [corners, watching] = [[], new AbortController()];
  watchCorner((corner) => corners.push(corner), watching.signal);
  vi.advanceTimersByTime(1000);
  vi.stubGlobal('screenY', 16);
  vi.advanceTimersByTime(1000);
  expect(corners).toEqual([
    { column: 20, row: 53 },
    { column: 20, row: 54 },
  ]);
  watching.abort();
  expect(vi.getTimerCount()).toBe(0);
});
