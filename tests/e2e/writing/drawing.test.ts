import { expect, test } from 'vitest';
import { BLUE, GREEN, isNear, makePng, openStills, playShow, RED, WHITE, writeShow } from '../../support/index.ts';

const WIDE = { width: 640, height: 360 };
const DARK = [0x10, 0x15, 0x1f];
const FILES = {
  'tall.png': makePng(RED, 10, 40),
  'wide.png': makePng((x) => (x < 10 || x >= 30 ? GREEN : BLUE), 40, 20),
};
const slides = (...layers) => layers.map((layer) => `<slide><layer>${layer}</layer></slide>`).join('');
const themed = (body, files = FILES, theme = 'dark') =>
  writeShow(`<presentation theme="${theme}">${body}</presentation>`, files);
const isInk = (color) => !isNear(color, DARK, 30);
const isLit = (color) => color.some((channel) => channel > 20);
const near = (box) => Object.fromEntries(Object.entries(box).map(([key, value]) => [key, expect.closeTo(value, -0.6)]));

test('a box holds a picture whole or cropped, a model by its own sphere, and text from its top', async () => {
  // An octahedron's vertices lie on a sphere that is much smaller than the one around its bounding box.
  const vertices = ['1 0 0', '0 1 0', '-1 0 0', '0 -1 0', '0 0 1', '0 0 -1'].map((vertex) => `v ${vertex}\n`).join('');
  const faces = [1, 2, 3, 4].flatMap((a) => [`f ${a} ${(a % 4) + 1} 5\n`, `f ${(a % 4) + 1} ${a} 6\n`]).join('');
  const box = 'box="0.25 0.25 0.5 0.75"';
  const layers = [
    `<image ${box}>tall.png</image>`,
    `<image ${box} fit="cover">wide.png</image>`,
    `<model ${box}>a.obj</model>`,
    `<bullet ${box}>Many words that have to wrap at the side of their box</bullet>`,
  ];
  const { still, problems } = await openStills(
    writeShow(`<ratio>16:9</ratio>${slides(...layers)}`, { ...FILES, 'a.obj': vertices + faces }),
    WIDE,
  );
  expect((await still('1.1@0')).bounds(RED)).toEqual(near({ left: 217.5, top: 90, width: 45, height: 180 }));
  const cropped = await still('2.1@0');
  expect([cropped.bounds(BLUE), cropped.count(GREEN)]).toEqual([
    near({ left: 160, top: 90, width: 160, height: 180 }),
    0,
  ]);
  expect((await still('3.1@0')).bounds(isLit)).toEqual(near({ left: 160.5, top: 100.5, width: 159, height: 159 }));
  const words = (await still('4.1@0')).bounds(isLit);
  expect(words).toMatchObject(near({ left: 160, top: 90 }));
  expect([words.width <= 160, words.height > 25, problems]).toEqual([true, true, []]);
});

test('styles are drawn in a show without a theme, and text follows Markdown at the cursor', async () => {
  const big = (words) => `<bullet character_size="0.2" position="0.1 0.5">${words}</bullet>`;
  const layers = [
    big('HH'),
    big('<b>HH</b>'),
    big('H<sup><span color="RED">H</span></sup>'),
    '<text color="RED">a\n\nb</text><bullet color="GREEN">c</bullet>',
  ];
  const { still } = await openStills(writeShow(slides(...layers)));
  const [plain, bold, raised, mixed] = [
    await still('1.1@0'),
    await still('2.1@0'),
    await still('3.1@0'),
    await still('4.1@0'),
  ];
  expect(bold.count(WHITE)).toBeGreaterThan(1.3 * plain.count(WHITE));
  expect(raised.bounds(RED).top).toBeLessThan(raised.bounds(WHITE).top);
  expect(raised.bounds(RED).height / raised.bounds(WHITE).height).toBeCloseTo(0.68, 1);
  const [above, below] = [mixed.bounds(RED, 150), mixed.bounds(GREEN, 150)];
  expect(below.top - above.top - above.height).toSatisfy((gap) => gap > 2 && gap < 20);
});

test('a portrait picture stays clear of the title and the text, and no pixel moves as items are revealed', async () => {
  const { still, problems } = await openStills(
    themed(
      '<slide><title>A title</title><layer><text reveal="items">- one $x^2$\n- two</text><image caption="Tall">tall.png</image></layer></slide>',
    ),
    WIDE,
  );
  const [first, second] = [await still('1.1@0'), await still('1.2@0')];
  const picture = first.bounds(RED);
  expect([picture.top > 65, picture.left > 400, picture.height / picture.width]).toEqual([
    true,
    true,
    expect.closeTo(4, 0),
  ]);
  expect(first.count((color, x, y) => isInk(color) && !isNear(color, second.at(x, y), 0))).toBe(0);
  expect(second.count(isInk)).toBeGreaterThan(first.count(isInk));
  expect(first.bounds((color, x, y) => isInk(color) && y > picture.top + picture.height + 2 && x > 400)).not.toBeNull();
  expect(problems).toEqual([]);
});

