import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { fileNamesOf } from '../../../schema/show/files.ts';
import type { AccessibleFile } from '../show/files/file-access.ts';
import { isVolumePart } from '../show/files/search.ts';
import { describeFiles, outsideSources } from '../show/outside.ts';
import { counted, printable } from '../util/problems.ts';
import { askYesOrNo, isAtTerminal } from '../util/terminal.ts';
import type { HeadlessPlayer } from './headless-player.ts';

interface UsedFiles {
  readonly files: readonly AccessibleFile[];
  /** This maps the source of each file of a volume to the line that names the volume, or to null for a header's data. */
  readonly volumeLines: ReadonlyMap<string, number | null>;
}

/** Returns the files that the show names itself, and those that the page has found through them so far. */
async function filesOf({ host, session, found }: HeadlessPlayer, isSite: boolean): Promise<UsedFiles> {
  const fileAccess = host.currentShow?.fileAccess;
  const files = [...found];
  const volumeLines = new Map<string, number | null>(found.filter(isVolumePart).map(({ source }) => [source, null]));
  for (const { file, use } of fileNamesOf(session.show)) {
    if (!fileAccess || (use === 'show' && !isSite)) continue;
    const method = use === 'sequence' ? 'frames' : use === 'volume' ? 'volume' : 'find';
    for (const each of [await fileAccess[method](file.name).catch(() => [])].flat()) {
      files.push(each);
      if (use === 'volume') volumeLines.set(each.source, file.at.line);
    }
  }
  const cursor = isSite && session.settings.cursorPicture && host.fileAt(session.settings.cursorPicture.url);
  return { files: cursor ? [...files, cursor] : files, volumeLines };
}

/** A volume's files are only counted, because their names may be a patient's. */
function describe(sources: readonly string[], { volumeLines }: UsedFiles): string[] {
  const counts = new Map<number | null, number>();
  for (const line of sources.map((source) => volumeLines.get(source)))
    if (line !== undefined) counts.set(line, (counts.get(line) ?? 0) + 1);
  return [
    ...describeFiles(sources.filter((source) => !volumeLines.has(source))),
    ...[...counts].map(
      ([line, count]) =>
        `${counted(count, 'file')} ${line === null ? "that a volume's header names" : `of the volume on line ${line}`}`,
    ),
  ];
}

/**
 * Lists what one export takes from outside the show's folder and, at a terminal, asks whether to go on. A show from a
 * stranger could otherwise have the user's own files published.
 */
export class OutsideFiles {
  readonly #asks: boolean;
  readonly #listed = new Set<string>();
  /** The shows that a site's buttons open are measured by the folder of the first show too. */
  #showLocation: string | undefined;

  constructor({ allowOutside = false }: { allowOutside?: boolean }) {
    this.#asks = !allowOutside && isAtTerminal();
  }

  /**
   * Runs `load`, which must load the show and publish nothing. The files that the show names are listed before it, and
   * those that its models and SVGs turn out to name are listed after it. Rejects if the user refuses either list.
   */
  async around<Result>(headless: HeadlessPlayer, load: () => Promise<Result>, isSite = false): Promise<Result> {
    await this.#confirmNewFiles(headless, isSite);
    const result = await load();
    // The show's own names are looked up again too, because a server that failed before may have answered since.
    await this.#confirmNewFiles(headless, isSite);
    return result;
  }

  async #confirmNewFiles(headless: HeadlessPlayer, isSite: boolean): Promise<void> {
    this.#showLocation ??= headless.host.currentShow?.resolvedLocation ?? '';
    const used = await filesOf(headless, isSite);
    const sources = await outsideSources(used.files, this.#showLocation);
    const outside = sources.filter((source) => !this.#listed.has(source));
    if (outside.length === 0) return;
    const heading = `p3d: The export ${this.#listed.size > 0 ? 'also takes' : 'takes'} these from outside the show's folder:`;
    console.error([heading, ...describe(outside, used).map((line) => `  ${printable(line)}`)].join('\n'));
    for (const source of outside) this.#listed.add(source);
    if (this.#asks && !(await askYesOrNo('Put them in the export?'))) {
      throw new ProblemError(
        'export-declined',
        'Nothing was exported',
        'Take those files out of the show, or answer y. With --allow-outside, you are not asked.',
      );
    }
  }
}
