import type { PieceProblem } from '../../../../protocol/media/typeset.ts';
import { warning } from '../common/problems.ts';
import { type DotToken, isMark } from './dot-tokens.ts';
import { DEFAULT_SHAPE, defaultStatements } from './theme.ts';

const FILE_ATTRIBUTE = /^(image|shapefile|imagepath|fontpath|stylesheet|(edge|head|tail|label)?(URL|href))$/;
/** This matches an image in an HTML-like label, or the link of a table or a cell. */
const FILE_IN_HTML = /<(img)\b[^<>]*>(?:\s*<\/img>)?|\b(href)\s*=\s*(?:"[^"<>]*"|'[^'<>]*')(?=[^<>]*>)/gi;

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
  readonly problem?: PieceProblem;
}

/**
 * Returns the DOT that Graphviz is given. It has the default attributes, it names no file or address, and it stops
 * after the first graph. Everything in it is on the line where the author wrote it.
 */
export function editSource(
  source: string,
  tokens: readonly DotToken[],
  themed: boolean,
): { dot: string; problems: PieceProblem[] } {
  const edits = [...editsOf(source, tokens, themed)];
  const parts = edits.map(({ start, text }, index) => source.slice(edits[index - 1]?.end ?? 0, start) + text);
  return {
    dot: parts.join('') + source.slice(edits.at(-1)?.end ?? 0),
    problems: edits.flatMap(({ problem }) => problem ?? []),
  };
}

/** Yields the edits in the order of the source. */
function* editsOf(source: string, tokens: readonly DotToken[], themed: boolean): Generator<Edit> {
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    const { kind, text, start, end } = token;
    const [before, after] = [tokens[index - 1], tokens[index + 1]];
    if (isMark(token, '{') && depth++ === 0) yield { start: end, end, text: defaultStatements(themed) };
    else if (isMark(token, '}') && --depth === 0) {
      const extra = tokens.slice(index + 1).find((other) => !isMark(other, ';'));
      yield { start: end, end: source.length, text: '', problem: extra && textAfterGraph(extra.start) };
      return;
    } else if (FILE_ATTRIBUTE.test(text) && isMark(after, '=')) {
      yield { start, end, text: ' ignored', problem: ignored(text, start) };
    } else if (kind === 'html') yield* htmlEdits(token);
    // An author who asks for the default shape by name gets its square corners.
    else if (text === DEFAULT_SHAPE && isMark(before, '=') && tokens[index - 2]?.text === 'shape') {
      yield { start, end, text: '"box"' };
    }
  }
}

function* htmlEdits(label: DotToken): Generator<Edit> {
  for (const { 0: whole, 1: tag, 2: attribute = '', index } of label.text.matchAll(FILE_IN_HTML)) {
    const start = label.start + 1 + index;
    const problem = ignored(tag ? `<${tag}>` : attribute, start);
    yield { start, end: start + whole.length, text: whole.replace(/[^\n]/g, ''), problem };
  }
}

function ignored(name: string, offset: number): PieceProblem {
  const message = `"${name}" has no effect, because a graph cannot use files or addresses`;
  return warning('bad-graph', offset, message, 'Remove it. A picture or a link can go on the slide beside the graph.');
}

function textAfterGraph(offset: number): PieceProblem {
  const message = 'The text after the closing brace of the graph is ignored';
  return warning('bad-graph', offset, message, 'Check the braces, or give each graph a block of its own.');
}