test('a bad formula, graph or language costs only that piece, and is reported at its place', async () => {
  const { still, problems } = await openStills(
    themed(
      slides(
        '<text>\n$\\color{#00ff00}\\rule{2em}{1em}$ $\\nope$ ![](tall.png)\n~~~nope\na\n~~~</text><graph>graph {</graph><graph>graph { a [style=filled fillcolor=blue] }</graph>',
      ),
    ),
    WIDE,
  );
  const pixels = await still();
  expect([GREEN, RED, BLUE].map((color) => pixels.count(color) > 30)).toEqual([true, true, true]);
  expect(problems.map(({ code, line }) => `${line} ${code}`).sort()).toEqual([
    '2 bad-math',
    '3 unknown-language',
    '5 bad-graph',
  ]);
});

test('the words of a full slide lie over its picture, and a background hides no part of a model', async () => {
  const model = '<layer><model rotate="0 0 0 1" position="0.5 0.5 -0.5">sphere</model></layer>';
  const { still } = await openStills(
    themed(
      `<slide layout="full"><title color="WHITE">Title</title><layer><image>tall.png</image></layer></slide><slide><background>tall.png</background>${model}</slide>`,
    ),
    WIDE,
  );
  const full = await still('1.1@0');
  expect([full.at(1, 1), full.at(638, 200), full.count(WHITE) > 50]).toEqual([RED, RED, true]);
  expect(full.at(638, 358)[0]).toBeLessThan(70);
  const behind = await still('2.1@0');
  expect([behind.at(1, 1), behind.center[1] > 100]).toEqual([RED, true]);
});

test('Hindi is drawn from the player’s own font, and a character that no font has is reported', async () => {
  const { page, still, problems } = await openStills(themed(slides('<text>ज्वार \u{10fff0}</text>')), WIDE);
  await still();
  const loaded = await page.evaluate(() =>
    [...document.fonts].filter(({ status }) => status === 'loaded').map(({ family }) => family),
  );
  expect(loaded.join()).toContain('Noto Sans Devanagari');
  expect(problems).toMatchObject([{ code: 'missing-glyph', message: expect.stringMatching(/: U\+10FFF0$/) }]);
});

test('rich text fades, and has depth in stereo', async () => {
  const body = slides('<text color="WHITE" fade="0 0 1 1" position="0.4 0.5 0.2">$\\rule{2em}{2em}$</text>');
  const eye = async (mode) =>
    (await openStills(themed(`<env>OSG_STEREO=ON</env><env>OSG_STEREO_MODE=${mode}</env>${body}`), WIDE)).still;
  const [left, right] = [await eye('LEFT_EYE'), await eye('RIGHT_EYE')];
  expect((await left('1.1@0')).count(isInk)).toBe(0);
  // The disparity is the eyes' separation times z / (1 − z), as a share of the slide's width.
  const disparity = (await left('1.1@1')).bounds(WHITE).left - (await right('1.1@1')).bounds(WHITE).left;
  expect(disparity).toBeCloseTo(((0.05 * 0.25) / ((0.26 * 16) / 9)) * 640, -0.5);
});

test('a live slide of rich text takes the 2D path, and gives screen readers its structure as text alone', async () => {
  const markdown = '- a <img src=x onerror=alert(1)>\n\n|h|\n|-|\n|$x^2$|';
  const { page, pixels, pageErrors } = await playShow(
    themed(
      `<slide><title>T<sub>2</sub></title><layer><image caption="Tall">tall.png</image><text><![CDATA[${markdown}]]></text></layer></slide>`,
    ),
    WIDE,
  );
  await expect.poll(async () => (await pixels()).count(RED)).toBeGreaterThan(1000);
  expect(await page.locator('#overlay-canvas').isVisible()).toBe(true);
  const spoken = await page
    .locator('main.spoken')
    .evaluate((main) => [...main.children].map((child) => `${child.localName} ${child.textContent}`));
  expect(spoken).toEqual(['h1 T2', 'p Tall', 'ul a <img src=x onerror=alert(1)>', 'table hx^2']);
  expect([await page.locator('main.spoken img').count(), pageErrors]).toEqual([0, []]);
});

test('with a theme, the name of a bold system font still gives bold words', async () => {
  const words = (font) => `<paragraph font="${font}" character_size="0.2" color="WHITE">HH</paragraph>`;
  const { still } = await openStills(themed(slides(words('helvetica.ttf'), words('arialbd.ttf'))), WIDE);
  expect((await still('2.1@0')).count(WHITE)).toBeGreaterThan(1.3 * (await still('1.1@0')).count(WHITE));
});
