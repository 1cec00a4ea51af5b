import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { READER_CODES } from '../../schema/diagnostics/codes.ts';
import { findTag, parentsOf, TAG_NAMES } from '../../schema/language/lookup.ts';
import { TAGS } from '../../schema/language/tags.ts';
import { inShow, showOf } from './reading.ts';

const doc = (name) => readFileSync(new URL(`../../docs/${name}`, import.meta.url), 'utf8');

test('every child is a tag, every tag has a place, and no two names collide', () => {
  expect(TAG_NAMES.flatMap((name) => TAGS[name].children).filter((child) => !(child in TAGS))).toEqual([]);
  expect(TAG_NAMES.filter((name) => parentsOf(name).length === 0)).toEqual(['presentation', 'theme']);
  expect(TAG_NAMES.map(findTag)).toEqual(TAG_NAMES);
});

test('the docs list exactly the reader’s codes', () => {
  const listed = [...doc('reading.md').matchAll(/^\| `([a-z-]+)` +\|/gm)].map(([, code]) => code);
  expect(listed.sort()).toEqual(Object.keys(READER_CODES).sort());
});

test('every example of the guide reads without a diagnostic', () => {
  const examples = [...doc('writing-a-show.md').matchAll(/```xml\n(.*?)```/gs)].map(([, example]) => example);
  expect(examples.length).toBeGreaterThan(5);
  for (const example of examples) {
    if (example.includes('<presentation')) showOf(example);
    else showOf(inShow(example.includes('<slide') ? example : `<slide>${example}</slide>`));
  }
});
