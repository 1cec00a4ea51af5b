import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { plainText } from '../../../schema/common/rich-text.ts';
import { fileNamesOf, objectsOf } from '../../../schema/index.ts';
import { itemsIn, read, showOf } from '../reading.ts';

const themed = (body, theme = 'dark') => `<presentation theme="${theme}">${body}</presentation>`;
const files = (texts) => ({
  includes: Object.fromEntries(
    Object.entries(texts).map(([name, text]) => [name, { bytes: Buffer.from(text), location: `/s/${name}` }]),
  ),
});
const builtIn = (name) => showOf(themed('<slide/>', name)).theme;
const objectsOn = (show, slide) => objectsOf(show, show.slides[slide].layers.at(-1).top);

describe('with a theme', () => {
  test('the slide is 16:9 unless the show says otherwise, and a title belongs to its own slide', () => {
    const show = showOf(
      themed(
        '<slide><title>A</title><layer/><clean_layer/></slide><slide/><modify_slide slide="0"><clean_layer/></modify_slide>',
      ),
    );
    expect([show.ratio, show.slides.map(({ title }) => title), objectsOn(show, 0).length, objectsOn(show, 1)]).toEqual([
      16 / 9,
      ['A', ''],
      1,
      [],
    ]);
    expect(showOf(themed('<ratio>4:3</ratio><slide/>')).ratio).toBe(4 / 3);
  });

  test('white space is one space, but &nl; still starts a line, and later slides keep the theme’s colour', () => {
    const show = showOf(
      themed(
        '<slide/><slide><layer><indent/><newline/><bullet>\n  a\n   <b>b </b> c &nl; d\n</bullet></layer></slide>',
      ),
    );
    const [bullet] = objectsOn(show, 1);
    expect(bullet).toMatchObject({
      blocks: [{ kind: 'list' }],
      indents: 1,
      blankLines: 1,
      color: null,
      placement: { laidOut: true },
    });
    expect(plainText(bullet.blocks)).toBe('a b c\nd');
  });

  test('sizes in pixels and a direction of writing are reported, and left out', () => {
    const tag = '<bullet character_size="30" character_size_mode="SCREEN_COORDS" layout="RIGHT_TO_LEFT">a</bullet>';
    expect(
      showOf(themed(`<slide><layer>${tag}</layer></slide>`), ['no-effect', 'no-effect']).items[0].characterSize,
    ).toBeNull();
  });

  test('only objects without a place of their own are laid out, and only unturned models get the usual view', () => {
    const tags = ['', 'position="0.2 0.2"', 'box="0 0 1 1"', 'coordinate_frame="model"', 'rotate="0 0 0 1"'].map(
      (each) => `<model ${each}>box</model>`,
    );
    const placements = objectsOn(showOf(themed(`<slide><layer>${tags.join('')}</layer></slide>`)), 0).map(
      ({ placement }) => placement,
    );
    expect(placements.map(({ laidOut }) => Boolean(laidOut))).toEqual([true, false, false, false, true]);
    expect(placements.map(({ seenFrom }) => Boolean(seenFrom))).toEqual([true, true, true, false, false]);
  });
});

