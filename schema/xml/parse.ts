import { SaxesParser } from 'saxes';
import type { Report } from '../diagnostics/report.ts';
import { wellFormedCharacters } from './characters.ts';
import { nest } from './nesting.ts';
import { matchAt, type Source, sourceOf } from './source.ts';
import { SPACE, type StartTag } from './start-tag.ts';
import { tokensOf } from './tokens.ts';
import type { Grammar, XmlElement } from './tree.ts';

type Draft = { -readonly [Key in keyof XmlElement]: XmlElement[Key] } & { children: XmlElement[] };

/**
 * Parses a file into one nameless element that holds its top-level tags. saxes gets the repaired XML a piece at a time,
 * so that each of its events can be tied to where that piece was typed. Throws `Unreadable` if a limit is passed.
 */
export function parseXml(text: string, grammar: Grammar, report: Report): XmlElement {
  const source = sourceOf(text, report);
  const file = { ...draftOf(source, '', 0), end: source.at(text.length), sourceCharacters: text.length };
  const outer: Draft[] = [];
  let current: Draft = file;
  let values: Readonly<Record<string, string>> = {};

  const parser = new SaxesParser({ position: false, xmlns: false });
  parser.ENTITIES.nl = '\n';
  parser.on('opentag', (tag) => {
    values = tag.attributes;
  });
  parser.on('text', (piece) => {
    current.text += flattened(piece);
  });
  parser.write('<file>');

  nest(source, tokensOf(source, grammar), grammar, {
    open(tag) {
      parser.write(wellFormedStartTag(source, tag));
      const element = draftOf(source, tag.name, tag.start);
      element.attributes = tag.attributes.map(({ name, start, value }) => ({
        name,
        at: source.at(start),
        value: flattened(values[name] ?? ''),
        valueAt: source.at(value.start),
      }));
      current.children.push(element);
      outer.push(current);
      current = element;
    },
    text(run) {
      const ink = run.start + matchAt(SPACE, text, run.start).length;
      if (ink < run.end) current.textAt ??= source.at(ink);
      // saxes holds text back until it sees markup, so an empty comment follows the text.
      parser.write(`${wellFormedCharacters(source, run, run.kind === 'cdata')}<!---->`);
    },
    close(tag, end, endTagMissing) {
      parser.write(`</${tag.name}>`);
      if (endTagMissing) current.text = current.text.trimEnd();
      current.end = source.at(end);
      current.sourceCharacters = end - tag.start;
      current = outer.pop() ?? file;
    },
  });
  parser.write('</file>').close();
  return file;
}

function draftOf(source: Source, name: string, offset: number): Draft {
  const at = source.at(offset);
  return { name, at, end: at, sourceCharacters: 0, attributes: [], children: [], text: '', textAt: null };
}

function wellFormedStartTag(source: Source, tag: StartTag): string {
  const attributes = tag.attributes.map(({ name, value }) => ` ${name}="${wellFormedCharacters(source, value)}"`);
  return `<${tag.name}${attributes.join('')}>`;
}

/**
 * saxes builds a text from one piece for each entity, and V8 keeps every piece in memory until a regular expression
 * runs over the whole.
 */
function flattened(text: string): string {
  /^./s.test(text);
  return text;
}
