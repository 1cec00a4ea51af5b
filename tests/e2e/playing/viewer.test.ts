import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { geode, group, moved, square } from '../../formats/osg/samples.ts';
import { BLUE, playShow, renderStills, writeFolder, writeShow } from '../../support/index.ts';

const MODEL = geode(square({ color: '1 0 0 1', stateText: 'GL_LIGHTING OFF' }));

/**
 * Returns the box around the red model. Its height is left out, because a key's confirmation may cover the model's
 * foot.
 */
function boxIn(pixels) {
  const box = pixels.bounds(([red, green]) => red > 127 && green < 100);
  return box && { ...box, height: null };
}

async function view(files = {}) {
  const folder = writeFolder({ 'a.osg': MODEL, ...files });
  const playing = await playShow(join(folder, 'a.osg'), { screenshotFolder: folder });
  await playing.page.emulateMedia({ reducedMotion: 'reduce' });
  const box = async () => boxIn(await playing.pixels());
  await expect.poll(box).not.toBeNull();
  async function press(key, confirmation) {
    await playing.page.keyboard.press(key);
    await playing.page.getByText(confirmation).first().waitFor();
  }
  async function drag(dx, dy, button = 'left') {
    await playing.page.mouse.move(160, 100);
    await playing.page.mouse.down({ button });
    await playing.page.mouse.move(160 + dx, 100 + dy, { steps: 3 });
    await playing.page.mouse.up({ button });
  }
  return { ...playing, folder, box, press, drag, home: await box() };
}

test('a model by itself is framed; flight approaches it, terrain turns it, and Space goes home', async () => {
  const { page, box, press, drag, home, pageErrors } = await view();
  expect(home.left + home.width / 2).toBeCloseTo(160, -0.5);
  expect(home.width).toSatisfy((width) => width > 100 && width < 250);
  const goHome = async () => {
    await page.keyboard.press(' ');
    await expect.poll(box).toEqual(home);
  };
  await press('2', 'Flight');
  await page.mouse.move(160, 128);
  await page.mouse.down();
  await expect.poll(async () => (await box())?.width).toBeGreaterThan(home.width + 10);
  await page.mouse.up();
  await goHome();
  await press('4', 'Terrain');
  await drag(100, 0);
  await expect.poll(async () => (await box()).width).toBeLessThan(home.width - 10);
  await goHome();
  expect(pageErrors).toEqual([]);
});

test('drive sets the eye down on the ground, and moves along it', async () => {
  const ground = `Geode { Geometry { StateSet { GL_LIGHTING OFF } PrimitiveSets 1 { DrawArrays QUADS 0 4 } ColorBinding OVERALL
    ColorArray Vec4Array 1 { 0 0 1 1 } VertexArray Vec3Array 4 { -20 -20 -1 20 -20 -1 20 20 -1 -20 20 -1 } } }`;
  const { page, pixels, box, press } = await view({ 'a.osg': group(ground, moved('0 15 0', MODEL)) });
  await press('3', 'Drive');
  await expect.poll(async () => (await pixels()).onSlide(0.01, 0.4)).toEqual(BLUE);
  const { width } = await box();
  await page.mouse.move(160, 128);
  await page.mouse.down();
  await expect.poll(async () => (await box())?.width).toBeGreaterThan(width + 5);
});

test('z and Z record a path, beside any earlier one, which replays the same views', async () => {
  const { folder, box, press, drag, home } = await view({ 'saved_animation.path': 'earlier' });
  await press('z', 'Recording');
  await drag(40, -20, 'middle');
  await expect.poll(async () => (await box()).left).toBeGreaterThan(home.left + 30);
  await press('Shift+Z', 'Saved');
  expect(readFileSync(join(folder, 'saved_animation.path'), 'utf8')).toBe('earlier');
  const name = readdirSync(folder).find((each) => /^saved_animation.+\.path$/.test(each));
  const path = readFileSync(join(folder, name), 'utf8');
  const end = Number.parseFloat(path.trim().split('\n').at(-1)) - 1e-6;
  const model = '<model coordinate_frame="model" position="0 0 0" camera_path="a.path">a.osg</model>';
  const show = writeShow(`<slide><layer>${model}</layer></slide>`, { 'a.osg': MODEL, 'a.path': path });
  const [first, last] = await renderStills(show, ['1.1@0', `1.1@${end}`]);
  expect([first, last].map(boxIn)).toEqual([home, await box()]);
});
