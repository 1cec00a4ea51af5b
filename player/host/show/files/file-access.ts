/** Decides which files the page may read: those that the show names, and those that its models, playlists and SVGs name. */
import { type Problem, ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import type { FileUse } from '../../../../schema/objects/object-kind.ts';
import { fileNamesOf } from '../../../../schema/show/files.ts';
import type { Show } from '../../../../schema/show/show.ts';
import { isSvgName } from '../../../protocol/files.ts';
import { isAddress } from '../../util/location.ts';
import { accessRefused } from './access-refused.ts';
import { locateFrames } from './frames.ts';
import { type FileKind, type FileType, mediumOf } from './kinds.ts';
import { candidatesFor, type Located, locate, type SearchPath, searchPathBeside, type VolumePart } from './search.ts';

/** A file that has been found, and is of a kind that may be served. */
export interface AccessibleFile extends Located {
  readonly type: FileType;
}

const NAMED_BY_SHOW: readonly FileKind[] = ['media', 'playlist', 'model', 'font', 'path'];

/** The kinds of file that each kind may name in turn, as a model names its textures. */
const NAMED_BY_FILE: Partial<Record<FileKind, readonly FileKind[]>> = {
  model: ['media', 'model', 'part', 'font'],
  part: ['media'],
  playlist: ['media', 'playlist', 'part'],
};

/** Reports a missing font as a warning, because the text can still be drawn in the built-in font. */
class MissingFontError extends ProblemError {
  override readonly problem: Problem;

  constructor({ code, message, advice }: Problem) {
    super(code, message, advice);
    this.problem = { code, message, advice: `The built-in font is used instead. ${advice}`, severity: 'warning' };
  }
}

/**
 * Finds the files that one version of a show names, and refuses all others. The host, the checks and the exports use
 * it. Its methods reject with a `ProblemError`.
 */
export class FileAccess {
  readonly search: SearchPath;
  readonly #uses = new Map<string, Set<FileUse>>();

  constructor(show: Show, search: SearchPath) {
    this.search = search;
    for (const { file, use } of fileNamesOf(show)) {
      this.#uses.set(file.name, (this.#uses.get(file.name) ?? new Set<FileUse>()).add(use));
    }
  }

  isNamed(name: string): boolean {
    return this.#uses.has(name);
  }

  async find(name: string): Promise<AccessibleFile> {
    const uses = this.#uses.get(name);
    if (!uses) throw accessRefused(name, 'the show does not name it');
    try {
      const others: FileKind[] = uses.has('include') ? ['show', 'text'] : uses.has('show') ? ['show'] : [];
      return await findOfKind(name, this.search, [...others, ...NAMED_BY_SHOW]);
    } catch (error) {
      const onlyFont = uses.size === 1 && uses.has('font');
      throw onlyFont && error instanceof ProblemError ? new MissingFontError(error.problem) : error;
    }
  }

  /** Returns the frames of an image sequence, in order. */
  async frames(name: string): Promise<AccessibleFile[]> {
    if (!this.#uses.has(name)) throw accessRefused(name, 'the show does not name it');
    const frames = (await locateFrames(name, this.search)).filter(
      (frame): frame is AccessibleFile => frame.type?.kind === 'media',
    );
    if (frames.length === 0) throw accessRefused(name, 'it holds no pictures');
    return frames;
  }

  /** Returns the one file of a volume, or the files of its folder or pattern. No message quotes a name. */
  async volume(name: string): Promise<VolumePart[]> {
    if (!this.#uses.get(name)?.has('volume')) throw accessRefused('this volume', 'the show does not name it');
    return (await import('./volume-files.ts')).locateVolume(name, this.search);
  }

  /** Finds a file that one of a volume's own files names, such as the data of a header. */
  async volumePart(name: string, header: VolumePart): Promise<VolumePart> {
    return (await import('./volume-files.ts')).locateVolumePart(name, header, this.search);
  }

  /** Finds a file that a model, a playlist or an SVG names. The search starts in the folder of `file`. */
  async findBeside(name: string, file: AccessibleFile): Promise<AccessibleFile> {
    if (isSvgName(file.location)) return findBesideSvg(name, file, this.search);
    const kinds = NAMED_BY_FILE[file.type.kind];
    if (!kinds) throw accessRefused(name, 'only a model, a playlist or an SVG can name other files');
    return findOfKind(name, searchPathBeside(file, this.search), kinds);
  }
}

/** An SVG may name only pictures and fonts, and only on the machine or the server that it came from. */
async function findBesideSvg(name: string, svg: AccessibleFile, search: SearchPath): Promise<AccessibleFile> {
  const originOf = (location: string): string => (isAddress(location) ? new URL(location).origin : '');
  const isNear = (location: string): boolean => originOf(location) === originOf(svg.folder);
  const nearby = { ...search, folders: searchPathBeside(svg, search).folders.filter(isNear) };
  // On Windows, a path that starts with two slashes is on another machine.
  if (/^\s*[\\/]{2}/.test(name) || !candidatesFor(name, nearby).every(isNear))
    throw accessRefused(name, 'an SVG may not use the network');
  const { type, ...file } = await locate(name, nearby);
  if (type?.kind === 'font' || (type?.kind === 'media' && !mediumOf(type))) return { ...file, type };
  throw accessRefused(name, 'an SVG can name only pictures and fonts');
}

export async function findOfKind(
  name: string,
  search: SearchPath,
  kinds: readonly FileKind[],
): Promise<AccessibleFile> {
  const file = await locate(name, search);
  if (file.type && kinds.includes(file.type.kind)) return { ...file, type: file.type };
  const link = file.source === file.location ? '' : `, or it is a link to a file of another kind`;
  throw accessRefused(name, `its extension is not that of a picture, movie, sound, model, font or path${link}`);
}
