import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { getDocument } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { describe, expect, test } from 'vitest';
import { withExportContext } from '../../../player/host/export/export-context.ts';
import { withHeadlessPlayer } from '../../../player/host/export/headless-player.ts';
import { exportPdf } from '../../../player/host/export/pdf.ts';
import { startSite } from '../../host/client.ts';
import {
  BLUE,
  GREEN,
  isNear,
  makePng,
  Pixels,
  RED,
  runCli,
  startCli,
  writeFolder,
  writeShow,
} from '../../support/index.ts';
import { countingMovie, ffmpegFile, frameIn } from '../../support/movies.ts';
import { exported } from '../../support/site.ts';

const PICTURES = { 'r.png': makePng(RED), 'g.png': makePng(GREEN), 'b.png': makePng(BLUE) };
const tool = (program, ...words) => execFileSync(program, words, { maxBuffer: 2 ** 28 });

describe('a PDF', () => {
  const talk = () =>
    writeShow(
      `<name>My talk</name>
      <slide><title>Größe &amp;&nl;&lt;b>Maß</title>
        <layer><run>touch ran</run><bullet position="0.5 0.2">First office</bullet></layer>
        <layer><image scale="0.3" fade="0 0 9 1">g.png</image><bullet>图片 Привет</bullet><bullet fade="0 1 1 0">Gone</bullet></layer>
      </slide><slide><title/><layer><image>b.png</image></layer></slide>`,
      PICTURES,
    );

  test('has a page a slide with its fades settled, its words in their places, and bookmarks', async () => {
    const show = talk();
    const { out, stderr } = await exported(show, 'talk.pdf', '--size', '640x512');
    expect(stderr).toContain('Drawing 2 pages');
    expect(String(tool('pdfinfo', out))).toMatch(/Title: +My talk.*Pages: +2\n.*Page size: +675.* x 540/s);
    const words = String(tool('pdftotext', '-l', '1', out, '-'));
    for (const text of ['Größe &', '<b>Maß', 'First office', '图片', 'Привет']) expect(words).toContain(text);
    expect(words).not.toContain('Gone');
    const [, left, bottom] = /xMin="([\d.]+)"[^>]*yMax="([\d.]+)">First/.exec(tool('pdftotext', '-bbox', out, '-'));
    expect([left / 675, bottom / 540]).toEqual([expect.closeTo(0.5, 1.5), expect.closeTo(0.8, 1.5)]);
    expect(isNear(new Pixels(tool('pdftoppm', '-png', '-r', '20', '-l', '1', out)).center, GREEN)).toBe(true);

    const pdf = await getDocument({ data: new Uint8Array(readFileSync(out)) }).promise;
    const bookmarks = (await pdf.getOutline()).map(async ({ title, dest }) => [title, await pdf.getPageIndex(dest[0])]);
    expect(await Promise.all(bookmarks)).toEqual([
      ['Größe & <b>Maß', 0],
      ['Slide 2', 1],
    ]);
    expect(existsSync(join(dirname(show), 'ran'))).toBe(false);
  });

  // A snap may read no hidden folder in the user's home, and hardly any folder outside it (snapd's `home` interface).
  test('is printed without the browser opening a file', async () => {
    const requested = [];
    const options = { out: join(writeFolder(), 'a.pdf'), size: { width: 80, height: 64 } };
    await withHeadlessPlayer(talk(), {}, async (headless) => {
      const browser = await headless.browser();
      const newPage = async () => (await browser.newPage()).on('request', (request) => requested.push(request.url()));
      const print = (context) => exportPdf({ ...headless, browser: async () => ({ newPage }) }, context);
      await withExportContext(options, () => {}, print);
    });
    expect(requested.map((url) => url.replace(/:.*\//, ' '))).toEqual(['http pages.html', 'http 0.jpg', 'http 1.jpg']);
  });

  test("--steps gives a page a step, and Present3D's --print a PDF or pictures", async () => {
    const { out } = await exported(talk(), 'talk.pdf', '--steps', '--size', '100x80');
    expect(String(tool('pdfinfo', out))).toMatch(/Pages: +3/);
    const cwd = writeFolder();
    for (const name of ['talk', 'talk.png'])
      await runCli([talk(), '--print', name, '--window', '0', '0', '100', '80'], { cwd });
    expect(readdirSync(cwd).sort()).toEqual(['talk.pdf', 'talk_0.png', 'talk_1.png']);
    expect(new Pixels(readFileSync(join(cwd, 'talk_0.png')))).toMatchObject({ width: 100, center: GREEN });
  });
});

describe('a video', () => {
  const frameOf = (file, index) =>
    new Pixels(
      tool('ffmpeg', '-v', 'error', '-i', file, '-vf', `select=eq(n\\,${index})`, '-frames:v', '1', '-f', 'apng', '-'),
    );

  test("is the auto-run, frame for frame, with each movie's sound in its place", async () => {
    const movie = ffmpegFile('a.mov', [
      ...countingMovie({ seconds: 2, sound: true }),
      '-c:v',
      'mjpeg',
      '-c:a',
      'pcm_s16le',
    ]);
    const show = writeShow(
      `<loop/><slide><duration>0.5</duration><layer><image>r.png</image></layer></slide>
      <slide><duration>1</duration><layer><image delay="0.5" start="1" looping="on" volume="0.5">a.mov</image></layer><layer/></slide>
      <slide><duration>0.5</duration><layer><image>b.png</image></layer></slide>`,
      { ...PICTURES, 'a.mov': movie },
    );
    const { out } = await exported(show, 'talk.mp4', '--fps', '10', '--size', '160x128');
    const { streams } = JSON.parse(tool('ffprobe', '-v', 'error', '-show_streams', '-of', 'json', out));
    expect(streams.find(({ width }) => width)).toMatchObject({
      codec_name: 'h264',
      pix_fmt: 'yuv420p',
      width: 160,
      nb_frames: '30',
      r_frame_rate: '10/1',
    });
    expect([isNear(frameOf(out, 4).center, RED), isNear(frameOf(out, 25).center, BLUE)]).toEqual([true, true]);
    expect([5, 10, 11, 19, 20, 24].map((index) => frameIn(frameOf(out, index)))).toEqual([10, 10, 11, 19, 0, 4]);

    const samples = tool('ffmpeg', '-v', 'error', '-i', out, '-ac', '1', '-ar', '8000', '-f', 's16le', '-');
    const peakAt = (seconds) =>
      Math.max(...Array.from({ length: 200 }, (_, index) => samples.readInt16LE(2 * (seconds * 8000 + index))));
    expect([0.25, 0.875, 1.125, 1.75, 2.375, 2.625].map((seconds) => peakAt(seconds) > 300)).toEqual([
      false,
      false,
      true,
      true,
      true,
      false,
    ]);
    // ffmpeg's sine wave peaks at 4096, an eighth of full scale, and the show halves its volume.
    expect(peakAt(1.75)).toBeLessThan(4096 * 0.6);
  });

  describe('of a stream', () => {
    /** Returns the frequency of the sine wave in a video's sound, by counting how often it crosses zero. */
    function pitchOf(video) {
      const bytes = tool('ffmpeg', '-v', 'error', '-i', video, ...'-ss 0.25 -t 0.5 -ac 1 -f s16le -'.split(' '));
      const signs = Array.from({ length: bytes.length / 2 }, (_, index) => bytes.readInt16LE(2 * index) > 0);
      return Math.round(signs.filter((sign, index) => index > 0 && sign !== signs[index - 1]).length / 100) * 100;
    }
    const videoOf = (name) =>
      exported(
        writeShow(`<slide><layer><image>${name}</image></layer></slide>`),
        'a.mp4',
        '--fps',
        '2',
        '--size',
        '80x64',
      );

    test('has the sound of its default rendition, whatever subtitles it has', async () => {
      const audio = (name, isDefault) =>
        `#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="${name}",DEFAULT=${isDefault},URI="${name}.m3u8"`;
      const folder = writeFolder({
        'all.m3u8': `#EXTM3U\n${audio('low', 'NO')}\n${audio('high', 'YES')}
          #EXT-X-MEDIA:TYPE=SUBTITLES,GROUP-ID="s",NAME="en",URI="words.m3u8"
          #EXT-X-STREAM-INF:BANDWIDTH=1,AUDIO="a",SUBTITLES="s"\npicture.m3u8`,
        'words.m3u8': '#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\nwords.vtt\n#EXT-X-ENDLIST',
        'words.vtt': 'WEBVTT\n\n00:00.000 --> 00:02.000\nHello',
      });
      const sine = (pitch) => ['-f', 'lavfi', '-i', `sine=${pitch}:d=2`];
      for (const [name, input] of Object.entries({
        picture: countingMovie({ seconds: 2 }),
        low: sine(300),
        high: sine(900),
      })) {
        const hls = `-hls_playlist_type vod -hls_segment_type fmp4 -hls_fmp4_init_filename ${name}.mp4`;
        ffmpegFile(`${name}.m3u8`, [...input, ...hls.split(' ')], folder);
      }
      const { out, stderr } = await videoOf(join(folder, 'all.m3u8'));
      expect([pitchOf(out), stderr]).toEqual([900, expect.not.stringContaining('warning')]);
    });

    test('from a server never has the sound of a local file, and says that the sound is missing', async () => {
      const folder = writeFolder();
      ffmpegFile('private.ts', ['-f', 'lavfi', '-i', 'sine=d=2'], folder);
      const { origin } = await startSite({
        '/a.m3u8': `#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXT-X-MAP:  URI="${folder}/private.ts"\n#EXTINF:2,\na.ts\n#EXT-X-ENDLIST`,
        '/a.ts': 'nothing',
        [`${folder}/private.ts`]: 'nothing',
      });
      const { out, stderr } = await videoOf(`${origin}/a.m3u8`);
      expect(stderr).toMatch(/show\.p3d:1:\d+: warning: The sound of .* is left out.*\[sound-not-exported\]/);
      expect(String(tool('ffprobe', '-v', 'error', '-show_streams', out))).not.toContain('codec_type=audio');
    });
  });

  test('can be in stereo, and of a given length', async () => {
    const pair = '<stereo_pair><image_left>r.png</image_left><image_right>b.png</image_right></stereo_pair>';
    const show = writeShow(`<slide><layer>${pair}</layer></slide>`, PICTURES);
    const { out, stdout } = await exported(
      show,
      'a.mp4',
      ...'--stereo HORIZONTAL_SPLIT --size 160x64 --fps 2 --seconds 4'.split(' '),
    );
    expect(stdout).toContain('8 frames, 4 s');
    const last = frameOf(out, 7);
    expect([isNear(last.onSlide(0.25, 0.5), RED), isNear(last.onSlide(0.75, 0.5), BLUE)]).toEqual([true, true]);
  });

  test('leaves nothing when it is stopped or fails, and never replaces a file that the show uses', async () => {
    const show = writeShow(
      '<duration>900</duration><slide><layer><model rotation="9 0 0 1">box</model></layer></slide>',
    );
    const cwd = writeFolder({ 'a.mp4': 'the last export' });
    const { child, output, ended } = startCli(['export', show, '--out', 'a.mp4', '--size', '80x64'], { cwd });
    await expect.poll(() => output.stderr).toContain('Drawing');
    child.kill('SIGINT');
    expect((await ended).status).not.toBe(0);
    const failed = await runCli(['export', show, '--out', 'a.mp4'], { cwd, env: { P3D_FFMPEG: 'false' } });
    expect(failed).toMatchObject({ status: 1, stderr: expect.stringContaining('export-failed') });
    const own = writeShow(`<slide><layer><image>${join(cwd, 'a.mp4')}</image></layer></slide>`);
    expect((await runCli(['export', own, '--out', 'a.mp4'], { cwd })).stderr).toContain('target-in-use');
    expect([readdirSync(cwd), readFileSync(join(cwd, 'a.mp4'), 'utf8')]).toEqual([['a.mp4'], 'the last export']);
  });
});
