import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { fileNamesOf } from '../../../schema/show/files.ts';
import type { AccessibleFile } from '../show/files/file-access.ts';
import { describeFiles, outsideSources } from '../show/outside.ts';
import { printable } from '../util/problems.ts';
import { askYesOrNo, isAtTerminal } from '../util/terminal.ts';
import type { HeadlessPlayer } from './headless-player.ts';

/** Returns the files that the show names itself, and those that the page has found through them so far. */
async function filesOf({ host, session, found }: HeadlessPlayer, isSite: boolean): Promise<AccessibleFile[]> {
  const fileAccess = host.currentShow?.fileAccess;
  const files = [...found];
  for (const { file, use } of fileNamesOf(session.show)) {
    if (!fileAccess || (use === 'show' && !isSite)) continue;
    const finding = use === 'sequence' ? fileAccess.frames(file.name) : fileAccess.find(file.name);
    for (const each of [await finding.catch(() => [])].flat()) files.push(each);
  }
  const cursor = isSite && session.settings.cursorPicture && host.fileAt(session.settings.cursorPicture.url);
  return cursor ? [...files, cursor] : files;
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
    const sources = await outsideSources(await filesOf(headless, isSite), this.#showLocation);
    const outside = sources.filter((source) => !this.#listed.has(source));
    if (outside.length === 0) return;
    const heading = `p3d: The export ${this.#listed.size > 0 ? 'also takes' : 'takes'} these from outside the show's folder:`;
    console.error([heading, ...describeFiles(outside).map((line) => `  ${printable(line)}`)].join('\n'));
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
