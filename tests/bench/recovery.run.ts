/** This benchmark measures how long a kiosk takes from a fault until its step is on the screen again. */
import { test } from 'vitest';
import { GREEN, HAS_X, makePng, writeShow } from '../support/index.ts';
import { startRealKiosk } from '../support/kiosk.ts';

test.runIf(HAS_X).each([
  ['Killed page', 'renderer', 'SIGKILL'],
  ['Hung page', 'renderer', 'SIGSTOP'],
  ['Lost graphics context', 'gpu-process', 'SIGKILL'],
  ['Killed browser', 'browser', 'SIGKILL'],
])('%s', async (fault, kind, signal) => {
  const kiosk = await startRealKiosk(
    writeShow('<slide><layer><image>a.png</image></layer></slide>', { 'a.png': makePng(GREEN) }),
  );
  await kiosk.shows(GREEN);
  // The fault should strike a kiosk that is running steadily, so the work of starting up is given time to end.
  await new Promise((resolve) => setTimeout(resolve, 2000));
  const began = performance.now();
  await kiosk.survives(kind, signal);
  await kiosk.shows(GREEN);
  console.log(`${fault}: back after ${((performance.now() - began) / 1000).toFixed(1)} s`);
  await kiosk.endsCleanly();
});
