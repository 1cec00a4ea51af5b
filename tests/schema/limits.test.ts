import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as limits from '../../schema/diagnostics/limits.ts';
import { objectsOf, readShow } from '../../schema/index.ts';
import { codesOf, inLayer, inShow, read, SEEDED, showOf } from './reading.ts';

const repeated = (template, uses) =>
  inShow(`<template_layer name="a">${template}</template_layer><slide>${'<layer inherit="a"/>'.repeat(uses)}</slide>`);

test.each([
  ['no bytes', 'empty-file', () => ''],
  ['a mark and spaces', 'empty-file', () => '\ufeff \n'],
  ['prose', 'not-xml', () => 'Dear all,'],
  ['other XML', 'not-a-show', () => '<?xml version="1.0"?><svg a=1><g/></svg>'],
  ['only a holding slide', 'no-slides', () => inShow('<holding_slide/>')],
  ['too many bytes', 'file-too-large', () => ' '.repeat(limits.MAX_SHOW_BYTES + 1)],
  ['200,000 nested tags', 'nested-too-deep', () => inShow('<a>'.repeat(200_000) + '</a>'.repeat(200_000))],
  ['nested switches', 'nested-too-deep', () => inLayer('<switch>'.repeat(200) + '</switch>'.repeat(200))],
  ['too many tags', 'too-many-tags', () => inLayer('<indent/>'.repeat(limits.MAX_TAGS))],
  ['too many attributes', 'too-many-attributes', () => inLayer(`<a${' b=""'.repeat(limits.MAX_ATTRIBUTES + 1)}/>`)],
  [
    'too long a text',
    'value-too-long',
    () => inLayer(`<bullet>${'a'.repeat(limits.MAX_VALUE_CHARACTERS + 1)}</bullet>`),
  ],
  ['a template of many objects', 'show-too-large', () => repeated('<model>box</model>'.repeat(1000), 1000)],
  ['a template of many keys', 'show-too-large', () => repeated('<esc/>'.repeat(1000), 1000)],
  ['a template of long text', 'show-too-large', () => repeated(`<bullet>${'a'.repeat(100_000)}</bullet>`, 1000)],
  [
    'a long title carried far',
    'show-too-large',
    () => inShow(`<slide><title>${'a'.repeat(100_000)}</title></slide>${'<slide/>'.repeat(1000)}`),
  ],
])('%s gives the one error %s', (_, code, text) => {
  const { show, diagnostics } = read(text(), { file: 'talk.p3d' });
  expect(show).toBeNull();
  expect(diagnostics).toMatchObject([{ code, severity: 'error', file: 'talk.p3d' }]);
});

test('a PDF of endless pages is too large', () => {
  const result = read(inShow('<pdf_document>a.pdf</pdf_document>'), { pdfPageCounts: { 'a.pdf': 1e12 } });
  expect(codesOf(result)).toEqual(['show-too-large']);
});

test('random bytes are named as such', () => {
  const noise = fc.noBias(fc.uint8Array({ minLength: 500, maxLength: 2000 }));
  fc.assert(
    fc.property(noise, (bytes) => codesOf(readShow(bytes)).join() === 'not-text'),
    SEEDED,
  );
});

test('a flood of one warning is counted, and hides no other', () => {
  const { show, diagnostics } = read(inLayer(`<bullet>${'&'.repeat(50_000)}</bullet><oops/>`));
  expect(show.items[0].text).toHaveLength(50_000);
  expect(diagnostics).toHaveLength(limits.MAX_DIAGNOSTICS_PER_CODE + 2);
  expect(diagnostics.at(-2).message).toContain('and 49899 more');
  expect(diagnostics.at(-1).code).toBe('unknown-tag');
});

test('a thousand layers share their ten thousand objects', () => {
  const show = showOf(inShow(`<slide>${`<layer>${'<bullet>a</bullet>'.repeat(10)}</layer>`.repeat(1000)}</slide>`));
  expect(show.items).toHaveLength(10_000);
  expect(objectsOf(show, show.slides[0].layers[999].top)).toHaveLength(10_000);
});
