import { describe, expect, it } from 'vitest';
import {
  BLACK,
  BLUE,
  GREEN,
  isNear,
  makePng,
  openStills,
  RED,
  renderStills,
  WHITE,
  writeShow,
  YELLOW,
} from '../../support/index.ts';

const PICTURES = {
  'red.png': makePng(RED),
  'green.png': makePng(GREEN),
  'blue.png': makePng(BLUE),
  'quarters.png': makePng(
    (x, y) =>
      [
        [RED, GREEN],
        [BLUE, YELLOW],
      ][y >> 5][x >> 5],
    64,
  ),
  'half-clear.png': makePng([0, 255, 0, 128]),
};
const slides = (...layers) => layers.map((layer) => `<slide><layer>${layer}</layer></slide>`).join('\n');
const inked = (color) => !isNear(color, BLACK, 60);

describe('pictures', () => {
  it('are placed, sized, cropped and blended as the language says', async () => {
    const show = writeShow(
      slides(
        '<image position="0.25 0.75 0" scale="0.25">quarters.png</image>',
        '<image position="0.5 0.5 0.5" scale="0.25">red.png</image>',
        '<image scale="0.5" region="0.55 0.05 0.95 0.25">quarters.png</image>',
        '<image>red.png</image><image>half-clear.png</image>',
      ),
      PICTURES,
    );
    const [placed, near, cropped, blended] = await renderStills(show, ['1.1@0', '2.1@0', '3.1@0', '4.1@0']);
    expect(placed.bounds(inked)).toEqual({ left: 40, top: 24, width: 80, height: 80 });
    expect([placed.at(50, 30), placed.at(110, 95)]).toEqual([RED, YELLOW]);
    expect(near.bounds(RED)).toEqual({ left: 80, top: 48, width: 160, height: 160 });
    expect(cropped.bounds(YELLOW)).toEqual({ left: 80, top: 88, width: 160, height: 80 });
    expect(isNear(blended.center, [127, 128, 0], 2)).toBe(true);
  });

  it('at one depth lie in the order of the show, opaque or not, and even when turned', async () => {
    const turned = 'rotate="50 1 0 1" scale="0.5"';
    const show = writeShow(
      slides(
        '<image>half-clear.png</image><image scale="0.5">red.png</image>',
        `<image ${turned}>green.png</image><image ${turned}>blue.png</image><image ${turned}>red.png</image>`,
        '<image position="0.5 0.5 0.001" scale="0.5">red.png</image><image>green.png</image>',
      ),
      PICTURES,
    );
    const [overClear, stacked, nearer] = await renderStills(show, ['1.1@0', '2.1@0', '3.1@0']);
    expect([overClear.center, nearer.center]).toEqual([RED, RED]);
    expect(stacked.count(RED)).toBeGreaterThan(5000);
    expect(stacked.count(([, green, blue]) => green > 0 || blue > 0)).toBe(0);
  });

  it('that a path brings near are loaded sharper', async () => {
    const files = {
      'lines.png': makePng((x) => (x & 2 ? WHITE : BLACK), 256),
      'near.path': '0 0 0 0 0 0 0 1\n1 0 0 0.875 0 0 0 1',
    };
    const [near] = await renderStills(
      writeShow(slides('<image scale="0.1" path="near.path">lines.png</image>'), files),
      ['1.1@1'],
    );
    expect(near.count(WHITE)).toBeGreaterThan(30_000);
  });
});

describe('text', () => {
  it('follows the cursor down, and draws accents, Greek, Hebrew and Arabic without the network', async () => {
    const texts = ['größe', 'grosse', 'Ωμέγα', 'שלום', 'مرحبا', '图表', '\u{10fffd}\u{10fffd}'];
    const requests = [];
    const show = writeShow(
      slides(
        '<bullet>One</bullet><bullet color="RED">Two</bullet>',
        ...texts.map((text) => `<bullet character_size="0.1">${text}</bullet>`),
      ),
    );
    const { still, host, problems } = await openStills(show, {
      beforeLoad: (page) => page.on('request', (request) => requests.push(request.url())),
    });
    const list = await still('1.1@0');
    const [first, second] = [
      list.bounds(([, green]) => green > 100),
      list.bounds(([red, green]) => red > 100 && green < 20),
    ];
    expect(first.left).toBe(32);
    expect(second.top - first.top).toBeGreaterThanOrEqual(14);
    expect(second.top - first.top).toBeLessThanOrEqual(17);

    const pictures = [];
    for (const n of texts.keys()) pictures.push(await still(`${n + 2}.1@0`));
    // The last text is drawn as two boxes, because no font has its glyphs. None of the other texts may look like that.
    for (const picture of pictures.slice(0, -1)) expect(picture.differenceFrom(pictures.at(-1))).toBeGreaterThan(100);
    expect(pictures[0].differenceFrom(pictures[1])).toBeGreaterThan(50);
    expect(requests.filter((url) => !url.startsWith(host.url))).toEqual([]);
    expect(problems).toMatchObject([{ code: 'missing-glyph', line: 8 }]);
  });

  it('in a broken font is drawn in the built-in one, with a diagnostic', async () => {
    const show = writeShow(slides('<bullet font="bad.ttf">Words</bullet>', '<bullet>Words</bullet>'), {
      'bad.ttf': 'no font',
    });
    const { still, problems } = await openStills(show);
    expect((await still('1.1@0')).differenceFrom(await still('2.1@0'))).toBe(0);
    expect(problems).toMatchObject([{ code: 'font-unreadable', line: 1 }]);
  });
});

