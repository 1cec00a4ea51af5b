import { describe, expect, test } from 'vitest';
import { gltfSquare } from '../../formats/readers/gltf-sample.ts';
import { BLOCKS, BLUISH, GREENISH, REDDISH } from '../../support/blocks.ts';
import {
  BLACK,
  BLUE,
  GREEN,
  isNear,
  makePng,
  openStills,
  PROJECT,
  playShow,
  RED,
  stopClockButKeepFrames,
  WHITE,
  writeShow,
} from '../../support/index.ts';
import { makeHdr } from '../../support/panoramas.ts';

const INK = (color) => !isNear(color, BLACK);
const FILES = { ...BLOCKS, 'halves.png': makePng((x) => (x < 32 ? RED : GREEN), 64), 'blue.png': makePng(BLUE) };

async function open(layers, files = {}, options = {}) {
  const xml = `<slide>${layers.map((each) => `<layer>${each}</layer>`).join('')}</slide>`;
  const { still, problems } = await openStills(writeShow(xml, { ...FILES, ...files }), options);
  return { still, codes: () => problems.map(({ code }) => code) };
}
const blocks = (more = '') => `<model id="m" box="0.2 0.1 0.8 0.9" ${more}>blocks.obj</model>`;

describe('a model', () => {
  test('is turned, exploded, highlighted and focused by its changes', async () => {
    const { still, codes } = await open([
      blocks(),
      '<change of="m" from="180 0"/>',
      '<change of="m" from="0 0" explode="1"/>',
      '<change of="m" explode="0" from="90 0" highlight="red"/>',
      '<change of="m" from="0 0" highlight="" focus="blue"/>',
    ]);
    const gapIn = (picture) =>
      (picture.bounds(GREENISH).left - picture.bounds(REDDISH).left) / picture.bounds(BLUISH).width;
    expect(gapIn(await still('1.1@0'))).toBeCloseTo(2, 0);
    expect(gapIn(await still('1.2@1'))).toBeCloseTo(-2, 0);
    expect(gapIn(await still('1.3@1'))).toBeCloseTo(4, 0);
    // From the right, the green block stands in front of the red one.
    const highlighted = await still('1.4@1');
    expect([highlighted.count(REDDISH) > 1000, highlighted.count(GREENISH)]).toEqual([true, 0]);
    const focused = await still('1.5@1');
    expect(BLUISH(focused.center)).toBe(true);
    expect(focused.bounds(BLUISH).width).toBeGreaterThan(2 * (await still('1.1@0')).bounds(BLUISH).width);
    expect(focused.bounds(INK).top + focused.bounds(INK).height).toBeLessThanOrEqual(0.9 * 256 + 1);
    expect(codes()).toEqual([]);
  });

  test('that is cut has a flat face in the colour of each part, if it has cap', async () => {
    const redOf = async (cap) => {
      const { still } = await open([blocks(`region="0 0.5 0 1 1 1" cap="${cap}" parts="red"`)]);
      const picture = await still();
      return picture.count(REDDISH);
    };
    // A side of the block is 48 pixels long. Without a cap, one looks at its unlit inside.
    expect(Math.sqrt(await redOf('on'))).toBeCloseTo(48, 0);
    expect(await redOf('off')).toBeLessThan(500);
  });

  test('of one part says that it cannot explode', async () => {
    const { still, codes } = await open(['<model explode="1">box</model>']);
    await still();
    expect(codes()).toEqual(['model-one-part']);
  });
});

