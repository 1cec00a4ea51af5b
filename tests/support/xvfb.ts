import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { onTestFinished, vi } from 'vitest';
import { Pixels } from './pixels.ts';
import { writeFolder } from './shows.ts';

/** Xvfb and xdotool exist only on Linux. Use `describe.runIf(HAS_X)` to skip tests of real windows elsewhere. */
export const HAS_X = process.platform === 'linux';

/**
 * Reads Xvfb's frame buffer. It is an XWD file, which holds a header, a colour map, and then rows of pixels. Each pixel
 * is blue, green, red and a spare byte.
 */
function readScreen(file: string): Pixels {
  const xwd = readFileSync(file);
  const field = (index: number) => xwd.readUInt32BE(index * 4);
  const [start, width, height, rowBytes] = [field(0) + field(19) * 12, field(4), field(5), field(12)];
  const data = Buffer.alloc(width * height * 4, 255);
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0, from = start + y * rowBytes; x < width; x++, from += 4, to += 4) {
      for (let channel = 0; channel < 3; channel++) data[to + channel] = xwd[from + 2 - channel];
    }
  }
  return new Pixels({ width, height, data });
}

/**
 * Starts a black X screen with no window manager, which ends with the test. Pass `env` to a program to open it there.
 */
export async function startXvfb(width = 640, height = 512) {
  const folder = writeFolder();
  const flags = ['-displayfd', '3', '-screen', '0', `${width}x${height}x24`, '-fbdir', folder, '-nolisten', 'tcp'];
  const server = spawn('Xvfb', [...flags, '-br', '-nocursor', '-noreset'], {
    stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
  });
  const ended = once(server, 'exit');
  onTestFinished(async () => {
    server.kill();
    await ended;
  });
  const [number] = await Promise.race([
    once(server.stdio[3] as NodeJS.ReadableStream, 'data'),
    ended.then(() => Promise.reject(new Error('Xvfb did not start'))),
  ]);
  const env = { DISPLAY: `:${String(number).trim()}` };
  const xdotool = async (...args: string[]) =>
    (await promisify(execFile)('xdotool', args, { env: { ...process.env, ...env } })).stdout.trim();
  return {
    env,
    pixels: () => readScreen(join(folder, 'Xvfb_screen0')),
    /** Sends real input, as in `xdotool('key', 'Next')` or `xdotool('mousemove', '10', '20', 'click', '1')`. */
    xdotool,
    /**
     * Waits until a window shows, and returns its id. The search is repeated here because xdotool's own `--sync` gives
     * up if any other window closes while it looks.
     */
    windowNamed: (pattern: string) =>
      vi.waitFor(() => xdotool('search', '--onlyvisible', '--name', pattern), { timeout: 30_000, interval: 100 }),
  };
}