describe('effects', () => {
  const OBJECTS = [
    [
      'text',
      (effect) => `<bullet position="0.5 0.5 0" alignment="CENTER_CENTER" character_size="0.2" ${effect}>HH</bullet>`,
    ],
    ['a picture', (effect) => `<image scale_x="0.3" scale_y="0.1" ${effect}>white.png</image>`],
    ['a model', (effect) => `<model scale_x="0.6" scale_y="0.1" scale_z="0.2" ${effect}>box</model>`],
  ];
  const FILES = {
    'white.png': makePng(WHITE),
    'a.material': '0 1 1 1 1\n2 1 0 0 1',
    'a.path': '0 0 0 0 0 0 0 1\n2 0.25 0 0 0 0 0 1',
    'a.pivot_path': '0 0 0 0 0 0 0 0 0 0 1 1\n2 0 0 0 0 0 0 0 0 0 1 0.5',
    'a.rotation_path': '0 0 0 0 0 0 0 0 0 1\n2 0 0 0 0 0.25 0 0 0 1',
    'eye.path': '0 0 0 2 0.70711 0 0 0.70711',
  };

  it.each(OBJECTS)('all work on %s', async (_, object) => {
    const effects = [
      '',
      'fade="0 1 4 0"',
      'animation_material="a.material"',
      'path="a.path"',
      'path="a.pivot_path"',
      'path="a.rotation_path"',
      'rotation="30 0 1 0"',
      'camera_path="eye.path"',
    ];
    const show = writeShow(slides(...effects.map(object)), FILES);
    const [plain, faded, tinted, moved, shrunk, raised, spun, seen] = await renderStills(
      show,
      effects.map((_, n) => `${n + 1}.1@2`),
    );
    const rest = plain.bounds(inked);
    const brightest = (picture) =>
      picture.data.reduce((most, value, n) => (n % 4 === 0 ? Math.max(most, value) : most), 0);
    const within = (value, expected) => expect(Math.abs(value - expected)).toBeLessThanOrEqual(4);
    within(brightest(faded), brightest(plain) / 2);
    expect([brightest(tinted), tinted.count(([, green]) => green > 0)]).toEqual([brightest(plain), 0]);
    within(moved.bounds(inked).left, rest.left + 80);
    within(shrunk.bounds(inked).width, rest.width / 2);
    within(raised.bounds(inked).top, rest.top - 64);
    within(spun.bounds(inked).height, rest.width);
    // The one key of eye.path puts the eye twice as far from the object as it usually is from the slide.
    within(seen.bounds(inked).width, rest.width / 2);
  });
});

describe('bad files', () => {
  it('cost their own object only, each with a diagnostic on its line', async () => {
    const show = writeShow(
      `<slide><layer><image>red.png</image>
        <image>missing.png</image>
        <image>cut.png</image>
        <model>junk.osg</model>
        <image scale="0.2" path="junk.path">green.png</image>
        <image position="0.2 0.2 0" scale="0.2" path="missing.path">blue.png</image></layer></slide>`,
      { ...PICTURES, 'cut.png': makePng(BLUE).subarray(0, 30), 'junk.osg': '\0\x01\x02', 'junk.path': 'junk' },
    );
    const { still, problems } = await openStills(show);
    const picture = await still();
    expect([picture.onSlide(0.9, 0.9), picture.center, picture.onSlide(0.2, 0.2)]).toEqual([RED, GREEN, BLUE]);
    const errors = problems.filter(({ severity }) => severity === 'error');
    const said = errors.map(({ file, line, message }) => `${file}:${line} ${message}`).join('\n');
    for (const expected of [
      /p3d:2 .*missing\.png/,
      /p3d:3 .*cut\.png/,
      /junk\.osg/,
      /junk\.path:1 /,
      /p3d:6 .*missing\.path/,
    ]) {
      expect(said).toMatch(expected);
    }
  });
});

describe('slides', () => {
  it('with no layers are one step, with title and background', async () => {
    const [picture] = await renderStills(
      writeShow('<slide><title>Alone</title><background>blue.png</background></slide>', PICTURES),
      ['1.1@0'],
    );
    expect(picture.center).toEqual(BLUE);
    expect(picture.bounds(([red]) => red > 128).top).toBeLessThan(20);
  });

  it('are whole and undistorted in a window of another shape, unless asked', async () => {
    const show = writeShow(
      '<slide><bgcolor>BLUE</bgcolor><layer><image scale="0.5">red.png</image></layer></slide>',
      PICTURES,
    );
    const fitted = async (fit) => (await renderStills(show, ['1.1@0'], { width: 640, flags: { fit } }))[0];
    const [whole, extended, stretched] = [await fitted('whole'), await fitted('extend'), await fitted('stretch')];
    expect([whole.at(100, 9), whole.at(170, 9), extended.at(100, 9)]).toEqual([BLACK, BLUE, BLUE]);
    expect([whole, extended, stretched].map((picture) => picture.bounds(RED).width)).toEqual([160, 160, 320]);
  });

  it('show a caption and a planet 10⁸ metres off, neither clipped', async () => {
    const planet = '<model coordinate_frame="model" scale="10000000" position="0 -10 0">sphere</model>';
    const [picture] = await renderStills(writeShow(slides(`${planet}<image scale="0.05">red.png</image>`), PICTURES), [
      '1.1@0',
    ]);
    expect(picture.center).toEqual(RED);
    expect(Math.abs(picture.bounds(inked).width - 98)).toBeLessThan(5);
  });

  it('spin as exactly after thirty days as at first', async () => {
    const show = writeShow(slides('<image scale="0.5" rotation="36 0 1 0">quarters.png</image>'), PICTURES);
    const [first, late, next] = await renderStills(show, ['1.1@0.01', '1.1@2592000.01', '1.1@2592000.03']);
    expect(late.differenceFrom(first)).toBe(0);
    expect(next.differenceFrom(late)).toBeGreaterThan(0);
  });
});
