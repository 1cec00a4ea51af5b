import { instance, type Viz } from '@viz-js/viz';
import type { PieceProblem, Typeset } from '../../../../protocol/media/typeset.ts';
import { MAX_LAYOUT_CHARACTERS, MAX_PROBLEMS_PER_PIECE } from '../common/limits.ts';
import type { Work } from '../common/messages.ts';
import { isStackOverflow, TooComplex, warning } from '../common/problems.ts';
import { checkCounts } from './count.ts';
import { tokenizeDot } from './dot-tokens.ts';
import { editSource } from './edit-source.ts';
import { flatten } from './flatten.ts';
import { problemsOfMessages } from './graphviz-messages.ts';
import type { Layout } from './xdot.ts';

/**
 * Graphviz keeps state between graphs: it gives some warnings only once, and its scanner can stay inside an unclosed
 * string. So an instance is used again only after a graph that it had nothing to say about.
 */
let cleanInstance: Viz | undefined;

/** Loads Graphviz, and returns the work of drawing a graph. */
export async function prepareGraph(source: string, themed: boolean): Promise<Work> {
  cleanInstance ??= await instance();
  const graphviz = cleanInstance;
  // Graphviz stops reading at a null character, and it writes other control characters into its JSON unescaped.
  return () => draw(graphviz, source.replace(/[^\P{Cc}\n]|\ufeff/gu, ' '), themed);
}

function draw(graphviz: Viz, source: string, themed: boolean): Typeset {
  const tokens = tokenizeDot(source);
  if (tokens.length === 0) {
    return { problems: [warning('bad-graph', 0, 'The graph is empty', 'Write one, such as "digraph { a -> b }".')] };
  }
  checkCounts(tokens);
  const edited = editSource(source, tokens, themed);
  cleanInstance = undefined;
  const { layout, errors } = layOut(graphviz, edited.dot);
  const remarks = problemsOfMessages(errors, source, tokens);
  if (layout && remarks.length === 0) cleanInstance = graphviz;
  if (!layout && remarks.length === 0) remarks.push(unexplainedFailure());
  const problems = [...remarks, ...edited.problems].slice(0, MAX_PROBLEMS_PER_PIECE);
  problems.sort((a, b) => a.offset - b.offset);
  return layout ? { drawing: flatten(layout, themed), problems } : { problems };
}

function layOut(graphviz: Viz, dot: string): { layout?: Layout; errors: ReturnType<Viz['render']>['errors'] } {
  try {
    const { output, errors } = graphviz.render(dot, { format: 'json' });
    if (output && output.length > MAX_LAYOUT_CHARACTERS) throw new TooComplex('has too much detail to draw');
    return { layout: output ? (JSON.parse(output) as Layout) : undefined, errors };
  } catch (error) {
    if (error instanceof TooComplex || isStackOverflow(error)) throw error;
    // A failed assertion or a stray pointer in Graphviz arrives here as an exception.
    return { errors: [] };
  }
}

function unexplainedFailure(): PieceProblem {
  const advice = 'Take attributes out until it works, or try another layout, such as layout=dot.';
  return warning('bad-graph', 0, 'Graphviz failed to lay out the graph, and gave no reason', advice);
}
