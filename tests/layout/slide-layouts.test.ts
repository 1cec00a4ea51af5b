import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ShowLayout } from '../../player/layout/show-layout.ts';
import { LAYOUT_NAMES } from '../../schema/common/theme.ts';
import { objectsOf, readShow } from '../../schema/index.ts';

const SEEDED = { seed: 20_261_225, numRuns: 300 };
const WIDE = 16 / 9;
const TINY = 1e-7;

/** Each letter is half an em wide, a picture's name is its size, and a graph is 20 by 2 ems. */
const SIZES = {
  measurerOf: async () => ({ advance: (text) => text.length / 2, typeset: () => undefined, pictureSize: () => null }),
  async sizeOf(object) {
    if (object.kind === 'graph') return { width: 20, height: 2 };
    const [width, height] = object.left.file.name.match(/\d+/g)?.map(Number) ?? [];
    return width ? { width, height } : null;
  },
  cursorBelow: async () => 0,
};

const showOf = (slide) => readShow(Buffer.from(`<presentation theme="dark">${slide}</presentation>`)).show;

/** Lays out one step by itself, as a player does that has jumped to it. */
async function placesIn(show, layer = -1, aspect = WIDE) {
  const layout = new ShowLayout(show, aspect, SIZES);
  const objects = objectsOf(show, show.slides[0].layers.at(layer).top);
  const places = await Promise.all(objects.map(async (object) => ({ object, ...(await layout.placeOf(object)) })));
  return places.filter(({ area }) => area);
}

const laidOut = (body, attributes = '', aspect = WIDE) =>
  placesIn(showOf(`<slide ${attributes}><title>Title</title><layer>${body}</layer></slide>`), -1, aspect);

const words = (most) =>
  fc
    .array(fc.stringMatching(/^[a-z]{1,12}$/), { minLength: 1, maxLength: most, size: 'max' })
    .map((all) => all.join(' '));
const caption = fc.oneof(
  fc.constant(''),
  words(25).map((text) => `caption="${text}"`),
);
const side = fc.oneof(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 500, max: 4000 }));
const object = fc.oneof(
  words(60).map((text) => `<bullet>${text}</bullet>`),
  words(30).map((text) => `<indent/><newline/><paragraph character_size="0.09">${text}</paragraph>`),
  fc
    .array(words(12), { maxLength: 5 })
    .map((items) => `<text reveal="items">${items.map((item) => `\n- ${item}`).join('')}</text>`),
  words(20).map((text) => `<text>\n~~~\n${text}\n~~~\n\n|a|b|\n|-|-|\n|${text}|c|</text>`),
  fc
    .tuple(caption, fc.constantFrom('', '', 'fit="cover"', 'scale="0.5"', 'scale="3"'), side, side)
    .map(([words, fit, width, height]) => `<image ${words} ${fit}>${width}x${height}.png</image>`),
  caption.map((words) => `<model ${words}>box</model>`),
  caption.map((words) => `<graph ${words}>digraph { a }</graph>`),
  caption.map((words) => `<image ${words}>sound.wav</image>`),
);
const slides = fc.record({
  layout: fc.constantFrom('', ...LAYOUT_NAMES),
  title: fc.oneof(fc.constant(''), words(30)),
  layers: fc.array(fc.array(object, { maxLength: 5 }), { minLength: 1, maxLength: 4 }),
  aspect: fc.constantFrom(WIDE, 4 / 3, 1, 9 / 16, 3),
});
const showOfRandom = ({ layout, title, layers }) =>
  showOf(
    `<slide layout="${layout}"><title>${title}</title>${layers.map((each) => `<layer>${each.join('')}</layer>`).join('')}</slide>`,
  );

const overlap = (a, b) =>
  Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x) > TINY &&
  Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y) > TINY;

describe('for any mix of objects', () => {
  test('nothing leaves the slide, and nothing overlaps but what lies on a picture that fills it', async () => {
    await fc.assert(
      fc.asyncProperty(slides, async (slide) => {
        const places = await placesIn(showOfRandom(slide), -1, slide.aspect);
        const faults = [];
        for (const [index, { area, decorations = [], onTop, object }] of places.entries()) {
          for (const { x, y, width, height } of [area, ...decorations]) {
            const margins = [x, y, width, height, slide.aspect - x - width, 1 - y - height];
            if (!margins.every((margin) => margin >= -TINY)) faults.push(`${object.id} leaves the slide`);
          }
          const under = places
            .slice(0, index)
            .find((other) => Boolean(other.onTop) === Boolean(onTop) && overlap(other.area, area));
          if (under) faults.push(`${object.id} overlaps ${under.object.id}`);
        }
        expect(faults).toEqual([]);
      }),
      SEEDED,
    );
  });

  test('nothing moves when a layer adds to it, and every object but a sound has a place', async () => {
    await fc.assert(
      fc.asyncProperty(slides, async (slide) => {
        const show = showOfRandom(slide);
        const [first, last] = [await placesIn(show, 0, slide.aspect), await placesIn(show, -1, slide.aspect)];
        expect(last.slice(0, first.length)).toEqual(first);
        expect(last).toHaveLength(show.items.filter((item) => item.left?.file.name !== 'sound.wav').length);
      }),
      { ...SEEDED, numRuns: 100 },
    );
  });
});

