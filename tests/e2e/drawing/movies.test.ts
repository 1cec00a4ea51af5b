import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startSite } from '../../host/client.ts';
import { BLUE, makePng, openStills, playShow, writeFolder, writeShow } from '../../support/index.ts';
import { countingMovie, ffmpegFile, frameIn, watchVideos } from '../../support/movies.ts';

const H264 = ['-c:v', 'libx264', '-preset', 'ultrafast', '-pix_fmt', 'yuv420p'];
// ffmpeg puts an MP4's index at the end of the file, so the player must cope with that here.
const LONG = ffmpegFile('long.mp4', [...countingMovie({ seconds: 100, sound: true }), ...H264, '-ar', '8000']);
const SHORT = ffmpegFile('short.mp4', [...countingMovie({ seconds: 2 }), ...H264]);
const FILES = { 'long.mp4': LONG, 'short.mp4': SHORT, 'blue.png': makePng(BLUE) };

const slide = (...layers) => `<slide>${layers.map((layer) => `<layer>${layer}</layer>`).join('')}</slide>`;

async function play(xml, files = {}, options = {}) {
  const playing = await playShow(writeShow(xml, { ...FILES, ...files }), { beforeLoad: watchVideos, ...options });
  const { page } = playing;
  const atStep = (step) => page.waitForSelector(`[data-step="${step}"]`);
  await atStep('1.1');
  return {
    ...playing,
    frame: async () => frameIn(await playing.pixels()),
    skip: (seconds) => page.evaluate((by) => globalThis.skip(by), seconds),
    /** Returns the current time, in seconds, of each video element that is playing. */
    times: () => page.evaluate(() => globalThis.videos.filter(({ paused }) => !paused).map((v) => v.currentTime)),
    async press(key, step) {
      await page.keyboard.press(key);
      await atStep(step);
    },
  };
}

describe('a still of a movie', () => {
  it('is the exact frame, by delay, start, stop and looping', async () => {
    const { still, problems } = await openStills(
      writeShow(
        slide('<image start="60">long.mp4</image>') +
          slide('<image delay="1" start="0.5" stop="1.5">short.mp4</image>') +
          slide('<image looping="on">short.mp4</image>') +
          slide('<image>short.mp4</image>'),
        FILES,
      ),
    );
    const expected = {
      '1.1@0': 600,
      '1.1@2.3': 623,
      '1.1@2.299': 622,
      '2.1@0.9': 5,
      '2.1@1.3': 8,
      '2.1@9': 15,
      '3.1@1.99': 19,
      '3.1@2': 0,
      '3.1@2592000.7': 7,
      '4.1@50': 19,
    };
    const found = {};
    for (const at of Object.keys(expected)) found[at] = frameIn(await still(at));
    expect(found).toEqual(expected);
    expect(problems).toEqual([]);
  });
});

