/** Checks that each file that a show names exists, has exactly that name, and can be read. */
import { type Problem, problemOf } from '../../../schema/diagnostics/diagnostic.ts';
import { MAX_DIAGNOSTICS_PER_CODE } from '../../../schema/diagnostics/limits.ts';
import { advised } from '../../../schema/diagnostics/report.ts';
import type { FileUse } from '../../../schema/objects/object-kind.ts';
import { fileNamesOf } from '../../../schema/show/files.ts';
import { stockFontOf } from '../../../schema/show/fonts.ts';
import type { Show, Volume } from '../../../schema/show/show.ts';
import { unsupportedStereo } from '../../protocol/media/stereo-tag.ts';
import type { AccessibleFile, FileAccess } from '../show/files/file-access.ts';
import { isMovieOrSound } from '../show/files/kinds.ts';
import type { VolumePart } from '../show/files/search.ts';
import { stereoNote } from '../show/media/movie-notes.ts';
import { isAddress } from '../util/location.ts';
import { type Contents, contentsOf } from './contents/contents.ts';
import { nameInTrueCase, suggestFileName } from './file-names.ts';
import type { Finding } from './finding.ts';
import { outsideNotes, outsideVolumeNotes } from './outside.ts';

/**
 * Finds a show's files for the checks. Its methods reject as those of `FileAccess` do, except that in offline mode they
 * return null for a file that may be on the network.
 */
export class FileFinder {
  readonly fileAccess: FileAccess;
  readonly #offline: boolean;
  readonly #hasRemotePath: boolean;

  constructor(show: Show, fileAccess: FileAccess, offline: boolean) {
    this.fileAccess = fileAccess;
    this.#offline = offline;
    this.#hasRemotePath = show.paths.some(({ name }) => isAddress(name));
  }

  async #attempt<Found>(name: string, find: () => Promise<Found>): Promise<Found | null> {
    if (this.#offline && isAddress(name.trim().replaceAll('\\', '/'))) return null;
    return this.#offline && this.#hasRemotePath ? find().catch(() => null) : find();
  }

  find(name: string): Promise<AccessibleFile | null> {
    return this.#attempt(name, () => this.fileAccess.find(name));
  }

  frames(name: string): Promise<AccessibleFile[] | null> {
    return this.#attempt(name, () => this.fileAccess.frames(name));
  }

  volume(name: string): Promise<VolumePart[] | null> {
    return this.#attempt(name, () => this.fileAccess.volume(name));
  }

  beside(name: string, file: AccessibleFile): Promise<AccessibleFile | null> {
    return this.#attempt(name, () => this.fileAccess.findBeside(name, file));
  }
}

function problemOfError(error: unknown, name: string): Problem {
  return problemOf(error, { code: 'file-unreadable', message: `Cannot read "${name}"`, advice: 'Check the file.' });
}

async function caseProblems(name: string, file: AccessibleFile): Promise<Problem[]> {
  const suggestion = await nameInTrueCase(name, file);
  if (suggestion === undefined) return [];
  const message = `"${name}" is found only in another letter case; a web server or Present3D may not find it`;
  return [{ code: 'file-name-case', severity: 'warning', message, ...advised('', suggestion) }];
}

/** The findings about a file, with every file that it leads to, itself included. */
interface Inspection {
  readonly findings: Finding[];
  readonly files: AccessibleFile[];
}

/** A model is still shown when a texture is missing or damaged, so these problems are only warnings. */
async function inspectTextures(model: AccessibleFile, { pictures }: Contents, finder: FileFinder): Promise<Inspection> {
  const { findings, files }: Inspection = { findings: [], files: [] };
  for (const { file: name, at, beside } of pictures) {
    const problems = await finder
      .beside(name, beside)
      .then(async (file) => {
        if (!file) return [];
        const { problems, parts = [] } = await contentsOf(file, 'texture', finder.fileAccess);
        files.push(file, ...parts);
        return problems;
      })
      .catch((error) => [problemOfError(error, name)]);
    const advice = 'The model shows without this texture. Put a sound copy of it beside the model.';
    for (const problem of problems) {
      const isMissing = problem.severity === 'error';
      findings.push({ ...problem, ...(isMissing && { severity: 'warning', advice }), file: model.location, ...at });
    }
  }
  return { findings, files };
}

