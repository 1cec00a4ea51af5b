import { SaxesParser } from 'saxes';
import { excerpt, type Report } from '../diagnostics/report.ts';
import type { Mark } from '../text/source-text.ts';
import { wellFormedCharacters } from './characters.ts';
import { nest } from './nesting.ts';
import { checkValueLength, matchAt, type Source, sourceOf } from './source.ts';
import { SPACE, type StartTag } from './start-tag.ts';
import { type TextRun, tokensOf } from './tokens.ts';
import type { Grammar, XmlElement } from './tree.ts';

type Draft = { -readonly [Key in keyof XmlElement]: XmlElement[Key] } & {
  children: XmlElement[];
  breaks: number[];
  marks: Mark[];
};

const AFTER_REFERENCE = /(?<=&#?\w{1,32};)/;

/**
 * Parses a file into one nameless element that holds its top-level tags. saxes gets the repaired XML a piece at a time,
 * so that each of its events can be tied to where that piece was typed. Throws `Unreadable` if a limit is passed.
 * `fileName` goes into each position, for a file other than the show.
 */
export function parseXml(text: string, grammar: Grammar, report: Report, fileName?: string): XmlElement {
  const source = sourceOf(text, report, fileName);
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

  /** This is the tag that holds source text, while the parser is inside it. */
  let holder: StartTag | null = null;
  const addText = (run: TextRun): void => {
    const ink = run.start + matchAt(SPACE, text, run.start).length;
    if (ink < run.end) current.textAt ??= source.at(ink);
    checkValueLength(source, run.start, run.end);
    const typed = text.slice(run.start, run.end);
    const isLiteral = run.kind === 'cdata';
    let { start } = run;
    for (const piece of !isLiteral && (holder || typed.includes('&nl;')) ? typed.split(AFTER_REFERENCE) : [typed]) {
      const { line, column } = source.at(start);
      if (holder) current.marks.push({ offset: current.text.length, line, column });
      // saxes holds text back until it sees markup, so an empty comment follows the text.
      parser.write(`${wellFormedCharacters(source, { start, end: start + piece.length }, isLiteral)}<!---->`);
      if (!isLiteral && piece.endsWith('&nl;')) current.breaks.push(current.text.length - 1);
      start += piece.length;
    }
  };

  nest(source, tokensOf(source, grammar), grammar, {
    open(tag) {
      if (holder) {
        const message = `<${excerpt(tag.name)}> is part of the text of <${holder.name}>, as it was typed`;
        report(
          'tag-in-text',
          source.at(tag.start),
          message,
          'Put the text between <![CDATA[ and ]]>. For bold in Markdown, write **word**.',
        );
        addText({ kind: 'cdata', start: tag.start, end: tag.end });
        return;
      }
      if (grammar.holdsSource(tag.plain)) holder = tag;
      parser.write(wellFormedStartTag(source, tag));
      const element = draftOf(source, tag.name, tag.start);
      element.attributes = tag.attributes.map(({ name, start, value }) => ({
        name,
        at: source.at(start),
        value: flattened(values[name] ?? ''),
        valueAt: source.at(value.start),
      }));
      element.offsetInParent = current.text.length;
      current.children.push(element);
      outer.push(current);
      current = element;
    },
    text: addText,
    close(tag, end, endTagMissing) {
      if (holder && holder !== tag) {
        if (!endTagMissing && !tag.selfClosing) addText({ kind: 'cdata', start: text.lastIndexOf('</', end - 1), end });
        return;
      }
      holder = null;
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
  return {
    name,
    at,
    end: at,
    sourceCharacters: 0,
    attributes: [],
    children: [],
    text: '',
    textAt: null,
    breaks: [],
    marks: [],
    offsetInParent: 0,
  };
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
