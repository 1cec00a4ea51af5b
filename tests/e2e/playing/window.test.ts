import { spawn } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { BLUE, HAS_X, RED, startCli, startXvfb, writeFolder, writeShow } from '../../support/index.ts';
import { ffmpegFile } from '../../support/movies.ts';
import { browserProcessesIn } from '../../support/processes.ts';

const SCREEN = { left: 0, top: 0, width: 640, height: 512 };

function play(display, flags: string[], TMPDIR = writeFolder(), env = {}) {
  const show = writeShow('<slide><bgcolor>RED</bgcolor></slide><slide><bgcolor>BLUE</bgcolor></slide>');
  const cli = startCli([show, '--fit', 'stretch', ...flags], { env: { ...display.env, TMPDIR, ...env } });
  return { ...cli, TMPDIR, profiles: () => readdirSync(TMPDIR).filter((name) => name.startsWith('p3d-profile')) };
}

/** Waits until `color` fills exactly `area`, which shows that no bar or bubble of the browser lies on the slide. */
async function expectFilled(display, color, area) {
  const filled = () => {
    const pixels = display.pixels();
    return { ...pixels.bounds(color), count: pixels.count(color) };
  };
  await expect.poll(filled, { interval: 250 }).toEqual({ ...area, count: area.width * area.height });
}

describe.runIf(HAS_X)('a real window', () => {
  test('--window fills a whole screen that has no window manager, takes keys, and Escape ends it all', async () => {
    const display = await startXvfb();
    const env = { P3D_BROWSER_FLAGS: `${process.env.P3D_BROWSER_FLAGS ?? ''} --from-the-user` };
    const { ended, TMPDIR, profiles } = play(display, ['--window', '0', '0', '640', '512'], undefined, env);
    await expectFilled(display, RED, SCREEN);
    expect(
      browserProcessesIn(TMPDIR)
        .map(({ command }) => command)
        .join(),
    ).toContain('--from-the-user');
    await display.xdotool('key', 'Next');
    await expectFilled(display, BLUE, SCREEN);
    await display.xdotool('key', 'Escape');
    expect(await ended).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(profiles()).toEqual([]);
    await expect.poll(() => browserProcessesIn(TMPDIR)).toEqual([]);
  });

  test("that the presenter's window covers still goes on to a movie", async () => {
    const { env, xdotool, windowNamed, pixels } = await startXvfb();
    const movie = ffmpegFile('blue.mp4', ['-f', 'lavfi', '-i', 'color=blue:s=64x48:d=1', '-pix_fmt', 'yuv420p']);
    const show = writeShow(
      // Five slides come first, so that the movie has not been loaded ahead when the window is covered.
      `${'<slide><bgcolor>RED</bgcolor></slide>'.repeat(5)}<slide><layer><image>blue.mp4</image></layer></slide>`,
      { 'blue.mp4': movie },
    );
    startCli([show, '--window', '20', '20', '300', '240'], { env: { ...env, TMPDIR: writeFolder() } });
    await expect.poll(() => pixels().count(RED)).toBeGreaterThan(0);
    await xdotool('mousemove', '100', '100', 'key', 'P');
    const presenter = await windowNamed('^Presenter:');
    await xdotool('windowsize', presenter, '640', '512', 'windowmove', presenter, '0', '0', 'windowraise', presenter);
    await expect.poll(() => pixels().bounds(RED)?.top).toBeGreaterThan(40);
    await xdotool('windowfocus', presenter, 'key', 'End');
    await expect.poll(() => pixels().count(BLUE, 30), { interval: 250 }).toBeGreaterThan(5000);
  });

  test('a smaller window is exactly where it was asked; it closes when the process is killed; the next run tidies up', async () => {
    const display = await startXvfb();
    const killed = play(display, ['--window', '30', '40', '400', '300']);
    await expectFilled(display, RED, { left: 30, top: 40, width: 400, height: 300 });
    const abandoned = killed.profiles()[0];
    killed.child.kill('SIGKILL');
    await expect.poll(() => browserProcessesIn(killed.TMPDIR)).toEqual([]);
    expect(killed.profiles()).toEqual([abandoned]);

    const next = play(display, [], killed.TMPDIR);
    await expectFilled(display, RED, SCREEN);
    await expect.poll(next.profiles).not.toContain(abandoned);
  });

  test('on a scaled display, --window counts scaled pixels; signals that come together still close it tidily', async () => {
    const display = await startXvfb();
    const { child, ended, profiles } = play(display, ['--window', '20', '30', '200', '160'], undefined, {
      GDK_SCALE: '2',
    });
    await expectFilled(display, RED, { left: 40, top: 60, width: 400, height: 320 });
    const repeating = setInterval(() => child.kill('SIGTERM'), 5);
    onTestFinished(() => clearInterval(repeating));
    await expect.poll(profiles).toEqual([]);
    clearInterval(repeating);
    await ended;
  });

  test('under a window manager it starts full screen, f leaves that, and closing it ends the process', async () => {
    const display = await startXvfb();
    const ready = writeFolder();
    const manager = spawn('openbox', ['--startup', `touch ${ready}/yes`], {
      env: { ...process.env, ...display.env },
      stdio: 'ignore',
    });
    onTestFinished(() => void manager.kill());
    await expect.poll(() => readdirSync(ready)).toEqual(['yes']);
    const { ended } = play(display, ['--screen', '0']);
    await expectFilled(display, RED, SCREEN);
    await display.xdotool('key', 'f');
    await expect.poll(() => display.pixels().bounds(RED)?.width, { interval: 250 }).toBe(480);
    await display.xdotool('key', 'alt+F4');
    expect((await ended).status).toBe(0);
  });
});
