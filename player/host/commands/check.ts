import { type Diagnostic, type Problem, problemOf } from '../../../schema/diagnostic.ts';
import { type FileUse, fileNamesOf } from '../../../schema/files.ts';
import { readMaterialFile, readPathFile } from '../../timeline/track-file.ts';
import type { Reach } from '../files/reach.ts';
import { readWhole } from '../files/read.ts';
import { locateSequence } from '../files/search.ts';
import { counted, formatProblem, printable, UnreadableShowError } from '../messages.ts';
import { type OpenOptions, type OpenShow, openShow } from '../open-show.ts';
import type { ShowFlags } from '../settings.ts';

const MAX_TRACK_BYTES = 2 ** 26;

export async function check(location: string, flags: ShowFlags): Promise<number> {
  const problems = await checkShow(location, { flags });
  const count = (severity: string): number => problems.filter((problem) => problem.severity === severity).length;
  for (const problem of problems) console.log(formatProblem(problem));
  console.log(`${printable(location)}: ${counted(count('error'), 'error')}, ${counted(count('warning'), 'warning')}`);
  return count('error') > 0 ? 1 : 0;
}

/** What is wrong with a show and the files that it names: the show's own lines in order, then other files'. */
export async function checkShow(
  location: string,
  options: OpenOptions = {},
): Promise<readonly (Problem | Diagnostic)[]> {
  let opened: OpenShow;
  try {
    opened = await openShow(location, options);
  } catch (error) {
    if (error instanceof UnreadableShowError) return error.diagnostics;
    throw error;
  }
  const { show, reach } = opened;
  const problems = [...opened.problems];
  const checked = new Map<string, readonly (Problem | Diagnostic)[]>();
  for (const { file, use } of fileNamesOf(show)) {
    const key = `${use} ${file.name}`;
    // A font is named once and used by every text, so once is enough to say.
    if (use === 'font' && checked.has(key)) continue;
    const found = checked.get(key) ?? (await checkFile(file.name, use, reach));
    checked.set(
      key,
      found.filter((problem) => !('file' in problem)),
    );
    for (const problem of found) problems.push({ file: show.file, ...file.at, ...problem });
  }
  const lineOf = (problem: Problem | Diagnostic): number =>
    'file' in problem && problem.file === show.file ? problem.line : Number.MAX_SAFE_INTEGER;
  const distinct = new Map(problems.map((problem) => [formatProblem(problem), problem]));
  return [...distinct.values()].sort((a, b) => lineOf(a) - lineOf(b));
}

async function checkFile(name: string, use: FileUse, reach: Reach): Promise<readonly (Problem | Diagnostic)[]> {
  try {
    if (use === 'sequence') return await locateSequence(name, reach.search).then(() => []);
    const { source, place } = await reach.find(name);
    if (use !== 'path' && use !== 'material') return [];
    const { bytes } = await readWhole(source, MAX_TRACK_BYTES);
    return (use === 'path' ? readPathFile : readMaterialFile)(bytes, place).diagnostics;
  } catch (error) {
    return [problemOf(error, { code: 'file-unreadable', message: `Cannot read "${name}"`, advice: 'Check the file.' })];
  }
}