describe('a theme file', () => {
  test.each(['dark', 'light', 'paper'])('themes/%s.xml is the built-in theme', (name) => {
    const text = readFileSync(new URL(`../../../themes/${name}.xml`, import.meta.url));
    expect(showOf(themed('<slide/>', 'copy.xml'), [], files({ 'copy.xml': text })).theme).toEqual(builtIn(name));
  });

  test('extends others, and names files beside itself', () => {
    const show = showOf(
      themed('<slide layout="cover"/><slide/>', 'look/house.xml'),
      [],
      files({
        'look/house.xml':
          '<theme version="1" extends="base.xml"><colours accent="#f80"/><footer> A\n museum </footer><slide_numbers/></theme>',
        'look/base.xml':
          '<theme version="1" extends="dark"><fonts title="t.otf"/><logo>logo.svg</logo><background>b.jpg</background></theme>',
      }),
    );
    expect(show.theme.colors).toEqual({ ...builtIn('dark').colors, accent: [1, 0x88 / 255, 0, 1] });
    expect(
      fileNamesOf(show)
        .map(({ file }) => file.name)
        .sort(),
    ).toEqual(['look/b.jpg', 'look/base.xml', 'look/house.xml', 'look/logo.svg', 'look/t.otf']);
    const shown = (slide) =>
      objectsOn(show, slide).map((object) => (object.blocks ? plainText(object.blocks) : object.kind));
    expect([shown(0), shown(1)]).toEqual([
      ['background', 'picture'],
      ['background', 'A museum', '2', 'picture'],
    ]);
  });

  test.each([
    ['<theme version="1">\n<colors accent="#ff0"/></theme>', 'low-contrast', 2],
    ['<theme version="1">\n<colors acent="#00f"/></theme>', 'unknown-attribute', 2],
    ['\n<theme version="2"/>', 'bad-theme', 2],
    ['\n<theme version="1" extends="t.xml"/>', 'bad-theme', 2],
    ['<presentation/>', 'bad-theme', 1],
  ])('%j gives %s in that file, and the show still plays', (text, code, line) => {
    const { show, diagnostics } = read(themed('<slide/>', 't.xml'), files({ 't.xml': text }));
    expect(diagnostics).toMatchObject([{ code, line, file: '/s/t.xml', severity: 'warning' }]);
    expect(show.theme.colors.background).toEqual(builtIn('light').colors.background);
  });

  test('a misspelt name gets a suggestion', () => {
    expect(read(themed('<slide/>', 'papr')).diagnostics).toMatchObject([{ code: 'bad-theme', suggestion: 'paper' }]);
  });

  test('opened by itself, plays as sample slides', () => {
    const show = showOf('<theme version="1" extends="paper"><colors accent="#005"/></theme>');
    expect([show.theme.colors.accent[2], show.theme.fonts.body, show.slides.length]).toEqual([0x55 / 255, 'serif', 5]);
  });
});

describe('in any show', () => {
  test('tags style words, and the words of an unknown tag are kept', () => {
    const [text] = itemsIn(
      '<bullet>CO<sub>2</sub> <b>a<span color="RED">b</span></b> <mark>c<i>d</i></mark></bullet>',
      ['unknown-tag'],
    );
    expect([text.kind, text.text]).toEqual(['text', 'CO2 ab cd']);
    expect(text.spans.map(({ start, end, style }) => [text.text.slice(start, end), style])).toEqual([
      ['2', { shift: 'sub' }],
      ['a', { bold: true }],
      ['b', { bold: true, color: [1, 0, 0, 1] }],
      ['d', { italic: true }],
    ]);
  });

  test('a comparison with b or i is still no tag', () => {
    expect(itemsIn('<bullet>a<b, x<i</bullet>', ['bare-less-than', 'bare-less-than'])[0].text).toBe('a<b, x<i');
  });

  test('a box has its corners in order, and says what it overrides', () => {
    const [picture] = itemsIn('<image box="0.9 0.8 0.1 0.2" scale="2" fit="cover">a.png</image>', ['no-effect']);
    expect(picture.placement).toMatchObject({ box: [0.1, 0.2, 0.9, 0.8], fit: 'cover' });
    expect(itemsIn('<image box="0 0 0 1">a.png</image>', ['bad-value'])[0].placement.box).toBeUndefined();
  });

  test('a caption fades with its object but does not spin, and is its text for screen readers', () => {
    const [model, caption] = itemsIn('<model caption="A box" fade="0 0 1 1" rotation="9 0 0 1">box</model>');
    expect([model.alt, caption.alt, caption.partOf]).toEqual(['A box', '', model.id]);
    expect(caption.placement).toMatchObject({ fade: model.placement.fade, spin: [0, 0, 0, 1] });
  });

  test('a layout lays out its own slide alone', () => {
    const show = showOf(
      '<presentation><slide layout="split"><bullets>a</bullets></slide><slide><bullets>b</bullets></slide></presentation>',
    );
    expect(show.items.map(({ kind, placement }) => [kind, placement.laidOut])).toEqual([
      ['rich-text', true],
      ['text', undefined],
    ]);
  });
});
