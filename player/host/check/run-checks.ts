/** Runs all the checks on a show, for `p3d check` and for the language server. */
import { fileURLToPath } from 'node:url';
import { decodeText } from '../../../schema/text/decode.ts';
import { type OpenOptions, type OpenShow, openShow, readSource } from '../show/open-show.ts';
import { formatProblem, UnreadableShowError } from '../util/problems.ts';
import { checkDepth } from './depth.ts';
import { checkFiles, FileFinder } from './files.ts';
import type { Finding, PositionedProblem } from './finding.ts';
import { checkJumps } from './jumps.ts';
import { checkReachable } from './reachable.ts';
import { SourceIndex } from './source-index.ts';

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
  const file = location.startsWith('file://') ? fileURLToPath(location) : location;
  let sourceIndex = new SourceIndex('');
  try {
    const source = options.source ?? (await readSource(file));
    sourceIndex = new SourceIndex(decodeText(source.bytes));
    const opened = await openShow(file, { ...options, source });
    return { file, sourceIndex, opened, findings: inOrder(await findingsOf(opened, sourceIndex, options), file) };
  } catch (error) {
    if (error instanceof UnreadableShowError) return { file, sourceIndex, opened: null, findings: error.diagnostics };
    throw error;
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
  const hasText = show.items.some(({ kind }) => kind === 'text');
  const positioned: PositionedProblem[] = [
    ...jumps,
    // A jump with a misspelt name leaves its target unreachable, and one mistake should give only one message.
    ...(jumps.some(({ severity }) => severity === 'error') ? [] : checkReachable(show, settings.loop)),
    ...checkDepth(show, settings, sourceIndex),
    ...(hasText ? await (await import('./text-fit.ts')).checkTextFit(show, settings.slide, finder) : []),
  ];
  return [
    ...opened.problems.map((problem) =>
      problem.code === 'unknown-template' && 'file' in problem
        ? { ...problem, ...sourceIndex.valueAt(problem, 'inherit') }
        : problem,
    ),
    ...positioned.map((problem) => ({ ...problem, file: show.file })),
    ...(await checkFiles(show, opened.resolvedLocation, finder)),
  ];
}

function inOrder(findings: readonly Finding[], file: string): Finding[] {
  const distinct = [...new Map(findings.map((finding) => [formatProblem(finding), finding])).values()];
  const own = distinct.flatMap((finding) => ('file' in finding && finding.file === file ? finding : []));
  own.sort((a, b) => a.line - b.line || a.column - b.column);
  return [...own, ...distinct.filter((finding) => !('file' in finding && finding.file === file))];
}