describe('a playing movie', () => {
  it('carries on through layers and clean layers, restarts with its slide, and is freed when left', async () => {
    const movie = '<image volume="0.25">long.mp4</image>';
    const { page, press, skip, frame, times, pageErrors } = await play(
      `<slide><layer>${movie}</layer><layer><bullet position="0 0.9">A bullet</bullet></layer>
        <clean_layer>${movie}</clean_layer></slide>${slide('<image>blue.png</image>').repeat(3)}`,
    );
    await skip(50);
    await expect.poll(frame).toBeGreaterThanOrEqual(500);
    await page.evaluate(() => {
      globalThis.breaks = 0;
      for (const video of globalThis.videos) video.onpause = () => globalThis.breaks++;
    });
    for (const step of ['1.2', '1.3']) {
      await press('n', step);
      expect(await frame()).toBeGreaterThanOrEqual(500);
    }
    const state = () => page.evaluate(() => globalThis.videos.map((v) => [v.paused, v.muted, v.volume, !!v.src]));
    expect(await state()).toEqual([[false, false, 0.25, true]]);
    expect(await page.evaluate(() => globalThis.breaks)).toBe(0);

    await press('n', '2.1');
    await expect.poll(state).toEqual([[true, false, 0.25, false]]);
    await press('Home', '1.1');
    await expect.poll(async () => (await times())[0]).toBeGreaterThan(0);
    expect(await frame()).toBeLessThan(400);

    // A movie must also be freed when its slide is left just as it starts.
    for (const key of ['End', 'Home', 'End', 'Home']) await page.keyboard.press(key);
    await press('End', '4.1');
    await expect.poll(async () => (await state()).filter(([paused, , , loaded]) => !paused || loaded)).toEqual([]);
    expect(pageErrors).toEqual([]);
  });

  it('keeps sound and picture together, and on the clock, after twenty quick restarts', async () => {
    const { page, skip, frame, times } = await play(slide('<image>long.mp4</image>'));
    await skip(50);
    await expect.poll(frame).toBeGreaterThanOrEqual(500);
    for (let count = 0; count < 20; count++) await page.keyboard.press('r');
    await expect.poll(async () => (await times())[0]).toSatisfy((seconds) => seconds > 0.3 && seconds < 40);
    await page.keyboard.press('p');
    await expect.poll(times).toEqual([]);
    const soundAt = await page.evaluate(() => globalThis.videos.map((video) => video.currentTime));
    expect(soundAt).toHaveLength(1);
    await expect.poll(frame).toBe(Math.floor(soundAt[0] * 10));
  });

  it('goes on looping after a long pause, and a file cut short costs only the rest of it', async () => {
    const whole = ffmpegFile('a.mp4', [...countingMovie({ seconds: 60 }), ...H264, '-movflags', 'faststart']);
    const { page, skip, frame, times, press, colorAt, problems } = await play(
      slide('<image looping="on">short.mp4</image>') +
        slide('<image>cut.mp4</image>') +
        slide('<image>blue.png</image>'),
      { 'cut.mp4': whole.subarray(0, whole.length / 2) },
    );
    await page.keyboard.press('p');
    await expect.poll(times).toEqual([]);
    await skip(11);
    await page.keyboard.press('o');
    await expect.poll(frame).toBeGreaterThan(9);
    await expect.poll(frame).toBeLessThan(10);
    expect(await times()).toHaveLength(1);

    await press('n', '2.1');
    await expect.poll(frame).toBeGreaterThan(0);
    await skip(50);
    await expect.poll(() => problems).toMatchObject([{ code: 'movie-interrupted', line: 1 }]);
    expect(await frame()).toBeGreaterThan(0);
    await press('n', '3.1');
    await expect.poll(colorAt).toEqual(BLUE);
  });

  it('keeps the two files of a pair on one frame after fifty loops, with one sound', async () => {
    // The left eye's file has a sound track, which makes it a little longer than the right eye's.
    const left = ffmpegFile('l.mp4', [...countingMovie({ seconds: 2 }), '-f', 'lavfi', '-i', 'sine=d=2.06', ...H264]);
    const { page, skip, pixels } = await play(
      slide(
        `<stereo_pair looping="on"><image_left>l.mp4</image_left><image_right>short.mp4</image_right></stereo_pair>`,
      ),
      { 'l.mp4': left },
      { flags: { stereo: 'HORIZONTAL_SPLIT' } },
    );
    const eyes = async () => {
      const both = await pixels();
      return [frameIn(both, 0, 0.5), frameIn(both, 0.5, 1)];
    };
    await skip(100.5);
    // The two files seek separately after the skip, and the eyes may differ until both have arrived. So the test waits
    // for six different frames in a row on which they agree, which files that had drifted apart would never show.
    const seen = new Set();
    await expect
      .poll(async () => {
        const [leftFrame, rightFrame] = await eyes();
        if (leftFrame === rightFrame) seen.add(leftFrame);
        else seen.clear();
        return seen.size;
      })
      .toBeGreaterThan(5);
    expect(await page.evaluate(() => globalThis.videos.map(({ volume }) => volume).sort())).toEqual([0, 1]);
  });

  it('plays a sound as narration, and shows nothing for it', async () => {
    const { times, colorAt, problems } = await play(
      slide('<image>blue.png</image><image start="5">voice.wav</image>'),
      {
        'voice.wav': ffmpegFile('voice.wav', ['-f', 'lavfi', '-i', 'sine=d=60:r=8000']),
      },
    );
    await expect.poll(async () => (await times())[0]).toBeGreaterThan(5.1);
    expect(await colorAt()).toEqual(BLUE);
    expect(problems).toEqual([]);
  });
});

