/** Tells from a file's extension what kind of file it is, and which content type it is served with. */

import { extname } from 'node:path';
import { EXTENSIONS, type FileKind, LEGACY_MEDIA, OCTET_STREAM } from '../../../../schema/common/file-types.ts';
import type { FoundFile } from '../../../protocol/files.ts';
import { fileNameOf } from '../../util/location.ts';

export type { FileKind };

export interface FileType {
  readonly kind: FileKind;
  /** This is never a type that a browser would run as a script or lay out as a page. */
  readonly contentType: string;
  /** This is a usual extension for the type, with its dot. An address may have another one, or none. */
  readonly extension: string;
}

const TYPES = new Map<string, FileType>(
  Object.entries(EXTENSIONS).flatMap(([kind, types]) =>
    Object.entries(types).flatMap(([extensions, contentType]) =>
      extensions.split(' ').map((name) => {
        const extension = `.${name}`;
        return [extension, { kind: kind as FileKind, contentType, extension }] as const;
      }),
    ),
  ),
);

export function extensionsOf(kind: FileKind): string[] {
  return Object.keys(EXTENSIONS[kind]).flatMap((extensions) => extensions.split(' '));
}

/**
 * Looks up a file's type by its extension. The name of a model, a volume or its data may end in `.gz` after that.
 * Returns null for a file that is never served.
 */
export function fileTypeOf(location: string): FileType | null {
  const extension = extensionOf(location);
  if (extension !== '.gz') return TYPES.get(extension) ?? null;
  const unpacked = location.replace(/\.gz(?=$|[?#])/i, '');
  const type = TYPES.get(extensionOf(unpacked));
  // These formats go to other programs' readers, which do not unpack them.
  if (needsOsgconv(unpacked) || /^\.(gltf|glb)$/.test(extensionOf(unpacked))) return null;
  const mayBePacked = type?.kind === 'model' || type?.kind === 'volume' || /^\.(hdr|raw)$/.test(type?.extension ?? '');
  return mayBePacked ? (type ?? null) : null;
}

/** Servers send these content types for files that the host serves under another one. */
const OTHER_CONTENT_TYPES: readonly (readonly [RegExp, string])[] = [
  [/mpegurl$/, '.m3u8'],
  [/^application\/(x-)?pdf$/, '.pdf'],
  [/^application\/dicom$/, '.dcm'],
  [/^image\/tiff$/, '.tif'],
  [/^image\/(jpg|pjpeg)$/, '.jpg'],
  [/^video\/(x-msvideo|avi)$/, '.avi'],
  [/^video\/mpeg$/, '.mpg'],
  [/^audio\/(x-wav|wave)$/, '.wav'],
];

/** Looks up a file's type by the `Content-Type` from its server, for a URL that has no known extension. */
export function fileTypeOfContent(contentType: string): FileType | null {
  const essence = contentType.split(';')[0]?.trim().toLowerCase() ?? '';
  const served = [...TYPES.values()].find((type) => type.contentType === essence && essence !== OCTET_STREAM);
  return served ?? firstMatch(OTHER_CONTENT_TYPES, essence);
}

export const SIGNATURE_BYTES = 16;
const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^%PDF-/, '.pdf'],
  [/^\x89PNG/, '.png'],
  [/^\xff\xd8\xff/, '.jpg'],
  [/^GIF8/, '.gif'],
  [/^RIFF.{4}WEBP/s, '.webp'],
  [/^.{4}ftyp(isom|iso\d|mp4|M4V|qt)/s, '.mp4'],
  [/^#EXTM3U/, '.m3u8'],
];

/** Tells the commonest types from a file's first bytes, which are given as Latin-1 text. */
export function fileTypeOfSignature(start: string): FileType | null {
  return firstMatch(SIGNATURES, start);
}

function firstMatch(table: typeof SIGNATURES, text: string): FileType | null {
  return TYPES.get(table.find(([pattern]) => pattern.test(text))?.[1] ?? '') ?? null;
}

export function isMovieOrSound({ contentType, extension }: FileType): boolean {
  return /^(video|audio)\//.test(contentType) || LEGACY_MEDIA.split(' ').includes(extension.slice(1));
}

export function mediumOf(type: FileType): FoundFile['medium'] {
  if (type.kind === 'playlist') return 'stream';
  if (isMovieOrSound(type)) return 'movie';
  return type.extension === '.pdf' ? 'pdf' : undefined;
}

const NEEDS_OSGCONV = /^\.(lwo|ac|flt|lws|lw|geo|dxf|x|md2|3dc|asc|shp|bsp|stla|stlb|osga)$/;

export function needsOsgconv(location: string): boolean {
  return NEEDS_OSGCONV.test(extensionOf(location));
}

export function isPicture(location: string): boolean {
  const type = fileTypeOf(location);
  return type?.kind === 'media' && !mediumOf(type);
}

/** Returns the extension of a path or URL, in lower case and with its dot. */
export function extensionOf(location: string): string {
  return extname(fileNameOf(location)).toLowerCase();
}