describe('studio lighting', () => {
  test('takes its light from the environment, or says why it cannot', async () => {
    const sky = makeHdr((_, y) => (y < 8 ? [0, 0, 2] : [2, 0, 0]));
    const lit = (file) => open([`<model lighting="studio" environment="${file}">sphere</model>`], { 'sky.hdr': sky });
    const picture = await (await lit('sky.hdr')).still();
    const { top, height } = picture.bounds(INK);
    expect([BLUISH(picture.at(160, top + 4)), REDDISH(picture.at(160, top + height - 4))]).toEqual([true, true]);
    const broken = await lit('blue.png');
    expect(INK((await broken.still()).center)).toBe(true);
    expect(broken.codes()).toEqual(['environment-unreadable']);
  });

  test('draws glass, which classic lighting warns that it cannot', async () => {
    const materials = [
      {
        pbrMetallicRoughness: { baseColorFactor: [0, 1, 1, 1], metallicFactor: 0, roughnessFactor: 0 },
        extensions: { KHR_materials_transmission: { transmissionFactor: 1 } },
      },
    ];
    const files = { 'pane.gltf': gltfSquare({ materials, extensionsUsed: ['KHR_materials_transmission'] }) };
    const behindPane = async (lighting) => {
      const show = `<slide><bgcolor>0.8 0.8 0 1</bgcolor><layer><model lighting="${lighting}">pane.gltf</model></layer></slide>`;
      const { still, problems } = await openStills(writeShow(show, files));
      return [GREENISH((await still()).center), problems.map(({ code }) => code)];
    };
    // Cyan glass lets only the green of a yellow slide through.
    expect(await behindPane('studio')).toEqual([true, []]);
    expect(await behindPane('classic')).toEqual([false, ['model-unsupported']]);
  });

  test('gives a draft nearly the colours of the finished picture', async () => {
    const show = writeShow(
      `<slide><layer><model lighting="studio" from="30 20">${PROJECT}presentations/models/engine.glb</model></layer></slide>`,
    );
    const size = { width: 640, height: 512 };
    // The finished picture is drawn when a timer ends, so with the clock stopped the draft stays.
    const { page, pixels, pageErrors } = await playShow(show, { ...size, beforeLoad: stopClockButKeepFrames });
    await page.waitForSelector('[data-step="1.1"]');
    const finished = await (await openStills(show, size)).still();
    expect((await pixels()).differenceFrom(finished, 30) / finished.count(INK)).toBeLessThan(0.15);
    expect(pageErrors).toEqual([]);
  });

  test('casts a shadow below the model only when asked', async () => {
    const lowestOf = async (shadow) => {
      const show = `<slide><bgcolor>WHITE</bgcolor><layer><model lighting="studio" scale="0.4" from="0 30" shadow="${shadow}">box</model></layer></slide>`;
      const picture = await (await openStills(writeShow(show))).still();
      const { top, height } = picture.bounds((color) => !isNear(color, WHITE));
      return top + height;
    };
    expect(await lowestOf('on')).toBeGreaterThan((await lowestOf('off')) + 4);
  });
});

describe('a flat object', () => {
  test('pans and zooms within its place, then moves and fades', async () => {
    const { still } = await open([
      '<image id="p" box="0.3 0.25 0.7 0.75">halves.png</image>',
      '<change of="p" region="0.5 0 1 0.5"/>',
      '<change of="p" box="0 0 0.2 0.25" opacity="0.5" ease="none"/>',
    ]);
    const [whole, zoomed] = [await still('1.1@0'), await still('1.2@1')];
    expect(zoomed.bounds(INK)).toEqual(whole.bounds(INK));
    expect(zoomed.count(RED)).toBe(0);
    expect(isNear((await still('1.3@0.5')).onSlide(0.3, 0.31), [0, 191, 0])).toBe(true);
    expect((await still('1.3@1')).bounds(INK)).toEqual({ left: 0, top: 192, width: 64, height: 64 });
  });

  test('that is text grows and moves', async () => {
    const { still } = await open([
      '<paragraph id="t" position="0.1 0.8">Words</paragraph>',
      '<change of="t" scale="2" position="0.3 0.4"/>',
    ]);
    const [before, after] = [(await still('1.1@0')).bounds(INK), (await still('1.2@1')).bounds(INK)];
    expect(after.width / before.width).toBeCloseTo(2, 0);
    expect(Math.abs(after.left - 0.3 * 320)).toBeLessThan(4);
  });
});

describe('a label', () => {
  const YELLOWISH = ([red, green, blue]) => red > 200 && green > 200 && blue < 90;
  const label = '<label of="m" part="red" color="YELLOW" character_size="0.08">HHH</label>';

  test('stands on the side of its part, is dimmed while that is hidden, and goes with it', async () => {
    const { still } = await open([blocks() + label, '<change of="m" from="90 -4"/>', '<change of="m" hide="red"/>']);
    const seen = await still('1.1@0');
    expect(seen.bounds(YELLOWISH).left).toBeLessThan(seen.bounds(REDDISH).left);
    const hidden = await still('1.2@1');
    const DIM_YELLOW = ([red, green, blue]) => Math.min(red, green) > blue + 50;
    expect([hidden.count(YELLOWISH), hidden.count(DIM_YELLOW) > 20]).toEqual([0, true]);
    expect((await still('1.3@1')).count(DIM_YELLOW)).toBe(0);
  });

  test('has the depth of its part in stereo', async () => {
    const near = '<model id="m" position="0.5 0.5 0.4" scale="0.3">blocks.obj</model>';
    const options = { width: 1280, height: 512, flags: { stereo: 'HORIZONTAL_SPLIT' } };
    const picture = await (await open([near + label.replace('part="red"', 'at="-1 -0.5 0"')], {}, options)).still();
    const middleOf = (isWanted, half) => {
      const { left, width } = picture.bounds((color, x) => Math.floor(x / 640) === half && isWanted(color));
      return left + width / 2 - 640 * half;
    };
    const parallaxOf = (isWanted) => middleOf(isWanted, 1) - middleOf(isWanted, 0);
    expect(Math.abs(parallaxOf(REDDISH))).toBeGreaterThan(8);
    expect(Math.abs(parallaxOf(YELLOWISH) - parallaxOf(REDDISH))).toBeLessThanOrEqual(3);
  });
});