it('a movie on a server without byte ranges is drawn at the right second', async () => {
  const movie = ffmpegFile('a.mp4', [...countingMovie(), ...H264]);
  const { origin } = await startSite({ '/a.mp4': (_, response) => response.end(movie) });
  const { still, problems } = await openStills(writeShow(slide(`<image>${origin}/a.mp4</image>`)), { onWork() {} });
  expect([frameIn(await still('1.1@3.5')), frameIn(await still('1.1@1')), problems]).toEqual([35, 10, []]);
});

describe('a live stream', () => {
  it('plays on while the token in its addresses changes', async () => {
    const folder = writeFolder();
    const hls = ['-g', '10', '-hls_time', '1', '-hls_list_size', '0', '-hls_segment_filename', '%d.ts'];
    ffmpegFile('all.m3u8', [...countingMovie({ seconds: 40 }), ...H264, ...hls], folder);
    const segments = readdirSync(folder).map((name) => [
      `/${name}?*`,
      (_, response) => response.end(readFileSync(join(folder, name))),
    ]);
    let token = 0;
    // Each version of the playlist has one more segment than the last, and a new token.
    const playlist = () => Array.from({ length: 2 + ++token }, (_, index) => `#EXTINF:1,\n${index}.ts?token=${token}`);
    const { origin } = await startSite({
      '/live.m3u8': (_, response) => response.end(['#EXTM3U', '#EXT-X-TARGETDURATION:1', ...playlist()].join('\n')),
      ...Object.fromEntries(segments),
    });
    const { frame, problems } = await play(slide(`<image>${origin}/live.m3u8</image>`));
    await expect.poll(frame).toBeGreaterThan(60);
    expect(problems).toEqual([]);
  });

  it('starts when its server does, and resumes after a drop, while the show goes on', async () => {
    const folder = writeFolder();
    const hls = ['-g', '10', '-hls_time', '1', '-hls_list_size', '0', '-hls_segment_filename', '%d.ts'];
    ffmpegFile('all.m3u8', [...countingMovie({ seconds: 60 }), ...H264, ...hls], folder);
    let first = 0;
    const server = createServer(({ url }, response) => {
      if (url.endsWith('.ts')) return response.end(readFileSync(join(folder, url)));
      const segments = [0, 1, 2, 3].map((index) => `#EXTINF:1,\n${first + index}.ts\n`).join('');
      response.end(`#EXTM3U\n#EXT-X-VERSION:3\n#EXT-X-TARGETDURATION:1\n#EXT-X-MEDIA-SEQUENCE:${first}\n${segments}`);
    });
    const start = (port) => once(server.listen(port, '127.0.0.1'), 'listening');
    const stop = () => {
      server.close();
      server.closeAllConnections();
    };
    onTestFinished(stop);
    await start(0);
    const { port } = server.address();
    stop();

    const { frame, press, problems } = await play(
      slide(`<image>http://127.0.0.1:${port}/live.m3u8</image>`, '<bullet position="0 0.9">Still here</bullet>'),
    );
    expect(problems).toMatchObject([{ severity: 'error', line: 1 }]);
    await start(port);
    await expect.poll(frame).toBeGreaterThan(12);
    stop();
    await press('n', '1.2');
    await expect.poll(frame).toBeGreaterThan(35);
    first = 40;
    await start(port);
    await expect.poll(frame).toBeGreaterThanOrEqual(400);
  });
});
