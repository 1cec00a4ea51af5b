/**
 * Without a graphics card, the player draws flat steps on a 2D canvas instead of with WebGL. These tests check that
 * such steps look like the stills that WebGL draws of them.
 */
import { expect, test } from 'vitest';
import { asOnGraphicsCard, isNear, makePng, playShow, renderStills, writeShow } from '../../support/index.ts';
import { ffmpegFile } from '../../support/movies.ts';

const ramps = (x, y) => [x * 2, y * 2, 255 - x];
const movie = (name, ...more) =>
  ffmpegFile(name, [
    '-f',
    'lavfi',
    '-i',
    'smptebars=s=320x240:d=2',
    '-vf',
    'gblur=sigma=6',
    '-pix_fmt',
    'yuv420p',
    ...more,
  ]);
const FILES = {
  'a.png': makePng(ramps, 128, 96),
  'b.png': makePng((x, y) => ramps(y, x), 96, 128),
  'glass.png': makePng((x, y) => [255, y * 2, 0, x * 2], 128),
  'red.material': '0 1 0 0 1',
  'grey.material': '0 0.5 0.5 0.5 0.7',
  'a.path': '0 0.0131 0 0.0077 0 0 0 1',
  'a.mp4': movie('a.mp4'),
  'hd.mp4': movie('hd.mp4', '-colorspace', 'bt709', '-color_primaries', 'bt709', '-color_trc', 'bt709'),
  'pal.mp4': movie('pal.mp4', '-colorspace', 'bt470bg', '-color_primaries', 'bt470bg', '-color_trc', 'gamma28'),
};
const pair =
  '<stereo_pair scale="0.7"><image_left>a.png</image_left><image_right>glass.png</image_right></stereo_pair>';
const FLAT = [
  '<image>a.png</image><paragraph color="YELLOW">Words over a picture</paragraph>',
  '<image scale="0.4" position="0.4 0.4 -0.2">b.png</image><image scale="0.8">a.png</image>',
  '<image>a.png</image><image scale="0.6" blending="on">glass.png</image>',
  '<image>a.png</image><image scale="0.5" fade="0 0.4">b.png</image>',
  '<image region="0.25 0.5 0.75 1" scale="0.8" hud="on">a.png</image>',
  '<image scale="0.5" animation_material="grey.material" path="a.path">b.png</image>',
  '<image scale="3">a.png</image>',
  pair,
  ...['a', 'hd'].map((name) => `<image scale="0.9" looping="on">${name}.mp4</image>`),
];
const NEEDING_WEBGL = [
  '<image scale="0.5" rotate="40 0 0 1">a.png</image>',
  '<image scale="0.9" looping="on">pal.mp4</image>',
  '<image>a.png</image><model scale="0.3">box</model>',
  '<image scale="0.5" animation_material="red.material">a.png</image>',
  '<image>a.png</image><image scale="0.6" blending="off">glass.png</image>',
];

/** Counts the 2×2 patches in which every pixel differs. This ignores thin edges, which only the still smooths. */
function patchesThatDiffer(live, still): number {
  const differs = (x, y) => !isNear(live.at(x, y), still.at(x, y), 10);
  let count = 0;
  for (let y = 0; y < live.height - 1; y++)
    for (let x = 0; x < live.width - 1; x++)
      count += Number(differs(x, y) && differs(x + 1, y) && differs(x, y + 1) && differs(x + 1, y + 1));
  return count;
}

async function compare(layers, isCovered, options = {}) {
  const slides = layers.map((tags) => `<slide><layer>${tags}</layer></slide>`).join('\n');
  const show = writeShow(`<bgcolor>BLUE</bgcolor>${slides}`, FILES);
  const size = { width: 360, height: 256 };
  const stills = await renderStills(
    show,
    layers.map((_, index) => `${index + 1}.1@0`),
    { ...size, flags: options.flags },
  );
  const { page, pixels, problems, pageErrors } = await playShow(show, { ...size, ...options });
  for (const [index, layer] of layers.entries()) {
    await page.waitForSelector(`[data-step="${index + 1}.1"]`);
    await expect
      .poll(async () => patchesThatDiffer(await pixels(), stills[index]), { message: layer, timeout: 10_000 })
      .toBeLessThan(5);
    expect(await page.isVisible('#overlay-canvas'), layer).toBe(isCovered(layer));
    await page.keyboard.press('n');
  }
  expect([problems, pageErrors]).toEqual([[], []]);
}

test('flat steps take the 2D path, and the others between them are drawn by WebGL', async () => {
  const layers = FLAT.flatMap((layer, index) => [layer, NEEDING_WEBGL[index] ?? []].flat());
  await compare(layers, (layer) => FLAT.includes(layer));
});

test('each half of a split gets its own eye, with its parallax', async () => {
  await compare([pair, FLAT[1], FLAT[4]], () => true, { flags: { stereo: 'HORIZONTAL_SPLIT' } });
});

test('an anaglyph is mixed by WebGL', async () => {
  await compare([pair, FLAT.at(-1)], () => false, { flags: { stereo: 'ANAGLYPHIC' } });
});

test('a graphics card draws everything', async () => {
  await compare([FLAT[0], FLAT.at(-1)], () => false, { beforeLoad: asOnGraphicsCard });
});
