/** Runs all the checks on a show, for `p3d check` and for the language server. */
import { fileURLToPath } from 'node:url';
import { decodeText } from '../../../schema/text/decode.ts';
import { type OpenOptions, type OpenShow, openShow, readSource } from '../show/open-show.ts';
import { formatProblem, UnreadableShowError } from '../util/problems.ts';
import { checkDepth } from './depth.ts';
import { checkFiles, FileFinder } from './files.ts';
import type { Finding, Placed } from './finding.ts';
import { checkJumps } from './jumps.ts';
import { checkReachable } from './reachable.ts';
import { TypedShow } from './typed-show.ts';

export interface Examination {
  /** The name by which the findings refer to the show's own file. */
  readonly file: string;
  readonly typed: TypedShow;
  /** The opened show, or null if it cannot be played at all. */
  readonly opened: OpenShow | null;
  /** The findings in the show's own file come first, sorted by position. The others follow. */
  readonly findings: readonly Finding[];
}

export async function examine(location: string, options: OpenOptions = {}): Promise<Examination> {
  const file = location.startsWith('file://') ? fileURLToPath(location) : location;
  let typed = new TypedShow('');
  try {
    const source = options.source ?? (await readSource(file));
    typed = new TypedShow(decodeText(source.bytes));
    const opened = await openShow(file, { ...options, source });
    return { file, typed, opened, findings: inOrder(await findingsOf(opened, typed, options), file) };
  } catch (error) {
    if (error instanceof UnreadableShowError) return { file, typed, opened: null, findings: error.diagnostics };
    throw error;
  }
}

async function findingsOf(opened: OpenShow, typed: TypedShow, { offline = false }: OpenOptions): Promise<Finding[]> {
  const { show, settings, fileAccess } = opened;
  const finder = new FileFinder(show, fileAccess, offline);
  const jumps = checkJumps(show, typed);
  const hasText = show.items.some(({ kind }) => kind === 'text');
  const placed: Placed[] = [
    ...jumps,
    // A jump with a misspelt name leaves its target unreachable, and one mistake should give only one message.
    ...(jumps.some(({ severity }) => severity === 'error') ? [] : checkReachable(show, settings.loop)),
    ...checkDepth(show, settings, typed),
    ...(hasText ? await (await import('./text-fit.ts')).checkTextFit(show, settings.slide, finder) : []),
  ];
  return [
    ...opened.problems.map((problem) =>
      problem.code === 'unknown-template' && 'file' in problem
        ? { ...problem, ...typed.valueAt(problem, 'inherit') }
        : problem,
    ),
    ...placed.map((problem) => ({ ...problem, file: show.file })),
    ...(await checkFiles(show, finder)),
  ];
}

function inOrder(findings: readonly Finding[], file: string): Finding[] {
  const distinct = [...new Map(findings.map((finding) => [formatProblem(finding), finding])).values()];
  const own = distinct.flatMap((finding) => ('file' in finding && finding.file === file ? finding : []));
  own.sort((a, b) => a.line - b.line || a.column - b.column);
  return [...own, ...distinct.filter((finding) => !('file' in finding && finding.file === file))];
}