type PlainUse = Exclude<FileUse, 'volume'>;

async function inspect(name: string, use: PlainUse, finder: FileFinder): Promise<Inspection> {
  const named = use === 'sequence' ? await finder.frames(name) : await finder.find(name);
  const { findings, files }: Inspection = { findings: [], files: [] };
  for (const file of [named ?? []].flat()) {
    const contents = await contentsOf(file, use, finder.fileAccess);
    const textures = await inspectTextures(file, contents, finder);
    if (use !== 'sequence') findings.push(...(await caseProblems(name, file)));
    findings.push(...contents.problems, ...textures.findings);
    files.push(file, ...(contents.parts ?? []), ...textures.files);
  }
  return { findings, files };
}

/** `showLocation` is the show's path or address, with its links resolved. */
export async function checkFiles(show: Show, showLocation: string, finder: FileFinder): Promise<Finding[]> {
  const findings: Finding[] = [];
  const checked = new Map<string, readonly Finding[]>();
  let suggestionsLeft = MAX_DIAGNOSTICS_PER_CODE;

  async function checkFile(name: string, use: PlainUse): Promise<Finding[]> {
    const { findings, files } = await inspect(name, use, finder);
    return [...findings, ...(await outsideNotes(name, files, showLocation))];
  }

  async function findingsOfError(error: unknown, name: string, use: FileUse): Promise<Finding[]> {
    const problem = problemOfError(error, name);
    if (problem.code !== 'file-not-found') return [problem];
    if (use === 'font' && stockFontOf(name)) return [];
    const suggestion =
      suggestionsLeft-- > 0 ? await suggestFileName(name, finder.fileAccess.search, use === 'sequence') : undefined;
    return [{ ...problem, ...advised(problem.advice, suggestion) }];
  }

  for (const { file, use } of fileNamesOf(show)) {
    if (use === 'volume') continue;
    const key = `${use} ${file.name}`;
    // A font is named once but used by every text, so its problems are reported only once.
    if (use === 'font' && checked.has(key)) continue;
    const found =
      checked.get(key) ?? (await checkFile(file.name, use).catch((error) => findingsOfError(error, file.name, use)));
    checked.set(
      key,
      found.filter((problem) => !('file' in problem)),
    );
    for (const problem of found) {
      findings.push('file' in problem ? { ...problem, namedAt: file.at } : { ...problem, file: show.file, ...file.at });
    }
  }
  for (const item of show.items) {
    if (item.kind !== 'volume') continue;
    const problems = await volumeProblems(item, showLocation, finder);
    findings.push(...problems.map((problem) => ({ ...problem, file: show.file, ...item.source.at })));
  }
  return [...findings, ...(await checkStereoTags(show, finder))];
}

/** None of the problems quotes a name, so none suggests another either. */
async function volumeProblems(
  { source, options }: Volume,
  showLocation: string,
  finder: FileFinder,
): Promise<Problem[]> {
  const { checkVolume, problemOfVolume } = await import('./contents/volume.ts');
  try {
    const files = await finder.volume(source.name);
    if (!files) return [];
    const { problems, parts } = await checkVolume(files, options, finder.fileAccess);
    return [...problems, ...(await outsideVolumeNotes([...files, ...parts], showLocation))];
  } catch (error) {
    return [problemOfVolume(error)];
  }
}

/** Reports the stereo tag of each movie for which the show itself does not say what each eye sees. */
async function checkStereoTags(show: Show, finder: FileFinder): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const item of show.items) {
    if (item.kind !== 'picture' || item.right || item.packing || item.left.kind !== 'image') continue;
    const file = await finder.find(item.left.file.name).catch(() => null);
    if (!file || !isMovieOrSound(file.type)) continue;
    const { stereo } = await contentsOf(file, 'picture', finder.fileAccess);
    if (!stereo) continue;
    const problem =
      'unsupported' in stereo ? unsupportedStereo(file.location, stereo) : stereoNote(file.location, stereo);
    findings.push({ ...problem, file: show.file, ...item.left.file.at });
  }
  return findings;
}
