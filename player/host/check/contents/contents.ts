/** Finds the problems inside a file, using the same readers as the page where it can. */
import { type Diagnostic, type Problem, ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { MAX_SHOW_BYTES } from '../../../../schema/diagnostics/limits.ts';
import type { FileUse } from '../../../../schema/objects/object-kind.ts';
import type { PictureSource } from '../../../formats/model/description.ts';
import { nodesUnder } from '../../../formats/model/names.ts';
import { identifyPicture } from '../../../formats/picture/identify.ts';
import type { StereoTag } from '../../../protocol/media/stereo-tag.ts';
import { MAX_TRACK_BYTES, readMaterialFile, readPathFile } from '../../../timeline/tracks/track-file.ts';
import type { AccessibleFile, FileAccess } from '../../show/files/file-access.ts';
import { isMovieOrSound, isPicture } from '../../show/files/kinds.ts';
import { readStart, readWhole } from '../../show/files/read.ts';
import { readShowLazily } from '../../show/files/read-includes.ts';
import { MovieConverter } from '../../show/media/movie-converter.ts';
import { isAddress } from '../../util/location.ts';
import { causeOf } from '../../util/problems.ts';
import { checkPicture } from './picture.ts';

export interface Contents {
  readonly problems: readonly (Problem | Diagnostic)[];
  /** The textures that a model loads from other files. */
  readonly pictures: readonly (Pick<PictureSource, 'file' | 'at'> & { readonly beside: AccessibleFile })[];
  /** The files other than textures that a model reads, and those that an SVG links. */
  readonly parts?: readonly AccessibleFile[];
  /** The names of a model's nodes. */
  readonly names?: readonly string[];
  /** What a movie's own tags say about its stereo. */
  readonly stereo?: StereoTag | null;
  /** This is true for an SVG that links other files. They may change while it does not, so it is never cached. */
  readonly hasLinks?: boolean;
}

/** A texture is a picture that a model names. A volume may have many files, and is checked by `checkVolume`. */
type Use = Exclude<FileUse, 'volume'> | 'texture';

const MAX_READ_BYTES = 2 ** 30;
const MAX_CACHED_FILES = 5000;
const PDF_HEAD_BYTES = 1024;

/** An editor checks the show after every edit. With this cache, a file is read again only if it has changed. */
const cache = new Map<string, Promise<Contents>>();

/**
 * Never rejects, since a failure is returned as a problem. A remote file is fetched only if it is a path or material
 * file.
 */
export function contentsOf(file: AccessibleFile, use: Use, fileAccess: FileAccess): Promise<Contents> {
  const key = `${use} ${file.location} ${file.version}`;
  const contents =
    cache.get(key) ?? read(file, use, fileAccess).catch((error) => withProblems(problemOfError(error, file, use)));
  if (cache.size >= MAX_CACHED_FILES) cache.clear();
  if (file.version !== null) cache.set(key, contents);
  void contents.then(({ hasLinks }) => hasLinks && cache.delete(key));
  return contents;
}

function withProblems(...problems: Contents['problems']): Contents {
  return { problems, pictures: [] };
}

function problemOfError(error: unknown, { location }: AccessibleFile, use: Use): Problem {
  const message = `Cannot read ${location}: ${causeOf(error)}`;
  if (use === 'font') {
    const advice = 'The built-in font is used instead. Name a TrueType, OpenType or WOFF file.';
    return { code: 'font-unreadable', severity: 'warning', message, advice };
  }
  if (error instanceof ProblemError) return error.problem;
  return {
    code: 'file-unreadable',
    severity: 'error',
    message,
    advice: 'Check that it is whole, and that you may read it.',
  };
}

async function read(file: AccessibleFile, use: Use, fileAccess: FileAccess): Promise<Contents> {
  const { location, source } = file;
  const bytes = async (maxBytes = MAX_READ_BYTES): Promise<Uint8Array> => (await readWhole(source, maxBytes)).bytes;
  const head = isAddress(source) ? null : await readStart(source, PDF_HEAD_BYTES);
  if (use === 'path' || use === 'material') {
    return withProblems(
      ...(use === 'path' ? readPathFile : readMaterialFile)(await bytes(MAX_TRACK_BYTES), location).diagnostics,
    );
  }
  // The reader has already been through a file that is part of the show.
  if (!head || use === 'include') return withProblems();
  if (head.length === 0) throw new ProblemError('file-empty', `${location} is empty`, 'Copy it again from its source.');
  switch (use) {
    case 'model':
      return modelContents(file, fileAccess);
    case 'transfer-function': {
      const { readTransferFunction } = await import('../../../formats/volume/transfer/read-transfer-function.ts');
      return withProblems(...readTransferFunction(await bytes(), location).diagnostics);
    }
    case 'volume-settings':
      (await import('../../../formats/volume/osg/read-settings.ts')).readVolumeSettings(await bytes(), location);
      return withProblems();
    case 'table': {
      const { readCopies } = await import('../../../formats/copies/read-copies.ts');
      return withProblems(...readCopies(await bytes(), location).diagnostics);
    }
    case 'environment': {
      const { readPanoramaHeader } = await import('../../../formats/panorama-header.ts');
      readPanoramaHeader(new Uint8Array(await bytes()).buffer, location);
      return withProblems();
    }
    case 'font':
      (await import('./font-metrics.ts')).openFont(await bytes());
      return withProblems();
    case 'show': {
      const { diagnostics } = await readShowLazily(await bytes(MAX_SHOW_BYTES), { file: location });
      return withProblems(...diagnostics.filter(({ severity }) => severity === 'error'));
    }
    case 'pdf':
      if (head.includes('%PDF-')) return withProblems();
      throw new ProblemError('not-a-pdf', `${location} is not a PDF`, 'Export it again as one.');
    case 'picture':
    case 'texture':
    case 'sequence': {
      if (isPicture(location)) return pictureContents(await bytes(), file, use, fileAccess);
      if (!isMovieOrSound(file.type)) return withProblems();
      const movies = new MovieConverter();
      return { ...withProblems(...(await movies.check(file))), stereo: (await movies.factsOf(file)).video?.stereo };
    }
  }
}

async function pictureContents(
  bytes: Uint8Array,
  file: AccessibleFile,
  use: Use,
  fileAccess: FileAccess,
): Promise<Contents> {
  if (identifyPicture(bytes, file.location) !== 'svg') {
    return withProblems(...(await checkPicture(bytes, file.location, use === 'texture')));
  }
  const { notes, hasLinks, parts } = await (await import('./svg.ts')).checkSvg(bytes, file, fileAccess);
  return { ...withProblems(...notes), hasLinks, parts };
}

async function modelContents(file: AccessibleFile, fileAccess: FileAccess): Promise<Contents> {
  const { readModelFile } = await import('./read-model.ts');
  const { notes, pictures, files, root } = await readModelFile(file, fileAccess);
  return {
    problems: notes.map(({ problem, at }) => ({ ...problem, file: file.location, ...at })),
    pictures: pictures.flatMap(({ content, beside, ...picture }) =>
      content ? [] : { ...picture, beside: files.get(beside.url) ?? file },
    ),
    parts: [...files.values()],
    names: nodesUnder(root).map(({ name }) => name),
  };
}
