/** This splits DOT as Graphviz's scanner does, so that a graph can be measured and edited before it is laid out. */

export interface DotToken {
  /** A `word` is a name, a keyword or a number, and a `mark` is punctuation or an edge's arrow. */
  readonly kind: 'word' | 'quoted' | 'html' | 'mark';
  /** This has no quotes or outer angle brackets. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const SKIPPED = /\s+|\/\/.*|#.*|\/\*[\s\S]*?(?:\*\/|$)/;
const QUOTED = /"((?:[^"\\]|\\[\s\S])*)"?/;
const WORD = /([a-zA-Z_\u0080-\uffff][\w\u0080-\uffff]*|-?(?:\d+\.?\d*|\.\d+))/;
const MARK = /(->|--|[\s\S])/;

export function tokenizeDot(source: string): DotToken[] {
  const pattern = new RegExp([SKIPPED, QUOTED, WORD, MARK].map((part) => part.source).join('|'), 'y');
  const tokens: DotToken[] = [];
  for (let match = pattern.exec(source); match; match = pattern.exec(source)) {
    const { 1: quoted, 2: word, 3: mark, index: start } = match;
    if (mark === '<') pattern.lastIndex = endOfHtml(source, start);
    const end = pattern.lastIndex;
    if (mark === '<') tokens.push({ kind: 'html', text: source.slice(start + 1, end - 1), start, end });
    else if (mark !== undefined) tokens.push({ kind: 'mark', text: mark, start, end });
    else if (word !== undefined) tokens.push({ kind: 'word', text: word, start, end });
    else if (quoted !== undefined) tokens.push({ kind: 'quoted', text: quoted, start, end });
  }
  return tokens;
}

export function isMark(token: DotToken | undefined, ...marks: string[]): boolean {
  return token?.kind === 'mark' && marks.includes(token.text);
}

function endOfHtml(source: string, start: number): number {
  let depth = 0;
  for (let at = start; at < source.length; at++) {
    if (source[at] === '<') depth++;
    else if (source[at] === '>' && --depth === 0) return at + 1;
  }
  return source.length;
}
