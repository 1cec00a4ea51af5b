/** Runs all the checks on a show, for `p3d check` and for the language server. */

import { fileURLToPath } from 'node:url';
import { isMarkdownFile } from '../../../schema/common/file-types.ts';
import type { SourcePosition } from '../../../schema/diagnostics/diagnostic.ts';
import { samePlace } from '../../../schema/show/commands.ts';
import type { Show } from '../../../schema/show/show.ts';
import { decodeText } from '../../../schema/text/decode.ts';
import { nameInMessages, type OpenOptions, type OpenShow, openShow, readSource } from '../show/open-show.ts';
import { formatProblem, UnreadableShowError } from '../util/problems.ts';
import { checkDepth } from './depth.ts';
import { checkFiles, FileFinder } from './files.ts';
import type { Finding, PositionedProblem } from './finding.ts';
import { checkJumps } from './jumps.ts';
import { checkPartNames } from './part-names.ts';
import { checkReachable } from './reachable.ts';
import { SourceIndex } from './source-index.ts';
import { shownItems } from './steps.ts';

export interface CheckResult {
  /** The name by which the findings refer to the show's own file. */
  readonly file: string;
  readonly sourceIndex: SourceIndex;
  /** The opened show, or null if it cannot be played at all. */
  readonly opened: OpenShow | null;
  /** The findings in the show's own file come first, sorted by position. The others follow. */
  readonly findings: readonly Finding[];
}

export async function runChecks(location: string, options: OpenOptions = {}): Promise<CheckResult> {
  const path = location.startsWith('file://') ? fileURLToPath(location) : location;
  let sourceIndex = new SourceIndex('');
  try {
    const source = options.source ?? (await readSource(path, options.flags));
    // The show that is made up for a scan holds the scan's name, so its text is never quoted.
    if (source.lone !== 'scan') sourceIndex = new SourceIndex(decodeText(source.bytes), isMarkdownFile(path));
    const opened = await openShow(path, { ...options, source });
    const { file } = opened.show;
    return { file, sourceIndex, opened, findings: inOrder(await findingsOf(opened, sourceIndex, options), file) };
  } catch (error) {
    if (!(error instanceof UnreadableShowError)) throw error;
    return { file: await nameInMessages(path), sourceIndex, opened: null, findings: error.diagnostics };
  }
}

async function findingsOf(
  opened: OpenShow,
  sourceIndex: SourceIndex,
  { offline = false }: OpenOptions,
): Promise<Finding[]> {
  const { show, settings, fileAccess } = opened;
  const finder = new FileFinder(show, fileAccess, offline);
  const jumps = checkJumps(show, sourceIndex);
  const hasText = show.items.some(({ kind }) => ['text', 'rich-text', 'graph', 'label'].includes(kind));
  // The pieces are typeset in other threads meanwhile.
  const pieces = hasText ? import('./text/pieces.ts').then(({ checkPieces }) => checkPieces(show)) : [];
  const positioned: PositionedProblem[] = [
    ...jumps,
    // A jump with a misspelt name leaves its target unreachable, and one mistake should give only one message.
    ...(jumps.some(({ severity }) => severity === 'error') ? [] : checkReachable(show, settings.loop)),
    ...checkDepth(show, settings, sourceIndex),
    ...(await checkPartNames(show, finder, sourceIndex)),
    ...(hasText
      ? await (await import('./text/check-text.ts')).checkText(
          show,
          settings.slide,
          new Set(shownItems(show)),
          (name) => finder.find(name),
        )
      : []),
  ];
  const files = await checkFiles(show, opened.resolvedLocation, finder);
  // A missing theme or Markdown file is found twice, and only the check of the files can suggest a name.
  const problems = opened.problems.filter((problem) => !files.some((finding) => isSameFault(problem, finding)));
  const findings: Finding[] = [
    ...problems.map((problem) => atItsValue(problem, sourceIndex)),
    ...positioned.map((problem) => ({ file: show.file, ...problem })),
    ...(await pieces),
    ...files,
  ];
  const includedAt = await includePositions(show, finder);
  return findings.map((finding) => {
    const namedAt = 'file' in finding && includedAt.get(finding.file);
    return namedAt ? { ...finding, namedAt } : finding;
  });
}

/** The reader knows only where a tag starts. This moves a diagnostic about a name to the name, for an editor to correct. */
function atItsValue(problem: Finding, sourceIndex: SourceIndex): Finding {
  if (!('file' in problem)) return problem;
  if (problem.code === 'unknown-template') return { ...problem, ...sourceIndex.valueAt(problem, 'inherit') };
  const name = problem.code === 'unknown-id' ? /id="(.*)"/.exec(problem.message)?.[1] : undefined;
  return name === undefined ? problem : { ...problem, ...sourceIndex.wordAt(problem, 'of', name) };
}

function isSameFault(a: Finding, b: Finding): boolean {
  return 'file' in a && 'file' in b && a.code === b.code && a.file === b.file && samePlace(a, b);
}

/** Returns, for each file that is part of the show, the place in the show's own file that leads to it. */
async function includePositions({ includes = [] }: Show, finder: FileFinder): Promise<Map<string, SourcePosition>> {
  const positions = new Map<string, SourcePosition>();
  for (const { name, at } of includes) {
    const file = await finder.find(name).catch(() => null);
    if (file && !positions.has(file.location)) positions.set(file.location, positions.get(at.file ?? '') ?? at);
  }
  return positions;
}

function inOrder(findings: readonly Finding[], file: string): Finding[] {
  const distinct = [...new Map(findings.map((finding) => [formatProblem(finding), finding])).values()];
  const own = distinct.flatMap((finding) => ('file' in finding && finding.file === file ? finding : []));
  own.sort((a, b) => a.line - b.line || a.column - b.column);
  return [...own, ...distinct.filter((finding) => !('file' in finding && finding.file === file))];
}
