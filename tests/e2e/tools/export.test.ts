import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, extname, join } from 'node:path';
import { getDocument } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { CYAN_INK, flatJpeg, PRINTED_CYAN, segment } from '../../formats/picture/color-samples.ts';
import { coded, heic } from '../../formats/picture/heic-sample.ts';
import {
  BLUE,
  GREEN,
  isNear,
  makePng,
  newPage,
  Pixels,
  RED,
  runCli,
  screenshot,
  startCli,
  writeFolder,
  writeShow,
} from '../../support/index.ts';
import { countingMovie, ffmpegFile, frameIn } from '../../support/movies.ts';

const PICTURES = { 'r.png': makePng(RED), 'g.png': makePng(GREEN), 'b.png': makePng(BLUE) };
/** Chromium warns of these whenever WebGL runs without a graphics card. They are no fault of the page. */
const SOFTWARE_DRAWING_NOTES = /GL Driver Message \(OpenGL, Performance|fallback to software WebGL/;
const tool = (program, ...words) => execFileSync(program, words, { maxBuffer: 2 ** 28 });

async function exported(show, name, ...flags) {
  const out = join(writeFolder(), name);
  const result = await runCli(['export', show, '--out', out, ...flags]);
  expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining('Wrote') });
  expect(readdirSync(dirname(out))).toEqual([name]);
  return { out, ...result };
}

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

