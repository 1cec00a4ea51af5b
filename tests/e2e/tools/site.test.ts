import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CYAN_INK, flatJpeg, PRINTED_CYAN, segment } from '../../formats/picture/color-samples.ts';
import { coded, heic } from '../../formats/picture/heic-sample.ts';
import { BLUE, GREEN, isNear, makePng, PROJECT, RED, runCli, writeFolder, writeShow } from '../../support/index.ts';
import { countingMovie, ffmpegFile, frameIn, twoHalvesMovie } from '../../support/movies.ts';
import { BROWSERS, exported, visit } from '../../support/site.ts';

const PICTURES = { 'r.png': makePng(RED), 'g.png': makePng(GREEN), 'b.png': makePng(BLUE) };
const slides = (...objects) => objects.map((object) => `<slide><layer>${object}</layer></slide>`).join('');

/** Returns a function that exports the show when it is first called, so that every browser opens the same site. */
function exportedOnce(makeShow) {
  let exporting: ReturnType<typeof exported>;
  return async () => {
    exporting ??= exported(makeShow(), 'site');
    return (await exporting).out;
  };
}

describe('a site with movies, streams, models and menus', () => {
  const site = exportedOnce(() => {
    const streamFolder = writeFolder();
    const stream = '-f lavfi -i color=blue:s=64x64:d=2 -colorspace smpte170m -color_primaries bt709';
    ffmpegFile('s.m3u8', `${stream} -color_trc iec61966-2-1 -hls_playlist_type vod`.split(' '), streamFolder);
    const quad = `Geode { Geometry { StateSet { GL_LIGHTING OFF textureUnit 0 { GL_TEXTURE_2D ON Texture2D { file "skin #1.png" } } }
      ColorBinding OVERALL ColorArray Vec4Array 1 { 1 1 1 1 }
      PrimitiveSets 1 { DrawArrays QUADS 0 4 } VertexArray Vec3Array 4 { 0 0 0 1 0 0 1 0 1 0 0 1 } TexCoordArray 0 Vec2Array 4 { 0 0 1 0 1 1 0 1 } } }`;
    return writeShow(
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
  });

  test('holds nothing else of the author’s', async () => {
    const out = await site();
    const names = readdirSync(join(out, 'files')).map((name) => name.replace(/-\w{8}/, ''));
    expect(names).toEqual(['b.png', 'old.webm', 'quad.osg', 'r.png', 's', 'skin__1.png']);
    expect(readFileSync(join(out, 'show.json'), 'utf8')).not.toMatch(/SECRET|p3d-test-/);
    expect(readdirSync(join(out, 'assets')).filter((name) => /^(pdf|occt|libheif)/.test(name))).toEqual([]);
  });

  test.each(BROWSERS)('is the player in %s', async (browser) => {
    const { page, faults, shows, pixels } = await visit(await site(), browser);
    await shows(GREEN);
    await page.mouse.move(160, 240, { steps: 3 });
    expect(await page.evaluate(() => document.querySelector('.control-bar')?.checkVisibility())).toBeFalsy();
    await page.mouse.click(310, 100);
    await expect.poll(async () => frameIn(await pixels())).toBe(30);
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
});

const HEIC_TEXTURE = {
  'a.jpg': heic(coded('blue')),
  'a.obj': 'mtllib a.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1',
  'a.mtl': 'newmtl a\nmap_Kd a.jpg',
};

describe('a site with the files in which browsers differ', () => {
  const ANIMATIONS = { 'a.gif': [], 'a.apng': [], 'a.webp': ['-c:v', 'libwebp_anim'] };
  /** The movie is red at the left and blue at the right, and these are the places of red and of blue once it is turned. */
  const TURNS = { 90: [0.5, 0.4, 0.5, 0.6], 180: [0.6, 0.5, 0.4, 0.5], 270: [0.5, 0.6, 0.5, 0.4] };

  /** Writes the matrix of an MP4's track, since ffmpeg's flag for that differs from version to version. */
  function turned(movie, degreesAnticlockwise) {
    const [copy, angle] = [Buffer.from(movie), (degreesAnticlockwise * Math.PI) / 180];
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map((value) => Math.round(value) * 0x10000);
    for (const [index, value] of [cos, -sin, 0, sin, cos].entries())
      copy.writeInt32BE(value, copy.indexOf('tkhd') + 44 + 4 * index);
    return copy;
  }

  const site = exportedOnce(() => {
    const movie = ffmpegFile('a.mp4', twoHalvesMovie('64x48'));
    const files = {
      ...HEIC_TEXTURE,
      'cmyk.jpg': flatJpeg(CYAN_INK, [segment(0xed, 'Photoshop 3.0\0')]),
      'ktx2.glb': readFileSync(join(PROJECT, 'tests/formats/files/ktx2.glb')),
      'dim.material': '0 0.5 0.5 0.5 1',
      ...PICTURES,
    };
    for (const [name, codec] of Object.entries(ANIMATIONS))
      files[name] = ffmpegFile(name, [...countingMovie({ seconds: 0.6 }), ...codec]);
    for (const turn of Object.keys(TURNS)) files[`${turn}.mp4`] = turned(movie, turn);
    const objects = [
      '<model>a.obj</model>',
      ...Object.keys(ANIMATIONS).map((name) => `<image>${name}</image>`),
      ...Object.keys(TURNS).map((turn) => `<image scale="0.5">${turn}.mp4</image>`),
      '<image animation_material="dim.material">g.png</image>',
      '<model>ktx2.glb</model>',
      '<image>cmyk.jpg</image>',
    ];
    return writeShow(slides(...objects), files);
  });

  test.each(BROWSERS)('looks right in %s', async (browser) => {
    const { faults, shows, pixels, nextSlide } = await visit(await site(), browser);
    const count = async (wanted, tolerance) => (await pixels()).count(wanted, tolerance);
    let slide = 1;
    const next = () => nextSlide(`${++slide}.1`);
    await expect.poll(() => count(([red, , blue]) => blue > red + 100)).toBeGreaterThan(500);
    for (const name of Object.keys(ANIMATIONS)) {
      await next();
      await expect.poll(async () => frameIn(await pixels()), { message: name }).toBe(5);
    }
    for (const [turn, [redX, redY, blueX, blueY]] of Object.entries(TURNS)) {
      await next();
      const isUpright = (seen) =>
        isNear(seen.onSlide(redX, redY), RED, 60) && isNear(seen.onSlide(blueX, blueY), BLUE, 60);
      await expect.poll(async () => isUpright(await pixels()), { message: turn }).toBe(true);
    }
    await next();
    await shows([0, 128, 0]);
    await next();
    await expect.poll(() => count(RED, 40)).toBeGreaterThan(500);
    await next();
    await shows(PRINTED_CYAN);
    await expect.poll(() => faults).toEqual(['picture-cmyk']);
  });
});

test('a site holds the HEIC decoder if a late frame needs it, whatever its name', async () => {
  const frames = Array.from({ length: 9 }, (_, index) => [`frames/${index}.png`, makePng(RED)]);
  const files = { ...Object.fromEntries(frames), 'frames/9.png': HEIC_TEXTURE['a.jpg'] };
  const { out } = await exported(writeShow(slides('<imagesequence>frames</imagesequence>'), files), 'site');
  expect(readdirSync(join(out, 'assets'))).toContainEqual(expect.stringMatching(/^libheif/));
});

test('a site comes of `p3d new`, replaces an earlier export, and goes in no folder that holds other things', async () => {
  const cwd = join(writeFolder(), 'my talk');
  expect((await runCli(['new', cwd])).status).toBe(0);
  expect((await runCli(['new', cwd])).stderr).toContain('folder-in-use');
  execFileSync('xmllint', ['--noout', '--schema', join(cwd, 'p3d.xsd'), join(cwd, 'show.p3d')]);
  expect(await runCli(['check', '--strict', 'show.p3d'], { cwd })).toMatchObject({ status: 0 });
  expect((await runCli(['export', 'show.p3d', '--out', '.'], { cwd })).stderr).toContain('folder-in-use');
  expect((await runCli(['export', 'show.p3d', '--out', 'site'], { cwd })).status).toBe(0);
  const { page, faults } = await visit(join(cwd, 'site'));
  await page.waitForSelector('[data-step="1.1"]');
  expect([await page.title(), faults]).toEqual(['My talk', []]);

  const small = writeShow(slides('<image>r.png</image>'), PICTURES);
  expect((await runCli([small, '--html', 'site.html'], { cwd })).status).toBe(0);
  expect(readdirSync(join(cwd, 'site/files'))).toHaveLength(1);
  writeFileSync(join(cwd, 'site/files/mine.txt'), '');
  expect((await runCli(['export', small, '--out', 'site'], { cwd })).stderr).toContain('such as files/mine.txt');
});
