import { readFileSync } from 'node:fs';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import SNIPPETS from '../../editors/vscode/language/snippets.json';
import { oneAtATime } from '../../editors/vscode/src/one-at-a-time.ts';
import { rootTagOf } from '../../editors/vscode/src/root-tag.ts';
import { readShow } from '../../schema/index.ts';
import { PROJECT } from '../support/cli.ts';

test.each([
  ['<presentation>', 'presentation'],
  ['\uFEFF<?xml version="1.0"?>\n<!-- <a>\n -->\n<!DOCTYPE a [<!ENTITY b "c">]>\n<Presentation\n>', 'presentation'],
  ['<theme version="1"/>', 'theme'],
  ['<a:theme>', 'a:theme'],
  ['<project><presentation>', 'project'],
  ['<!-- <presentation>', null],
  ['', null],
])('the root of %j is %s', (text, root) => {
  expect(rootTagOf(text)).toBe(root);
});

test('many calls during a run cause one more run', async () => {
  const ends = [];
  const run = oneAtATime(() => new Promise((resolve) => ends.push(resolve)));
  const running = run();
  await Promise.all([run(), run(), run()]);
  expect(ends).toHaveLength(1);
  ends[0]();
  await expect.poll(() => ends.length).toBe(2);
  ends[1]();
  await running;
  expect(ends).toHaveLength(2);
});

/** Returns the text that a snippet inserts if its first suggestions are taken. */
const filled = (body) =>
  body
    .join('\n')
    .replace(/\$\{\d+[:|]([^,|}]*)[^}]*\}|(?<!\\)\$\d+/g, '$1')
    .replaceAll('\\$', '$');

test.each(Object.entries(SNIPPETS))('the snippet "%s" is well-formed, and is documented', (_, { prefix, body }) => {
  expect(() => new SaxesParser().write(filled(body)).close()).not.toThrow();
  expect(readFileSync(`${PROJECT}docs/editors.md`, 'utf8')).toContain(`| \`${prefix.slice(1)}\``);
});

test.each(Object.entries(SNIPPETS))('the snippet "%s" is read without a diagnostic', (_, { body }) => {
  const text = filled(body);
  const root = rootTagOf(text);
  const inSlide = root === 'notes' ? text : `<layer>${text}</layer>`;
  const slide = root === 'slide' ? text : `<slide>${inSlide}</slide>`;
  const whole =
    root === 'presentation' || root === 'theme' ? text : `<presentation theme="dark">${slide}</presentation>`;
  expect(readShow(Buffer.from(whole)).diagnostics).toEqual([]);
});
