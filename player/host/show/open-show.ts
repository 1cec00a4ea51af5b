import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Diagnostic, type Problem, ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { MAX_SHOW_BYTES } from '../../../schema/diagnostics/limits.ts';
import type { Show } from '../../../schema/show/show.ts';
import { isAddress } from '../util/location.ts';
import { UnreadableShowError } from '../util/problems.ts';
import type { Variables } from '../util/variables.ts';
import { type AccessibleFile, FileAccess, findOfKind } from './files/file-access.ts';
import type { FileKind } from './files/kinds.ts';
import { readWhole, type WholeFile } from './files/read.ts';
import { readIncludes, readShowLazily } from './files/read-includes.ts';
import { type SearchPath, searchPathOf } from './files/search.ts';
import { isLoneScan, type MadeUpShow, SCAN_NAME, showOfSingleFile } from './files/single-file.ts';
import { measureShow } from './media/measure-show.ts';
import { type ResolvedSettings, resolveSettings, type ShowFlags } from './settings/settings.ts';

export interface Source extends WholeFile {
  /** This is set if the show was made up for a model, picture, movie or scan that is opened by itself. */
  readonly lone?: MadeUpShow['lone'];
}

export interface OpenOptions {
  readonly flags?: ShowFlags;
  /** The default is `process.env`. */
  readonly environment?: Variables;
  /** This is used in place of the show's file. It may be an editor's unsaved text, for example. */
  readonly source?: Source;
  /** If this is true, folders on the network are left out of the search for files. */
  readonly offline?: boolean;
}

/** This is one reading of a show, with all that the host works out from it. */
export interface OpenShow {
  readonly show: Show;
  /** This is the show's absolute path or address, after redirects and links among its folders have been followed. */
  readonly resolvedLocation: string;
  /** This is true for a scan that was opened by itself. No message may then quote its location. */
  readonly isLoneScan: boolean;
  readonly settings: ResolvedSettings['settings'];
  readonly fileAccess: FileAccess;
  readonly cursorPicture: AccessibleFile | null;
  readonly eyePath: AccessibleFile | null;
  /** The reader's diagnostics come first, and then the problems with the settings. */
  readonly problems: readonly (Problem | Diagnostic)[];
}

/** Returns what messages call the show at a location, which is the location itself for anything but a lone scan. */
export async function nameInMessages(location: string): Promise<string> {
  return (await isLoneScan(location.startsWith('file://') ? fileURLToPath(location) : location)) ? SCAN_NAME : location;
}

/** Reads a show's bytes, or makes a show up for a single file. It rejects with an `UnreadableShowError`. */
export async function readSource(file: string, { series }: ShowFlags = {}): Promise<Source> {
  try {
    return (
      (await showOfSingleFile(file, series)) ??
      (await readWhole(isAddress(file) ? file : resolve(file), MAX_SHOW_BYTES))
    );
  } catch (error) {
    const at = { file: await nameInMessages(file), line: 1, column: 1 };
    throw new UnreadableShowError([{ ...(error as ProblemError).problem, ...at }]);
  }
}

/** Reads the show at a path or an address. Rejects with an `UnreadableShowError` when there is nothing to play. */
export async function openShow(
  location: string,
  { flags = {}, environment = process.env, source, offline = false }: OpenOptions = {},
): Promise<OpenShow> {
  const path = location.startsWith('file://') ? fileURLToPath(location) : location;
  const { bytes, location: resolvedLocation, lone } = source ?? (await readSource(path, flags));
  const file = lone === 'scan' ? SCAN_NAME : path;
  const first = await readShowLazily(bytes, { file });
  if (!first.show) throw new UnreadableShowError(first.diagnostics);

  const { settings, variables, cursorName, ...resolved } = resolveSettings(first.show, flags, environment);
  const paths = first.show.paths.map(({ name }) => name);
  const { folders } = searchPathOf(resolvedLocation, paths, variables, environment.OSG_FILE_PATH);
  const search = { variables, folders: folders.filter((folder) => !(offline && isAddress(folder))), offline };
  const { result, includes, ...unread } = await readIncludes(first, search, (files) =>
    readShowLazily(bytes, { file, includes: files }),
  );
  if (!result.show) throw new UnreadableShowError(result.diagnostics);
  const { show, diagnostics } = await measureShow(
    { ...result, show: result.show },
    search,
    environment,
    (pdfPageCounts) => readShowLazily(bytes, { file, pdfPageCounts, includes }),
  );
  const problems = [...diagnostics, ...unread.problems, ...resolved.problems];
  // A file that the user names may be local even when the show is remote, so it has its own search path.
  const userSearchPath = { variables: environment, folders: [process.cwd(), ...search.folders] };
  const userNamedCursor = cursorName === (flags.cursor ?? environment.P3D_CURSOR?.trim());

  async function optionalFile(name: string | null, where: SearchPath, kind: FileKind): Promise<AccessibleFile | null> {
    try {
      return name && !(offline && isAddress(name.trim().replaceAll('\\', '/')))
        ? await findOfKind(name, where, [kind])
        : null;
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      problems.push({ ...error.problem, severity: 'warning', advice: 'The show plays without it. Check the name.' });
      return null;
    }
  }

  return {
    show,
    resolvedLocation,
    isLoneScan: lone === 'scan',
    settings: lone === 'object' ? { ...settings, fit: flags.fit ?? 'extend', framesObject: true } : settings,
    fileAccess: new FileAccess(show, search),
    cursorPicture: await optionalFile(cursorName, userNamedCursor ? userSearchPath : search, 'media'),
    eyePath: await optionalFile(flags.eyePath ?? null, userSearchPath, 'path'),
    problems,
  };
}
