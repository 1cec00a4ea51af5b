/** Treats white space as a web page does, so that a show's text may be indented and wrapped in an editor. */
import { type Inline, type StyledText, spansThroughout } from './rich-text.ts';

const UNSPACED = '[\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\u3001-\\u303f\\u30fc\\uff00-\\uff60]';
const ENDS_UNSPACED = new RegExp(`${UNSPACED}$`, 'u');
const STARTS_UNSPACED = new RegExp(`^${UNSPACED}`, 'u');

/**
 * Makes each run of white space one space, and drops it at the ends of a line. Chinese and Japanese have no spaces, so
 * between their characters the end of a line in the file leaves none.
 */
export function collapseSpaces(inlines: readonly Inline[]): Inline[] {
  const result: Inline[] = [];
  let pending: (Inline & { kind: 'words' }) | null = null;
  const add = (inline: Inline): void => {
    const last = result.at(-1);
    if (inline.kind === 'words' && last?.kind === 'words' && last.style === inline.style) {
      result[result.length - 1] = { ...last, text: last.text + inline.text };
    } else result.push(inline);
  };
  for (const inline of inlines.flatMap(splitAtSpaces)) {
    if (isSpace(inline)) {
      if (!pending || inline.text.includes('\n')) pending = inline;
      continue;
    }
    const last = result.at(-1);
    const joins =
      pending?.text.includes('\n') &&
      last?.kind === 'words' &&
      inline.kind === 'words' &&
      ENDS_UNSPACED.test(last.text.slice(-2)) &&
      STARTS_UNSPACED.test(inline.text);
    if (pending && last && last.kind !== 'break' && inline.kind !== 'break' && !joins) add({ ...pending, text: ' ' });
    pending = null;
    add(inline);
  }
  return result;
}

function splitAtSpaces(inline: Inline): Inline[] {
  if (inline.kind !== 'words' || inline.style.code) return [inline];
  return inline.text.split(/([ \t\n]+)/).flatMap((text) => (text === '' ? [] : { ...inline, text }));
}

function isSpace(inline: Inline): inline is Inline & { kind: 'words' } {
  return inline.kind === 'words' && !inline.style.code && /^[ \t\n]/.test(inline.text);
}

/** Returns the words of a title, bullet or paragraph as a theme shows them. */
export function inlinesOf({ text, spans, breaks }: StyledText): Inline[] {
  let next = 0;
  const inlines = spansThroughout(text.length, spans).flatMap(({ start, end, style }) => {
    const pieces: Inline[] = [];
    let from = start;
    for (let at = breaks[next]; at !== undefined && at < end; at = breaks[++next]) {
      pieces.push({ kind: 'words', text: text.slice(from, at), style }, { kind: 'break' });
      from = at;
    }
    return [...pieces, { kind: 'words', text: text.slice(from, end), style } as const];
  });
  return collapseSpaces(inlines);
}

/** XML turns the ends of lines in an attribute into spaces, so each one that remains was written as `&nl;`. */
export function styledAttribute(text: string): StyledText {
  return { text, spans: [], breaks: Array.from(text.matchAll(/\n/g), ({ index }) => index) };
}
