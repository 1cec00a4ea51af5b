/** Reads the words of a title, bullet or paragraph together with those of the tags inside it. */
import { get, type Values } from '../common/checked-tag.ts';
import type { Span, StyledText, WordStyle } from '../common/rich-text.ts';
import { excerpt, type Report } from '../diagnostics/report.ts';
import { SPAN, STYLE_TAGS } from '../objects/text-style.ts';
import { nearestWord } from '../text/suggest.ts';
import type { XmlElement } from '../xml/tree.ts';
import { findTag } from './lookup.ts';
import type { TagName } from './tags.ts';

const STYLES: Partial<Record<TagName, WordStyle>> = {
  b: { bold: true },
  i: { italic: true },
  sub: { shift: 'sub' },
  sup: { shift: 'sup' },
  span: {},
};

/** `check` checks a known tag inside the text. It returns the tag's attributes, or null if it does not belong there. */
export function styledTextOf(
  root: XmlElement,
  report: Report,
  check: (element: XmlElement, name: TagName) => Values | null,
): StyledText {
  let text = '';
  const spans: Span[] = [];
  const breaks: number[] = [];

  function readChild(child: XmlElement, style: WordStyle): void {
    const name = findTag(child.name);
    if (!name) {
      const isBreak = child.name.toLowerCase() === 'br';
      const advice = isBreak ? 'Write &nl; for a new line.' : 'Use <b>, <i>, <sub>, <sup> or <span color="…">.';
      const message = `<${excerpt(child.name)}> is not a known tag, and only its words are kept`;
      report('unknown-tag', child.at, message, advice, () =>
        isBreak ? undefined : nearestWord(child.name, Object.keys(STYLE_TAGS)),
      );
      if (isBreak) breaks.push(text.length);
      read(child, style);
      return;
    }
    const values = check(child, name);
    if (values)
      read(child, {
        ...style,
        ...STYLES[name],
        ...(values.has(SPAN.color) && { color: get(values, SPAN.color) ?? undefined }),
      });
  }

  function read(element: XmlElement, style: WordStyle): void {
    let [from, nextBreak] = [0, 0];
    const takeUpTo = (end: number): void => {
      const start = text.length;
      for (let at = element.breaks[nextBreak]; at !== undefined && at < end; at = element.breaks[++nextBreak]) {
        breaks.push(start + at - from);
      }
      text += element.text.slice(from, end);
      if (text.length > start && Object.keys(style).length > 0) spans.push({ start, end: text.length, style });
      from = end;
    };
    for (const child of element.children) {
      takeUpTo(child.offsetInParent);
      readChild(child, style);
    }
    takeUpTo(element.text.length);
  }

  read(root, {});
  return { text, spans, breaks };
}