describe('without a layout, the content chooses', () => {
  test('a title alone is centred and larger, unless other objects have places of their own', async () => {
    const [[section], [ordinary]] = [await laidOut(''), await laidOut('<image position="0.5 0.5">4x3.png</image>')];
    expect(section.text.room.align).toBe('center');
    expect(section.area.y + section.area.height / 2).toBeCloseTo(0.48, 1);
    expect(section.text.em).toBeGreaterThan(ordinary.text.em);
    expect(ordinary.area.y).toBe(0.08);
  });

  test('text alone fills the width', async () => {
    const [title, text] = await laidOut('<text>Words</text>');
    expect(text.area).toMatchObject({ x: title.area.x, width: title.area.width });
  });

  test('in a split, whichever is written first is on the left', async () => {
    const [, text, picture] = await laidOut('<text>Words</text><image>4x3.png</image>');
    const [, model, words] = await laidOut('<model>box</model><text>Words</text>');
    expect(text.area.x + text.area.width).toBeLessThan(picture.area.x);
    expect(model.area.x + model.area.width).toBeLessThan(words.area.x);
    expect(picture.area.width / picture.area.height).toBeCloseTo(4 / 3);
  });

  test.each([
    ['4x3.png', 4, 2],
    ['1x3.png', 4, 1],
    ['8x1.png', 3, 3],
    ['4x3.png', 6, 2],
  ])('%s, %i times over, is largest in %i rows', async (name, count, rows) => {
    const [, ...pictures] = await laidOut(`<image>${name}</image>`.repeat(count));
    expect(new Set(pictures.map(({ area }) => area.y)).size).toBe(rows);
  });

  test('a wide graph goes below the text, and a sound takes no room', async () => {
    const [title, text, graph] = await laidOut('<text>Words</text><image>sound.wav</image><graph>graph { a }</graph>');
    expect(text.area.width).toBe(title.area.width);
    expect(graph.area.y).toBeGreaterThan(text.area.y + text.area.height);
  });
});

test('a grid has its text below, and columns have one object each', async () => {
  const body = '<text>One</text><image>4x3.png</image><text>Two</text>';
  const [, below, above] = await laidOut(body, 'layout="grid"');
  expect(below.area.y).toBeGreaterThan(above.area.y + above.area.height);
  const [, ...columns] = await laidOut(body, 'layout="columns"');
  expect(columns.map(({ area }) => area.x)).toEqual(columns.map(({ area }) => area.x).toSorted());
  expect(columns[1].area.width).toBeCloseTo(columns[0].area.width);
  expect(new Set(columns.map(({ area }) => area.y.toFixed(6))).size).toBe(1);
});

test('a full slide is filled by its first picture, and the words lie on one band', async () => {
  const [title, picture, text] = await laidOut('<image>1x3.png</image><text>Words</text>', 'layout="full"');
  expect(picture).toMatchObject({ area: { x: 0, y: 0, width: WIDE, height: 1 }, cropped: true });
  const [band] = title.decorations;
  expect([title.onTop, text.onTop, band.ink, band.y + band.height]).toEqual([true, true, 'scrim', 1]);
  expect(band.y).toBeLessThan(title.area.y);
});

test('text shrinks until it fits, to 60% at the least', async () => {
  const withLines = async (count) => (await laidOut(`<text>${'line\n\n'.repeat(count)}</text>`))[1];
  const [few, more, tooMany] = [await withLines(3), await withLines(10), await withLines(30)];
  expect([few.misfit, more.misfit, tooMany.misfit]).toEqual([undefined, undefined, 'tall']);
  expect(more.text.em / few.text.em).toBeCloseTo(0.75);
  expect(tooMany.text.em / few.text.em).toBeCloseTo(0.6);
});

test('a clean layer is laid out anew', async () => {
  const show = showOf(
    '<slide><layer><text>A</text><model>box</model></layer><clean_layer><text>A</text></clean_layer></slide>',
  );
  expect((await placesIn(show, 1))[0].area.width).toBeGreaterThan(1.5 * (await placesIn(show, 0))[0].area.width);
});

test('the layout keeps clear of a box, but not of one that covers the slide', async () => {
  const [, text, boxed] = await laidOut('<text>Words</text><image box="0.6 0.1 0.95 0.8">4x3.png</image>');
  expect(boxed.area.x).toBeCloseTo(0.6 * WIDE);
  expect(text.area.x + text.area.width).toBeLessThan(boxed.area.x);
  const [title, , over] = await laidOut('<image box="0 0 1 1">4x3.png</image><text>Words</text>');
  expect(over.area.width).toBe(title.area.width);
});

test('the layout starts below a title that has a position', async () => {
  const [title, text] = await placesIn(
    showOf('<slide><title position="0.5 0.85">Title</title><layer><text>Words</text></layer></slide>'),
  );
  expect(text.area.y).toBeGreaterThan(title.area.y + title.area.height);
});

test('a caption lies under its picture, inside a box too', async () => {
  const [, picture, words] = await laidOut('<image box="0.1 0.1 0.9 0.6" caption="Words">1x1.png</image>');
  expect(picture.area.y).toBeCloseTo(0.4);
  expect(words.area.y).toBeGreaterThan(picture.area.y + picture.area.height);
  expect(words.area.y + words.area.height).toBeCloseTo(0.9);
});