describe('a site', () => {
  /**
   * Opens an exported site from the plainest of servers, which has no byte ranges, knows only three content types, and
   * serves the site under a sub-path.
   */
  async function visit(folder) {
    const types = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };
    const server = createServer(({ url }, response) => {
      const path = join(folder, url.replace('/some/where/', '') || 'index.html');
      if (!url.startsWith('/some/where/') || !existsSync(path)) return response.writeHead(404).end();
      response
        .writeHead(200, { 'content-type': types[extname(path)] ?? 'application/octet-stream' })
        .end(readFileSync(path));
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => void server.close().closeAllConnections());
    const base = `http://127.0.0.1:${server.address().port}/some/where/`;
    const page = await newPage();
    const faults = [];
    page.on(
      'console',
      (message) =>
        ['error', 'warning'].includes(message.type()) &&
        !SOFTWARE_DRAWING_NOTES.test(message.text()) &&
        faults.push(message.text()),
    );
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'request',
      (request) => request.url().includes(base) || request.url().startsWith('blob:') || faults.push(request.url()),
    );
    await page.goto(base);
    return {
      page,
      faults,
      shows: (color) => expect.poll(async () => isNear((await screenshot(page)).center, color)).toBe(true),
    };
  }

  test('is the player, with movies, streams, models and menus, and holds nothing else of the author’s', async () => {
    const streamFolder = writeFolder();
    ffmpegFile(
      's.m3u8',
      [
        '-f',
        'lavfi',
        '-i',
        'color=blue:s=64x64:d=2',
        '-colorspace',
        'smpte170m',
        '-color_primaries',
        'bt709',
        '-color_trc',
        'iec61966-2-1',
        '-hls_playlist_type',
        'vod',
      ],
      streamFolder,
    );
    const quad = `Geode { Geometry { StateSet { GL_LIGHTING OFF textureUnit 0 { GL_TEXTURE_2D ON Texture2D { file "skin #1.png" } } }
      ColorBinding OVERALL ColorArray Vec4Array 1 { 1 1 1 1 }
      PrimitiveSets 1 { DrawArrays QUADS 0 4 } VertexArray Vec3Array 4 { 0 0 0 1 0 0 1 0 1 0 0 1 } TexCoordArray 0 Vec2Array 4 { 0 0 1 0 1 1 0 1 } } }`;
    const show = writeShow(
      `<path>${streamFolder}</path>
      <slide><notes>SECRET</notes><layer><run>echo SECRET</run><model>m/quad.osg</model></layer></slide>
      <slide><layer><image start="3" stop="3.05">old.avi</image></layer></slide>
      <slide><layer><image>s.m3u8</image></layer></slide>
      <slide><layer><click_to_load>more/other.p3d</click_to_load><image>r.png</image></layer></slide>`,
      {
        ...PICTURES,
        'm/quad.osg': quad,
        'm/skin #1.png': makePng(GREEN),
        'old.avi': ffmpegFile('old.avi', [...countingMovie(), '-c:v', 'mpeg4']),
        'more/other.p3d': '<presentation><slide><layer><image>../b.png</image></layer></slide></presentation>',
      },
    );
    const { out } = await exported(show, 'site');
    const names = readdirSync(join(out, 'files')).map((name) => name.replace(/-\w{8}/, ''));
    expect(names).toEqual(['b.png', 'old.webm', 'quad.osg', 'r.png', 's', 'skin__1.png']);
    expect(readFileSync(join(out, 'show.json'), 'utf8')).not.toMatch(/SECRET|p3d-test-/);
    expect(readdirSync(join(out, 'assets')).filter((name) => /^(pdf|occt|libheif)/.test(name))).toEqual([]);

    const { page, faults, shows } = await visit(out);
    await shows(GREEN);
    await page.mouse.move(160, 240, { steps: 3 });
    expect(await page.locator('.control-bar').isHidden()).toBe(true);
    await page.mouse.click(310, 100);
    await expect.poll(async () => frameIn(await screenshot(page))).toBe(30);
    await page.keyboard.press('n');
    await shows(BLUE);
    await page.keyboard.press('n');
    await shows(RED);
    await page.mouse.click(160, 128);
    await shows(BLUE);
    await page.keyboard.press('Backspace');
    await shows(RED);
    expect(faults).toEqual([]);
  });

  test('holds the HEIC decoder if a texture or a late frame needs it, whatever their names', async () => {
    const files = {
      'a.jpg': heic(coded('blue')),
      'a.obj': 'mtllib a.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1',
      'a.mtl': 'newmtl a\nmap_Kd a.jpg',
      'cmyk.jpg': flatJpeg(CYAN_INK, [segment(0xed, 'Photoshop 3.0\0')]),
      ...Object.fromEntries(Array.from({ length: 9 }, (_, index) => [`frames/${index}.png`, makePng(RED)])),
    };
    const siteOf = async (objects, more = {}) => {
      const slides = objects.map((object) => `<slide><layer>${object}</layer></slide>`);
      return (await exported(writeShow(slides.join(''), { ...files, ...more }), 'site')).out;
    };
    const textured = await siteOf(['<model>a.obj</model>', '<image>cmyk.jpg</image>']);
    const { page, faults, shows } = await visit(textured);
    await expect
      .poll(async () => (await screenshot(page)).count(([red, , blue]) => blue > red + 100))
      .toBeGreaterThan(500);
    await page.keyboard.press('n');
    await shows(PRINTED_CYAN);
    expect(faults).toEqual([expect.stringContaining('picture-cmyk')]);

    const sequence = await siteOf(['<imagesequence>frames</imagesequence>'], { 'frames/9.png': files['a.jpg'] });
    expect(readdirSync(join(sequence, 'assets'))).toContainEqual(expect.stringMatching(/^libheif/));
  });

  test('comes of `p3d new`, replaces an earlier export, and goes in no folder that holds other things', async () => {
    const cwd = join(writeFolder(), 'my talk');
    expect((await runCli(['new', cwd])).status).toBe(0);
    expect((await runCli(['new', cwd])).stderr).toContain('folder-in-use');
    tool('xmllint', '--noout', '--schema', join(cwd, 'p3d.xsd'), join(cwd, 'show.p3d'));
    expect(await runCli(['check', '--strict', 'show.p3d'], { cwd })).toMatchObject({ status: 0 });
    expect((await runCli(['export', 'show.p3d', '--out', '.'], { cwd })).stderr).toContain('folder-in-use');
    expect((await runCli(['export', 'show.p3d', '--out', 'site'], { cwd })).status).toBe(0);
    const { page, faults } = await visit(join(cwd, 'site'));
    await page.waitForSelector('[data-step="1.1"]');
    expect([await page.title(), faults]).toEqual(['My talk', []]);

    const small = writeShow('<slide><layer><image>r.png</image></layer></slide>', PICTURES);
    expect((await runCli([small, '--html', 'site.html'], { cwd })).status).toBe(0);
    expect(readdirSync(join(cwd, 'site/files'))).toHaveLength(1);
    writeFileSync(join(cwd, 'site/files/mine.txt'), '');
    expect((await runCli(['export', small, '--out', 'site'], { cwd })).stderr).toContain('such as files/mine.txt');
  });
});
