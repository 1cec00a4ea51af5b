/** Cuts a Markdown file into slides, and takes each slide's settings and notes out of its text. */

import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import { excerpt, type Report } from '../diagnostics/report.ts';
import { joinLines, linesOf, positionIn, type SourceText, wholeText, withoutRange } from '../text/source-text.ts';

/** One `name: value` line of front matter. */
export interface Setting {
  readonly name: string;
  readonly at: SourcePosition;
  readonly value: string;
  readonly valueAt: SourcePosition;
}

export interface SlideText {
  readonly at: SourcePosition;
  readonly settings: readonly Setting[];
  readonly body: SourceText;
  /** The text of each comment. */
  readonly notes: readonly string[];
}

const SEPARATOR = /^-{3,}\s*$/;
const FENCE = /^\s*(?:[-*+>]\s+|\d+[.)]\s+)*(`{3,}(?=[^`]*$)|~{3,})/;
/** What looks like a comment between backticks is code. */
const CODE_OR_COMMENT = /`[^`\n]*`|<!--((?:(?!<!--).)*?)--> */gs;
const MAX_COMMENTS_IN_LINE = 100;
const SETTING = /^([A-Za-z][\w-]*):(?:\s+|$)(["']?)(.*?)\2\s*$/;
/** Further lines of a setting, and comments, as YAML has them. */
const OTHER_YAML = /^(\s|#|- |$)/;
const LINK_DEFINITION = /^ {0,3}\[[^\]^][^\]]*\]:\s*\S+(\s+["'(].*["')])?\s*$/;

interface Part {
  readonly at: SourcePosition;
  readonly lines: SourceText[];
  readonly notes: string[];
}

/** Returns the index of the last line of the fenced code or comment that starts on a line, or else `start` itself. */
function endOfVerbatim(lines: readonly SourceText[], start: number, report: Report): number {
  const text = lines[start]?.text ?? '';
  const first = (from: number, ends: (line: string) => boolean): number => {
    for (let index = from; index < lines.length; index++) if (ends(lines[index]?.text ?? '')) return index;
    const message = `${excerpt(text.trim())} never ends, and takes the rest of the file`;
    report('unclosed-section', { line: start + 1, column: 1 }, message, 'End the code or the comment.');
    return lines.length - 1;
  };
  const fence = FENCE.exec(text)?.[1];
  if (fence) return first(start + 1, (line) => /^[\s>]*([`~]+)\s*$/.exec(line)?.[1]?.startsWith(fence) ?? false);
  return text.replace(CODE_OR_COMMENT, '').includes('<!--') ? first(start + 1, (line) => line.includes('-->')) : start;
}

/** Moves the comments of some lines to `notes`. A line that held nothing else goes, so that it parts no list. */
function withoutComments(lines: readonly SourceText[], notes: string[]): readonly SourceText[] {
  const whole = joinLines(lines);
  const comments = [...whole.text.matchAll(CODE_OR_COMMENT)]
    .filter(([, note]) => note !== undefined)
    .slice(0, MAX_COMMENTS_IN_LINE);
  if (comments.length === 0) return lines;
  notes.push(...comments.map(([, note = '']) => note));
  const rest = comments.reduceRight(
    (left, { index, 0: typed }) => withoutRange(left, index, index + typed.length),
    whole,
  );
  return rest.text.trim() === '' ? [] : linesOf(rest);
}

function partsOf(lines: readonly SourceText[], report: Report): Part[] {
  const parts: Part[] = [{ at: { line: 1, column: 1 }, lines: [], notes: [] }];
  for (let index = 0; index < lines.length; index++) {
    const [line, part] = [lines[index] as SourceText, parts.at(-1) as Part];
    const taken = lines.slice(index, endOfVerbatim(lines, index, report) + 1);
    // More than three hyphens directly under words underline a heading.
    const underlines = line.text.trim().length > 3 && Boolean(lines[index - 1]?.text.trim());
    if (SEPARATOR.test(line.text) && !underlines) parts.push({ at: positionIn(line, 0), lines: [], notes: [] });
    else for (const each of FENCE.test(line.text) ? taken : withoutComments(taken, part.notes)) part.lines.push(each);
    index += taken.length - 1;
  }
  return parts;
}

/** Returns null unless the part is front matter, which starts directly under its `---` with a setting. */
function settingsIn({ lines }: Part, isKnown: (name: string) => boolean): Setting[] | null {
  const isYaml = lines.every(({ text }) => SETTING.test(text) || OTHER_YAML.test(text));
  if (!isYaml || !SETTING.test(lines[0]?.text ?? '')) return null;
  const settings = lines.flatMap((line) => {
    const [, name, , value = ''] = SETTING.exec(line.text) ?? [];
    if (name === undefined) return [];
    return { name, at: positionIn(line, 0), value, valueAt: positionIn(line, line.text.lastIndexOf(value)) };
  });
  return settings.some(({ name }) => isKnown(name)) ? settings : null;
}

/** Lists what a line has in square brackets, any of which may be the label of a link. */
function labelsIn({ text }: SourceText): string[] {
  return text.toLowerCase().match(/\[[^[\]]+\]/g) ?? [];
}

/** `isSetting` tells a slide's front matter from a slide that merely starts with a word and a colon. */
export function slideTextsOf(text: string, isSetting: (name: string) => boolean, report: Report): SlideText[] {
  const parts = partsOf(linesOf(wholeText(text)), report);
  // A link may be defined on another slide than the one that uses it.
  const defining = parts.flatMap(({ lines }) => lines.filter((line) => LINK_DEFINITION.test(line.text)));
  const definitions = new Map(defining.toReversed().map((line) => [labelsIn(line)[0], line]));
  const slides: SlideText[] = [];
  let front: Pick<SlideText, 'at' | 'settings'> | null = null;
  for (const [index, part] of parts.entries()) {
    const { at, lines, notes } = part;
    const isFirst = slides.length === 0;
    const mayBeFront: boolean = !front && index > 0 && index < parts.length - 1;
    const settings: Setting[] | null = mayBeFront ? settingsIn(part, (name) => isFirst || isSetting(name)) : null;
    if (settings) front = { at, settings };
    else if (front || notes.length > 0 || lines.some((line) => line.text.trim() !== '')) {
      const used = [...new Set(lines.flatMap(labelsIn))].flatMap((label) => definitions.get(label) ?? []);
      const blank = { text: '', marks: [] };
      slides.push({ at, settings: [], ...front, notes, body: joinLines([...lines, blank, ...used]) });
      front = null;
    }
  }
  return slides;
}
