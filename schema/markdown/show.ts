/** Reads a Markdown file as the tags that a themed show would have, so that it becomes a `Show` like any other. */

import { isStillPicture } from '../common/file-types.ts';
import { type Block, plainText } from '../common/rich-text.ts';
import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import { MAX_VALUE_CHARACTERS } from '../diagnostics/limits.ts';
import { counted, excerpt, type Report, START, Unreadable } from '../diagnostics/report.ts';
import { checkElement, elementOf, tagOfPicture } from '../language/check.ts';
import type { Tag, TagName } from '../language/tags.ts';
import { withoutPictures } from '../objects/markdown-pictures.ts';
import type { MarkdownParser } from '../objects/object-kind.ts';
import { plainName } from '../text/spelling.ts';
import { nearestWord } from '../text/suggest.ts';
import { DEFAULT_THEME } from '../theme/built-in.ts';
import type { XmlAttribute } from '../xml/tree.ts';
import { type Setting, type SlideText, slideTextsOf } from './slide-texts.ts';

const SHOW_SETTINGS = ['theme', 'title', 'ratio', 'transition'];
const SLIDE_SETTINGS = ['layout', 'reveal', 'transition', 'duration'];
/** A first slide with more text than this under its heading is an ordinary slide instead of a cover. */
const MAX_COVER_CHARACTERS = 240;

/** Makes checked tags from the front matter of one slide. */
class TagMaker {
  readonly #slide: SlideText;
  readonly #report: Report;

  constructor(slide: SlideText, report: Report) {
    this.#slide = slide;
    this.#report = report;
  }

  setting(name: string): Setting | undefined {
    return this.#slide.settings.findLast((setting) => plainName(setting.name) === name);
  }

  /** Makes a tag whose attributes are the settings that `defaults` names, or else the values that it gives. */
  tag(
    name: TagName,
    defaults: Readonly<Record<string, string>> = {},
    text = '',
    at: SourcePosition = this.#slide.at,
  ): Tag {
    const attributes = Object.entries(defaults).map(
      ([key, value]): XmlAttribute => this.setting(key) ?? { name: key, at, value, valueAt: at },
    );
    return checkElement({ ...elementOf(name, at, text), attributes }, name, this.#report);
  }

  /** Makes a tag whose text is a setting's value, if there is that setting. */
  tagOfSetting(name: TagName, key: string): Tag[] {
    const setting = this.setting(key);
    return setting ? [this.tag(name, {}, setting.value, setting.valueAt)] : [];
  }
}

/** Makes a text of each stretch of blocks, and an object of each picture or graph between them. */
function objectsOf(blocks: readonly Block[], maker: TagMaker, report: Report): Tag[] {
  const inColumns = plainName(maker.setting('layout')?.value ?? '') === 'columns';
  const tags: Tag[] = [];
  const pending: Block[] = [];
  const endText = (): void => {
    if (pending.length > 0) tags.push({ ...maker.tag('text', { reveal: '' }), blocks: pending.splice(0) });
  };
  for (const block of blocks) {
    if (block.kind === 'rule' && inColumns) endText();
    else if (block.kind === 'code' && block.language === 'graph') {
      endText();
      const source = { text: block.text, marks: [{ offset: 0, line: block.at.line + 1, column: 1 }] };
      tags.push({ ...maker.tag('graph', {}, '', block.at), source });
    } else {
      const isTop = block.kind === 'paragraph';
      const { rest, pictures } = withoutPictures(
        [block],
        ({ alone, file }) => (isTop && alone) || !isStillPicture(file.name),
      );
      pending.push(...rest);
      if (pictures.length > 0) endText();
      tags.push(...pictures.map((picture) => tagOfPicture(picture, report)));
    }
  }
  endText();
  return tags;
}

function slideOf(text: SlideText, isFirst: boolean, parse: MarkdownParser, report: Report): Tag {
  const maker = new TagMaker(text, report);
  const blocks = parse(text.body, report);
  // Only pictures may come before the heading that is the title.
  const start = blocks.find((block) => withoutPictures([block], () => true).rest.length > 0);
  const heading = start?.kind === 'heading' ? start : null;
  const objects = objectsOf(
    blocks.filter((block) => block !== heading),
    maker,
    report,
  );
  const words = objects.flatMap((tag) => tag.blocks ?? []);
  const isShort =
    words.every(({ kind }) => kind === 'paragraph' || kind === 'heading') &&
    plainText(words).length <= MAX_COVER_CHARACTERS;
  const title = heading && [{ kind: 'paragraph', inlines: heading.inlines } as const];
  const children = [
    ...(title ? [{ ...maker.tag('title', {}, plainText(title)), blocks: title }] : []),
    ...text.notes.map((note) => maker.tag('notes', {}, note)),
    ...maker.tagOfSetting('duration', 'duration'),
    { ...maker.tag('layer'), children: objects },
  ];
  return { ...maker.tag('slide', { layout: isFirst && title && isShort ? 'cover' : '', transition: '' }), children };
}

export function presentationOfMarkdown(text: string, parse: MarkdownParser, report: Report): Tag {
  if (text.length > MAX_VALUE_CHARACTERS) {
    const message = `The file is too large for a show in Markdown: the limit is ${counted(MAX_VALUE_CHARACTERS)} characters`;
    throw new Unreadable('file-too-large', START, message, 'Split it into several shows.');
  }
  const texts = slideTextsOf(text, (name) => SLIDE_SETTINGS.includes(plainName(name)), report);
  const [first] = texts;
  if (!first)
    throw new Unreadable('no-slides', START, 'The file has no slides', 'Start one with a heading, such as # Hello.');
  for (const slide of texts) {
    const known = slide === first ? [...SHOW_SETTINGS, ...SLIDE_SETTINGS] : SLIDE_SETTINGS;
    for (const { name, at } of slide.settings.filter((setting) => !known.includes(plainName(setting.name)))) {
      const advice = `The settings here are ${[...new Set(known)].join(', ')}.`;
      report('no-effect', at, `The setting ${excerpt(name)} has no effect`, advice, () => nearestWord(name, known));
    }
  }
  const maker = new TagMaker(first, report);
  const slides = texts.map((slide) => slideOf(slide, slide === first, parse, report));
  const firstTitle = slides[0]?.children.find(({ name }) => name === 'title')?.blocks ?? [];
  const name = maker.tag('name', {}, maker.setting('title')?.value ?? plainText(firstTitle));
  return {
    ...maker.tag('presentation', { theme: DEFAULT_THEME, transition: '' }),
    children: [name, ...maker.tagOfSetting('ratio', 'ratio'), ...slides],
  };
}
