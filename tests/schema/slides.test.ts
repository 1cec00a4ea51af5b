import { expect, test } from 'vitest';
import { objectsOf } from '../../schema/index.ts';
import { inShow, outline, showOf } from './reading.ts';

const layer = (text, tag = 'layer') => `<${tag}><bullet>${text}</bullet></${tag}>`;
const [WHITE, RED, GREEN, BLUE] = [
  [1, 1, 1, 1],
  [1, 0, 0, 1],
  [0, 1, 0, 1],
  [0, 0, 1, 1],
];

test('the settings of a show', () => {
  const show = showOf(
    inShow(`<name> Talk </name><loop/><auto/><duration>2,5</duration><duration/><ratio>16:9</ratio>
    <path> ..\\a </path><env>A = b=c</env><key>Next</key><slide slide_name="é"><duration>3</duration><exit/></slide>`),
    ['decimal-comma'],
  );
  expect(show).toMatchObject({
    name: 'Talk',
    loop: true,
    autoRun: true,
    durationSeconds: 2.5,
    ratio: 16 / 9,
    paths: [{ name: '..\\a' }],
    env: [{ name: 'A', value: 'b=c' }],
    keys: [{ key: 'PageDown', x: null }],
    slides: [{ name: 'é', durationSeconds: 3, color: null, keys: [{ key: 'Escape' }] }],
  });
});

test('layers build up, clean layers start again, and a base is no step', () => {
  const body = layer('a', 'base') + layer('b') + layer('c', 'clean_layer');
  const show = showOf(
    inShow(`<slide><title>T</title><background>g.png</background>${body}<bullets>d</bullets></slide>`),
  );
  expect(outline(show)).toEqual([
    [
      ['g.png', 'T', 'a', 'b'],
      ['g.png', 'T', 'c'],
      ['g.png', 'T', 'c', 'd'],
    ],
  ]);
});

test('a slide with no layers is one step; title and background carry over until cleared', () => {
  const show = showOf(
    inShow(`<slide><title>T</title><background hud="on">1.2.3.png</background></slide><slide/>
    <slide><title/></slide><slide><background> </background></slide>`),
  );
  expect(outline(show)).toEqual([[['1.2.3.png', 'T']], [['1.2.3.png', 'T']], [['1.2.3.png']], [[]]]);
  expect(show.slides.map(({ title }) => title)).toEqual(['T', 'T', '', '']);
  expect(show.items[2].placement.hud).toBe(true);
});

test('a title carries over without its attributes, and from where it stands', () => {
  const show = showOf(
    inShow(`<slide><title position="0.2 0.3" character_size="0.1">T</title></slide>
    <slide><layer/><title>late</title></slide><slide/>`),
  );
  expect(show.items.map((title) => [title.text, title.characterSize, title.placement.position])).toEqual([
    ['T', 0.1, [0.2, 0.3, 0]],
    ['T', 0.06, [0.5, 0.92, 0]],
    ['late', 0.06, [0.5, 0.92, 0]],
  ]);
});

test('a slide’s colours end with it, but a colour as background carries over', () => {
  const show = showOf(
    inShow(`<bgcolour>BLUE</bgcolour><slide><bgcolor>RED</bgcolor><textcolor>GREEN</textcolor><background/>${layer('a')}</slide>
    <slide>${layer('b')}</slide><slide><background>0 1 0</background></slide><slide/><slide><background/></slide>`),
  );
  expect(show.slides.map(({ color }) => color)).toEqual([RED, BLUE, GREEN, GREEN, BLUE]);
  expect(show.items.map(({ color }) => color)).toEqual([GREEN, WHITE]);
});

test('title-settings last, all but their colour', () => {
  const text = inShow('<title-settings color="RED" character_size="0.09"/><slide><title>T</title></slide><slide/>');
  expect(showOf(text, ['title-color-ends']).items).toMatchObject([
    { color: RED, characterSize: 0.09 },
    { color: WHITE, characterSize: 0.09 },
  ]);
});

test('a slide reads its template’s look, its own, the template’s layers, then its own', () => {
  const show = showOf(
    inShow(`<template_layer name="t" layer_name="L"><bullet>mark</bullet></template_layer>
    <template_slide name="t"><title position="0.3 0.8">T</title><bgcolor>RED</bgcolor><textcolor>GREEN</textcolor>${layer('a')}</template_slide>
    <slide inherit="t"><layer inherit="t"><bullet>b</bullet></layer><title>Own</title><bgcolor>BLUE</bgcolor></slide>
    <page inherit="t" title="Page">p</page>`),
  );
  expect(outline(show)).toEqual([
    [
      ['Own', 'a'],
      ['Own', 'a', 'mark', 'b'],
    ],
    [
      ['Page', 'a'],
      ['Page', 'a', 'p'],
    ],
  ]);
  expect(show.slides).toMatchObject([{ color: BLUE, layers: [{ name: null }, { name: 'L' }] }, { color: RED }]);
  expect(show.items[0]).toMatchObject({ color: GREEN, placement: { position: [0.3, 0.8, 0] } });
});

test('a fault in a template is reported once, and a template must come first', () => {
  const template = '<template_layer name="t"><oops/><click_to_jump slide="1"/></template_layer>';
  const slide = '<slide><layer inherit="t"/></slide>';
  showOf(inShow(slide + template + slide + slide), ['unknown-template', 'unknown-tag', 'button-without-object']);
});

test('modify_layer changes that layer alone, and the next builds on it', () => {
  const show = showOf(
    inShow(
      `<slide>${layer('a')}${layer('b')}<modify_layer layer="0"><bullet>c</bullet></modify_layer>${layer('d')}</slide>`,
    ),
  );
  expect(outline(show)).toEqual([
    [
      ['a', 'c'],
      ['a', 'b'],
      ['a', 'c', 'd'],
    ],
  ]);
});

test('modify_slide adds to an earlier slide, or makes a new one', () => {
  const modify = (slide) => `<modify_slide slide="${slide}">${layer('m')}</modify_slide>`;
  const show = showOf(inShow(`<slide>${layer('a')}</slide><slide/>${[0, 1, 7].map(modify).join('')}`), [
    'nothing-to-modify',
  ]);
  expect(outline(show)).toEqual([[['a'], ['a', 'm']], [['m']], [['m']]]);
});

test('the holding slide is no step, and keeps its title to itself', () => {
  const show = showOf(inShow(`<textcolor>RED</textcolor><holding_slide><title>Wait</title></holding_slide><slide/>`));
  expect(outline(show)).toEqual([[[]]]);
  expect(objectsOf(show, show.holdingSlide.layers[0].top)).toMatchObject([{ text: 'Wait', color: RED }]);
});

test('pdf_document makes a slide of each page, or one until the count is known', () => {
  const text = inShow('<pdf_document> a.pdf </pdf_document><pdf_document>constructor</pdf_document>');
  const show = showOf(text, [], { pdfPageCounts: { 'a.pdf': 3 } });
  expect(show.items.map(({ left }) => [left.kind, left.page])).toEqual([
    ['pdf', 0],
    ['pdf', 1],
    ['pdf', 2],
    ['pdf', 0],
  ]);
  expect(show.pdfDocuments.map(({ name }) => name)).toEqual(['a.pdf', 'constructor']);
  expect(showOf(text).slides).toHaveLength(2);
});
