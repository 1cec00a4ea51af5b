import { describe, expect, test } from 'vitest';
import { BLOCKS, BLUISH, GREENISH, REDDISH } from '../../support/blocks.ts';
import { BLACK, isNear, openStills, writeShow } from '../../support/index.ts';
import { voxelValues } from '../../support/prepared-volumes.ts';
import { ddsFile, nrrdFile } from '../../support/volumes.ts';
import { referenceRay } from './reference-ray.ts';
import { CT, ctBall } from './scans.ts';

const INK = (color) => !isNear(color, BLACK);

/** Opens a show with a slide for each of `contents`. The pictures are counted from 1. */
async function open(contents, files, { theme = '', ...options } = {}) {
  const slides = contents.map(
    (each) => `<slide><bgcolor>BLACK</bgcolor><layer>${each.replaceAll('|', '</layer><layer>')}</layer></slide>`,
  );
  const show = writeShow(
    `<presentation ${theme && `theme="${theme}"`}><ratio>5:4</ratio>${slides.join('')}</presentation>`,
    files,
  );
  const { still, problems } = await openStills(show, { width: 160, height: 128, ...options });
  return { still, picture: (slide) => still(`${slide}.1@0`), codes: () => problems.map(({ code }) => code) };
}

test('rays that skip space and stop early give what Present3D’s formula gives', async () => {
  const size = [24, 20, 16];
  const values = voxelValues(size, (x, y, z) =>
    x > 3 && y > 5 && z < 13 && (x < 10 || x > 16) ? (x * 37 + y * 91 + z * 53) % 256 : 0,
  );
  const rows = [
    [0, 0, 0, 0, 0],
    [0.3, 250, 40, 40, 0],
    [0.5, 40, 250, 40, 30],
    [0.8, 40, 40, 250, 220],
    [1, 250, 250, 40, 10],
  ];
  const cases = [
    {},
    { alpha: 0.1 },
    { alpha: 1.9, cutoff: 0.3 },
    { alpha: 0.4, sampleDensity: 0.03 },
    { technique: 'mip' },
    { technique: 'light', alpha: 0.6 },
  ];
  const attributesOf = (settings) =>
    Object.entries(settings)
      .map(([name, value]) => `${name}="${value}"`)
      .join(' ');
  const { picture, codes } = await open(
    cases.map(
      (settings) =>
        `<volume tf="a.tf" coordinate_frame="model" position="0.4 -2.2 0.6" ${attributesOf(settings)}>a.dds</volume>`,
    ),
    { 'a.dds': ddsFile(size, Uint8Array.from(values)), 'a.tf': rows.map((row) => row.join(' ')).join('\n') },
  );
  for (const [index, settings] of cases.entries()) {
    const drawn = await picture(index + 1);
    const colorAlong = referenceRay(size, values, rows, settings);
    const expected = (x, y) =>
      colorAlong([0.4, -2.2, 0.6], [((x + 0.5) / 160 - 0.5) * 0.65, 1, (0.5 - (y + 0.5) / 128) * 0.52]);
    const wrong = drawn.count((color, x, y) => (x + y) % 3 === 0 && !isNear(color, expected(x, y), 12));
    expect(drawn.count(INK)).toBeGreaterThan(800);
    expect(wrong, JSON.stringify(settings)).toBeLessThan(25);
  }
  expect(codes()).toEqual([]);
});

