/** Helps to find a model's nodes by name, as a show's `parts`, `hide` and `animation` attributes do. */
import type { Problem } from '../../../schema/diagnostics/diagnostic.ts';
import { advised, excerpt } from '../../../schema/diagnostics/report.ts';
import { nearestWord } from '../../../schema/text/suggest.ts';

/** The advice for a wrong name lists the right ones if there are no more than this. */
const MAX_NAMES_LISTED = 12;

/** Tests a name against a pattern with the wildcards `*` and `?`, ignoring case. */
export function matchesGlob(name: string, pattern: string): boolean {
  const [text, wild] = [[...name.normalize().toLowerCase()], [...pattern.normalize().toLowerCase()]];
  let [at, next, star, resume] = [0, 0, -1, 0];
  while (at < text.length) {
    if (wild[next] === '*') [star, resume] = [next++, at];
    else if (wild[next] === '?' || wild[next] === text[at]) [at, next] = [at + 1, next + 1];
    else if (star >= 0) [next, at] = [star + 1, ++resume];
    else return false;
  }
  return wild.slice(next).every((character) => character === '*');
}

export function matchesAnyGlob(name: string, patterns: readonly string[]): boolean {
  return name !== '' && patterns.some((pattern) => matchesGlob(name, pattern));
}

/** Returns the warning for a pattern that matches none of a model's names, or null if it matches one. */
export function unknownName(kind: 'node' | 'animation', pattern: string, names: readonly string[]): Problem | null {
  if (names.some((name) => matchesAnyGlob(name, [pattern]))) return null;
  const known = [...new Set(names)].filter((name) => name !== '');
  const advice =
    known.length > 0 && known.length <= MAX_NAMES_LISTED
      ? `Its names are ${known.map((name) => `"${excerpt(name)}"`).join(', ')}.`
      : '`p3d info MODEL` lists its names.';
  return {
    code: 'model-no-such-name',
    severity: 'warning',
    message: `No ${kind} of this model is named "${pattern}"`,
    ...advised(advice, nearestWord(pattern, known)),
  };
}

/** Returns the clips that a model's `animation` attribute names or numbers. Without one, that is the first clip. */
export function chosenClips<Clip extends { readonly name: string }>(
  clips: readonly Clip[],
  wanted: readonly string[] | null,
): Clip[] {
  const patterns = wanted ?? ['0'];
  return clips.filter(({ name }, index) => patterns.includes(`${index}`) || matchesAnyGlob(name, patterns));
}

/** Lists the root and all nodes below it, breadth first. A shared node is listed once. */
export function nodesUnder<Node extends { readonly children: readonly Node[] }>(root: Node): Node[] {
  const nodes = new Set([root]);
  for (const node of nodes) for (const child of node.children) nodes.add(child);
  return [...nodes];
}
