import { expect, it } from 'vitest';
import { drawn, drawnCleanly, packed, saying } from './drawn.ts';

const solid = (name, x = 0) =>
  `solid ${name}\nfacet normal 0 0 0\nouter loop\nvertex ${x} 0 0\nvertex ${x + 2} 0 0\nvertex ${x} 2 0\n` +
  `endloop\nendfacet\nendsolid ${name}\n`;

const binary = (header, attributes, count = attributes.length) =>
  Buffer.concat([
    Buffer.from(header.padEnd(80), 'latin1'),
    packed('UInt32LE', count),
    ...attributes.flatMap((attribute) => [
      packed('FloatLE', 0, 0, 0, 0, 0, 0, 2, 0, 0, 0, 2, 0),
      packed('UInt16LE', attribute),
    ]),
  ]);

it.each([
  ['in capitals', solid('a').toUpperCase()],
  ['on one line', solid('a').replaceAll('\n', ' ')],
  ['in UTF-16', Buffer.from(`\ufeff${solid('a')}`, 'utf16le')],
  ['in binary that begins with "solid"', binary('solid made by a CAD program', [0])],
])('reads a facet %s, and computes its normal', async (_, content) => {
  expect((await drawnCleanly('a.stl', content)).surfaces).toMatchObject([{ area: 2, normals: ['0 0 1'] }]);
});

it('keeps the names of solids', async () => {
  expect((await drawnCleanly('a.stl', solid('left wing') + solid('tail', 5))).names).toEqual(['left wing', 'tail']);
});

it.each([
  ['VisCAM', 'model', [0x8000 | (31 << 10), 0], ['1 0 0', '1 1 1']],
  ['Materialise', 'COLOR=\x00\xff\x00\xff', [31, 0x8000], ['0 1 0', '1 0 0']],
  ['Materialise, for the whole model', 'COLOR=\x00\x00\xff\xff', [0, 0], ['0 0 1']],
  ['no one, in bytes that were never set', 'model', [0xcccc, 0xcccc], []],
])('reads the colours of %s', async (_, header, attributes, colors) => {
  expect((await drawnCleanly('a.stl', binary(header, attributes))).surface.colors).toEqual(colors);
});

it('draws the facets of a file whose count was left at 0, with a warning', async () => {
  expect(await drawn('a.stl', binary('', [0, 0], 0))).toMatchObject({ area: 4, warnings: saying('declares 0') });
});