describe('a scan', () => {
  // A bright corner marks the patient's left, front and top. The second file runs backwards, and is stored from the side.
  const isMarked = (x, y, z) => (x >= 6 && y < 2 && z >= 3 ? 3000 : 1000);
  const FILES = {
    'axial.nrrd': nrrdFile([8, 4, 4], Uint16Array.from(voxelValues([8, 4, 4], isMarked)), {
      'space directions': '(1,0,0) (0,1,0) (0,0,1.5)',
    }),
    'sagittal.nrrd': nrrdFile(
      [4, 4, 8],
      Float32Array.from(voxelValues([4, 4, 8], (y, z, x) => isMarked(7 - x, y, 3 - z))),
      { 'space directions': '(0,1,0) (0,0,-1.5) (-1,0,0)' },
    ),
  };
  const SLICES = Object.keys(FILES).map(
    (name) => `<volume technique="slice" window="0 4000" scale="0.5">${name}</volume>`,
  );
  const limited = (side, missing) => (page) =>
    page.addInitScript(
      ([longest, lacking]) => {
        const { getParameter, getExtension } = WebGL2RenderingContext.prototype;
        Object.assign(WebGL2RenderingContext.prototype, {
          getParameter(name) {
            return name === this.MAX_3D_TEXTURE_SIZE ? longest : getParameter.call(this, name);
          },
          getExtension(name) {
            return lacking.includes(name) ? null : getExtension.call(this, name);
          },
        });
      },
      [side, missing],
    );

  test.each([
    ['any card', 2048, [], []],
    [
      'a card with only 16-bit floats, and little room',
      4,
      ['EXT_texture_norm16', 'OES_texture_float_linear'],
      ['volume-reduced', 'volume-reduced'],
    ],
  ])('faces the eye with its own spacing and values, on %s', async (_, side, missing, notes) => {
    const { picture, codes } = await open(SLICES, FILES, { beforeLoad: limited(side, missing) });
    const [axial, sagittal] = [await picture(1), await picture(2)];
    const { left, top, width, height } = axial.bounds(INK);
    expect(height / width).toBeCloseTo(0.75, 1);
    expect([axial.at(left + width - 3, top + 2)[0], axial.at(left + 2, top + 2)[0], axial.center[0]]).toEqual([
      191, 64, 64,
    ]);
    expect(sagittal.differenceFrom(axial, 2)).toBe(0);
    expect(codes()).toEqual(notes);
  });

  test('that is tilted shows its own faces', async () => {
    const tilted = nrrdFile([8, 1, 8], new Uint8Array(64).fill(100), {
      'space directions': '(1,0,0) (0,0.1,0) (0,0.5,1)',
    });
    const { picture } = await open(['<volume technique="slice" window="0 200" scale="0.5">a.nrrd</volume>'], {
      'a.nrrd': tilted,
    });
    expect((await picture(1)).center).toEqual([128, 128, 128].map((level) => expect.closeTo(level, -0.5)));
  });

  test('that is uploaded in pieces is whole', async () => {
    const size = [256, 256, 136];
    const values = new Uint16Array(256 * 256 * 136).fill(1).fill(3, 256 * 256 * 126);
    const { picture } = await open(['<volume technique="slice" window="0 4" scale="0.5">a.nrrd</volume>'], {
      'a.nrrd': nrrdFile(size, values),
    });
    const drawn = await picture(1);
    const { top } = drawn.bounds(INK);
    expect([drawn.at(80, top + 1)[0], drawn.center[0]]).toEqual([191, 64]);
  });
});

describe('with a theme, a CT', () => {
  const ball = (more) => `<volume id="v" position="0.5 0.5 0" scale="0.9" from="0 0" ${more}>ct.nrrd</volume>`;

  test('shows its bone, lit and without bands, and is as bright at any step', async () => {
    const faint = (step) => ball(`preset="soft-tissue" alpha="0.03" sampleDensity="${step}"`);
    const { picture, codes } = await open([ball(''), ball('sampleDensity="0.015"'), faint(0.002), faint(0.012)], CT, {
      theme: 'dark',
    });
    const [fine, coarse] = [await picture(1), await picture(2)];
    const { left, top, width } = fine.bounds(INK);
    expect(width).toBeLessThan(0.7 * (await picture(3)).bounds(INK).width);
    const brightness = (drawn, share) => drawn.at(left + share * width, top + share * width)[1];
    const diagonal = [0.45, 0.52, 0.59, 0.66, 0.73, 0.8].map((share) => brightness(coarse, share));
    expect(diagonal).toEqual(diagonal.toSorted((a, b) => b - a));
    expect(brightness(fine, 0.35) - brightness(fine, 0.8)).toBeGreaterThan(80);
    expect(coarse.differenceFrom(fine, 14)).toBeLessThan(fine.count(INK) / 8);
    expect((await picture(4)).differenceFrom(await picture(3), 6)).toBeLessThan(20);
    expect(codes()).toEqual([]);
  });

  test('follows its changes, and its label leaves with a cut', async () => {
    const layers = [
      `${ball('preset="soft-tissue"')}<label of="v" at="0.5 0.2 0.7" color="BLUE">Top</label>`,
      '<change of="v" window="300 700"/>',
      '<change of="v" region="0 0 0 1 1 0.5"/>',
    ];
    const { still, codes } = await open([layers.join('|')], CT, { theme: 'dark', width: 480, height: 384 });
    const WARM = ([red, , blue]) => red > blue + 15;
    const [whole, bone, cut] = [await still('1.1@0'), await still('1.2@1'), await still('1.3@1')];
    expect(bone.bounds(WARM).width).toBeLessThan(0.7 * whole.bounds(WARM).width);
    expect(cut.bounds(WARM).height / bone.bounds(WARM).height).toBeCloseTo(0.5, 1);
    expect([bone.count(BLUISH) > 30, cut.count(BLUISH)]).toEqual([true, 0]);
    expect(codes()).toEqual([]);
  });
});

