import { expect, test } from 'vitest';
import { readShow } from '../../schema/index.ts';

function suggestions(xml) {
  const show = `<presentation><template_layer name="keys"/><slide><layer>${xml}</layer></slide></presentation>`;
  return readShow(new TextEncoder().encode(show)).diagnostics.map(({ suggestion, advice }) => {
    if (suggestion) expect(advice).toMatch(new RegExp(`^Did you mean .?${suggestion}`));
    return suggestion;
  });
}

test.each([
  ['<imgae>a.png</imgae>', 'image'],
  ['<img>a.png</img>', 'image'],
  ['<bulet>A</bulet>', 'bullet'],
  ['<para>A</para>', 'paragraph'],
  ['<image postion="0 0">a.png</image>', 'position'],
  ['<bullet size="0.1">A</bullet>', 'character_size'],
  ['<bullet alignment="CENTRE_TOP">A</bullet>', 'CENTER_TOP'],
  ['<bullet color="yelow">A</bullet>', 'YELLOW'],
  ['<key>Previos</key>', 'Previous'],
  ['</layer><layer inherit="Keys">', 'keys'],
  ['<spreadsheet/>', undefined],
  ['<image q="1">a.png</image>', undefined],
  ['<bullet color="orange">A</bullet>', undefined],
])('%s suggests %s', (xml, meant) => {
  expect(suggestions(xml)).toEqual([meant]);
});
