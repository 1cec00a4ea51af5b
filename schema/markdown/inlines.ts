/** Turns markdown-it's tokens for one paragraph, heading or cell into words, formulas and pictures. */
import type { Token } from 'markdown-it';
import { nameBeside } from '../common/file-types.ts';
import type { Formula, Inline, WordStyle } from '../common/rich-text.ts';
import type { Report } from '../diagnostics/report.ts';
import { unescaped } from '../text/percent-escapes.ts';
import type { Locator } from './locator.ts';

export interface ParseContext {
  readonly locator: Locator;
  readonly report: Report;
  /** The show's name for the file that is being parsed, or an empty string if the text is in the show itself. */
  readonly name: string;
}

/** A formula between `$$` parts the paragraph that it stands in. */
export type InlineOrDisplayed = Inline | { readonly kind: 'displayed'; readonly formula: Formula };

const LIVE_LINK = /^(https?:\/\/|mailto:)/i;
const STYLES: Readonly<Record<string, WordStyle>> = {
  strong_open: { bold: true },
  em_open: { italic: true },
  s_open: { struck: true },
};

export function formulaOf(tex: string, fence: string, locator: Locator): Formula {
  const starts = tex.split('\n').map((line, index) => locator.find(line, index === 0 ? fence : ''));
  return { kind: 'math', tex, starts };
}

function styleOf(token: Token): WordStyle {
  const link = String(token.attrGet('href') ?? '');
  return STYLES[token.type] ?? (LIVE_LINK.test(link) ? { link } : {});
}

function wordsIn(token: Token): string {
  return token.children ? token.children.map(wordsIn).join('') : token.content || (isBreak(token) ? ' ' : '');
}

const isBreak = ({ type }: Token): boolean => type.endsWith('break');

function isAlone(tokens: readonly Token[], index: number): boolean {
  const start = tokens.findLastIndex((token, at) => at < index && isBreak(token)) + 1;
  const end = tokens.findIndex((token, at) => at > index && isBreak(token));
  return tokens
    .slice(start, end < 0 ? undefined : end)
    .every(({ type, content }) => type === 'image' || !content.trim());
}

function pictureOf(token: Token, alone: boolean, style: WordStyle, { locator, report, name }: ParseContext): Inline {
  const [source, alt] = [String(token.attrGet('src') ?? '').trim(), wordsIn(token)];
  const start = locator.find('![');
  if (source === '' || /^data:/i.test(source)) {
    report(
      'bad-value',
      start,
      'This picture names no file, so its description is shown',
      'Save it as a file, and name that.',
    );
    return { kind: 'words', text: alt, style };
  }
  const file = {
    name: nameBeside(name, /^https?:/i.test(source) ? source : unescaped(source)),
    at: locator.find(source, ']('),
  };
  return { kind: 'picture', file, alt, caption: String(token.attrGet('title') ?? ''), alone };
}

export function inlinesIn(tokens: readonly Token[], context: ParseContext): InlineOrDisplayed[] {
  const styles: WordStyle[] = [{}];
  return tokens.flatMap((token, index): InlineOrDisplayed | [] => {
    const style = styles.at(-1) ?? {};
    if (token.nesting > 0) styles.push({ ...style, ...styleOf(token) });
    if (token.nesting < 0) styles.pop();
    if (token.nesting !== 0) return [];
    switch (token.type) {
      case 'softbreak':
        return { kind: 'words', text: '\n', style };
      case 'hardbreak':
        return { kind: 'break' };
      case 'code_inline':
        return { kind: 'words', text: token.content, style: { ...style, code: true } };
      case 'math_inline':
        return formulaOf(token.content, '$', context.locator);
      case 'math_display':
        return { kind: 'displayed', formula: formulaOf(token.content, '$$', context.locator) };
      case 'image':
        return pictureOf(token, isAlone(tokens, index), style, context);
      default:
        return { kind: 'words', text: token.content, style };
    }
  });
}
