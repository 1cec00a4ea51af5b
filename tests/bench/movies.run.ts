/**
 * This benchmark counts the frames of a 1080p movie that reach the screen, in the player and in a plain video element.
 */
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { newPage, playShow, writeFolder, writeShow } from '../support/index.ts';
import { ffmpegFile } from '../support/movies.ts';

const [RATE, SECONDS] = [30, 6];
const WINDOW = { width: 1920, height: 1080 };

/** Runs in the page, and records in `frameTimes` the time of each frame that a playing video presents. */
function countFrames() {
  window.frameTimes = new Set();
  const { play } = HTMLMediaElement.prototype;
  HTMLMediaElement.prototype.play = function () {
    const next = () =>
      this.requestVideoFrameCallback((_, { mediaTime }) => {
        window.frameTimes.add(mediaTime);
        next();
      });
    next();
    return play.call(this);
  };
}

async function droppedShare(page): Promise<string> {
  await page.waitForFunction(() => window.frameTimes.size > 5);
  // The first second of playing is left out as warm-up. The second pause is the period that is measured.
  await page.waitForTimeout(1000);
  await page.evaluate(() => window.frameTimes.clear());
  await page.waitForTimeout(SECONDS * 1000);
  const shown = await page.evaluate(() => window.frameTimes.size);
  await page.close();
  expect(shown).toBeGreaterThan(0);
  return `${Math.max(0, Math.round(100 - (100 * shown) / (RATE * SECONDS)))}%`;
}

test('dropped frames', async () => {
  const folder = writeFolder({
    'plain.html':
      '<body style="margin:0"><video src="a.mp4" muted></video><script>document.querySelector("video").play()</script>',
  });
  ffmpegFile(
    'a.mp4',
    ['-f', 'lavfi', '-i', `testsrc2=s=1920x1080:r=${RATE}:d=15`, '-preset', 'ultrafast', '-pix_fmt', 'yuv420p'],
    folder,
  );
  const plain = await newPage(WINDOW);
  await plain.addInitScript(countFrames);
  await plain.goto(pathToFileURL(join(folder, 'plain.html')).href);
  console.log(`Dropped by a plain video element: ${await droppedShare(plain)}`);
  for (const [what, attribute, stereo] of [
    ['mono', '', 'OFF'],
    ['side by side', 'stereo="left-right"', 'HORIZONTAL_SPLIT'],
  ]) {
    const show = writeShow(
      `<ratio>1.7778</ratio><path>${folder}</path><slide><layer><image ${attribute}>a.mp4</image></layer></slide>`,
    );
    const { page } = await playShow(show, {
      ...WINDOW,
      flags: { stereo },
      beforeLoad: (each) => each.addInitScript(countFrames),
    });
    console.log(`Dropped by the player, ${what}: ${await droppedShare(page)}`);
  }
});