describe('a model', () => {
  const FILES = {
    ...BLOCKS,
    'a.nrrd': nrrdFile([24, 24, 24], ctBall(24)),
    'solid.tf': '0 0 0 0 0\n0.3 255 255 255 0\n0.4 255 255 255 255\n1 255 255 255 255',
  };
  const volume = (more, inside = '') => `<volume tf="solid.tf" window="-1000 1100" ${more}>a.nrrd${inside}</volume>`;
  const blocks = (scale) => `<model scale="${scale}">blocks.obj</model>`;

  test('inside a volume covers it in RayTraced, and is met at its true depth otherwise', async () => {
    const { picture } = await open(
      [
        volume('') + blocks(0.25),
        volume('renderer="MultiPass"') + blocks(0.25),
        volume('renderer="MultiPass"') + blocks(0.8),
        blocks(0.8),
      ],
      FILES,
    );
    const reds = [];
    for (const slide of [1, 2, 3, 4]) reds.push((await picture(slide)).count(REDDISH));
    expect([reds[0] > 40, reds[1]]).toEqual([true, 0]);
    expect(reds[2] / reds[3]).toSatisfy((share) => share > 0.2 && share < 0.95);
  });

  test('as a hull keeps what is inside it, and the rest as much as etf says', async () => {
    // The hull's blocks are 6 mm wide. Two lie left and right of the ball's middle, with a gap between them.
    const hull = '<hull position="-1.92 -1.92 -1.92" scale="6">blocks.obj</hull>';
    const { picture, codes } = await open(
      [0, 0.5].map((etf) => volume(`renderer="MultiPass" etf="${etf}"`, hull)),
      FILES,
    );
    const [hidden, faint] = [await picture(1), await picture(2)];
    expect([hidden.onSlide(0.5, 0.5)[0], faint.onSlide(0.5, 0.5)[0]]).toEqual([0, expect.closeTo(128, -1)]);
    expect([hidden.onSlide(0.35, 0.5)[0], hidden.onSlide(0.65, 0.5)[0], hidden.count(GREENISH)]).toEqual([255, 255, 0]);
    expect(codes()).toEqual([]);
  });

  test('is cut where a property says', async () => {
    const frames = [0, 1].map(
      (time) => `<key_frame time="${time}"><property name="x" type="float">${1 - 0.45 * time}</property></key_frame>`,
    );
    const { still } = await open(
      [
        `<property_animation>${frames.join('')}</property_animation><model scale="0.7" region="0 0 0 $x 1 1">blocks.obj</model>`,
      ],
      FILES,
    );
    const [before, after] = [await still('1.1@0'), await still('1.1@1')];
    expect([before.count(GREENISH) > 100, after.count(GREENISH)]).toEqual([true, 0]);
    expect(after.bounds(REDDISH).width).toBe(before.bounds(REDDISH).width);
  });
});

test('an isosurface has the transfer function’s opacity, as in Present3D', async () => {
  const files = { ...CT, 'a.tf': '0 255 0 0 128\n1 255 0 0 128' };
  const { picture } = await open(['<volume technique="iso" tf="a.tf" window="-1000 1000">ct.nrrd</volume>'], files);
  expect(isNear((await picture(1)).center, [128, 0, 0], 3)).toBe(true);
});

test('each eye sees a volume from its own place', async () => {
  const { picture } = await open(['<volume position="0.5 0.5 0.4" scale="0.4" preset="bone">ct.nrrd</volume>'], CT, {
    width: 320,
    stereo: 'HORIZONTAL_SPLIT',
  });
  const drawn = await picture(1);
  const [left, right] = [0, 1].map((eye) => drawn.bounds((color, x) => Math.floor(x / 160) === eye && INK(color)));
  expect(left.left - (right.left - 160)).toBeGreaterThan(5);
  expect(Math.abs(left.height - right.height)).toBeLessThanOrEqual(1);
});
