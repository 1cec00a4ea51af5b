import { expect, test } from 'vitest';
import { placeOf, stepAt } from '../../../player/host/interactive/lsp/preview/step-at.ts';
import { stepLabel } from '../../../player/timeline/steps/when.ts';
import { readShow } from '../../../schema/index.ts';

const { show } = readShow(
  Buffer.from(`<presentation>
<template_slide name="two"><layer/><layer/></template_slide>
<slide>
  <title>One</title>
  <layer/><layer/>
</slide>
<slide inherit="two">
  <layer/>
</slide>
<pdf_document>a.pdf</pdf_document>
</presentation>`),
  { file: 'a.p3d', pdfPageCounts: { 'a.pdf': 3 } },
);

test.each([
  [1, 1, '1.1'],
  [4, 5, '1.1'],
  [5, 10, '1.1'],
  [5, 11, '1.2'],
  [6, 1, '1.2'],
  [7, 1, '2.2'],
  [8, 3, '2.3'],
  [11, 1, '3.1'],
])('line %i, column %i belongs to step %s', (line, column, label) => {
  expect(show.slides).toHaveLength(5);
  expect(stepLabel(stepAt(show, { line, column }))).toBe(label);
});

test('a step is placed at its layer, or at its slide if it comes from a template', () => {
  expect(placeOf(show, { slide: 0, layer: 1 })).toEqual({ line: 5, column: 11 });
  expect(placeOf(show, { slide: 1, layer: 0 })).toEqual({ line: 7, column: 1 });
});
