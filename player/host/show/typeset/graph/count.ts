import { counted } from '../../../../../schema/diagnostics/report.ts';
import { MAX_EDGES, MAX_NODES } from '../common/limits.ts';
import { TooComplex } from '../common/problems.ts';
import { type DotToken, isMark } from './dot-tokens.ts';

const KEYWORD = /^(strict|graph|digraph|subgraph|node|edge)$/i;

/** This is what is known so far of a graph or a subgraph. */
interface Scope {
  readonly nodes: Set<string>;
  /** The last node, list of nodes or subgraph has this many nodes. */
  last: number;
  /** This many nodes stand before the arrow that leads to `last`. It is 0 if there is no arrow. */
  tails: number;
  /** This is the arrow or comma that joins the next node or subgraph to the last one. */
  joint: 'arrow' | 'comma' | undefined;
}

/** Throws `TooComplex` if a graph has too many nodes or edges. An arrow between subgraphs joins every pair. */
export function checkCounts(tokens: readonly DotToken[]): void {
  const newScope = (): Scope => ({ nodes: new Set(), last: 0, tails: 0, joint: undefined });
  const outerScopes: Scope[] = [];
  const allNodes = new Set<string>();
  let scope = newScope();
  let edges = 0;
  let inAttributes = false;

  const addEnds = (names: ReadonlySet<string>): void => {
    if (scope.joint !== 'comma') [scope.tails, scope.last] = [scope.joint === 'arrow' ? scope.last : 0, 0];
    scope.joint = undefined;
    scope.last += names.size;
    edges += scope.tails * names.size;
    for (const name of names) for (const nodes of [scope.nodes, allNodes]) nodes.add(name);
    if (allNodes.size > MAX_NODES) throw new TooComplex(`has more than ${counted(MAX_NODES)} nodes`);
    if (edges > MAX_EDGES) throw new TooComplex(`has more than ${counted(MAX_EDGES)} edges`);
  };

  for (const [index, token] of tokens.entries()) {
    if (isMark(token, '[', ']')) inAttributes = token.text === '[';
    else if (inAttributes) continue;
    else if (isMark(token, '->', '--', ',')) scope.joint = token.text === ',' ? 'comma' : 'arrow';
    else if (isMark(token, '{')) {
      outerScopes.push(scope);
      scope = newScope();
    } else if (isMark(token, '}')) {
      const { nodes } = scope;
      scope = outerScopes.pop() ?? newScope();
      addEnds(nodes);
    } else if (namesNode(token, tokens[index - 1], tokens[index + 1])) addEnds(new Set([token.text]));
  }
}

function namesNode(token: DotToken, before: DotToken | undefined, after: DotToken | undefined): boolean {
  const isKeyword = (other: DotToken | undefined): boolean => other?.kind === 'word' && KEYWORD.test(other.text);
  if (token.kind === 'mark' || isKeyword(token) || isKeyword(before)) return false;
  return !isMark(before, '=', ':', '+') && !isMark(after, '=');
}
