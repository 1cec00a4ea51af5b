/** Tells from a file's extension what kind of file it is, and which content type it is served with. */
import { extname } from 'node:path';
import type { FoundFile } from '../../../protocol/files.ts';
import { fileNameOf } from '../../util/location.ts';

/**
 * A `part` is of no use by itself, like a material library or a stream's segment. Only a model or a playlist may name
 * one.
 */
export type FileKind = 'show' | 'media' | 'playlist' | 'model' | 'part' | 'font' | 'path';

export interface FileType {
  readonly kind: FileKind;
  /** This is never a type that a browser would run as a script or lay out as a page. */
  readonly contentType: string;
  /** This is a usual extension for the type, with its dot. An address may have another one, or none. */
  readonly extension: string;
}

const OCTET_STREAM = 'application/octet-stream';

/** These movie and sound formats are served as plain bytes, so only the extension marks them as movies or sounds. */
const LEGACY_MEDIA = 'avi mpg mpeg mpv m1v m2v m2ts mts vob wmv asf flv dv 3gp qt aif aiff au mp2 ac3 wma';

const EXTENSIONS: Record<FileKind, Record<string, string>> = {
  show: { 'p3d xml': OCTET_STREAM },
  media: {
    'png pns apng': 'image/png',
    'jpg jpeg jpe jfif jps mpo': 'image/jpeg',
    gif: 'image/gif',
    webp: 'image/webp',
    avif: 'image/avif',
    heic: 'image/heic',
    'heif hif': 'image/heif',
    svg: 'image/svg+xml',
    svgz: OCTET_STREAM,
    bmp: 'image/bmp',
    'tga rgb rgba sgi bw int inta tif tiff btf tf8 dds ktx ktx2 hdr pic pbm pgm pnm ppm pdf': OCTET_STREAM,
    'mp4 m4v': 'video/mp4',
    mov: 'video/quicktime',
    webm: 'video/webm',
    mkv: 'video/x-matroska',
    'ogv ogg': 'video/ogg',
    [LEGACY_MEDIA]: OCTET_STREAM,
    mp3: 'audio/mpeg',
    m4a: 'audio/mp4',
    aac: 'audio/aac',
    wav: 'audio/wav',
    flac: 'audio/flac',
    'oga opus': 'audio/ogg',
  },
  playlist: { m3u8: 'application/vnd.apple.mpegurl' },
  model: {
    'osg osgt osgb osgx osgz ive ivez iv wrl vrml gltf glb obj stl ply 3ds dae zae fbx lwo ac flt': OCTET_STREAM,
    'ivz wrz lws lw geo dxf x md2 3dc asc shp bsp stla stlb osga': OCTET_STREAM,
    'step stp stpz p21 iges igs splat spz 3mf': OCTET_STREAM,
  },
  part: { 'mtl bin ts m4s cmfv cmfa vtt': OCTET_STREAM, 'glsl vert frag vs fs vsh fsh vp fp geom': OCTET_STREAM },
  font: { ttf: 'font/ttf', otf: 'font/otf', ttc: 'font/collection', woff: 'font/woff', woff2: 'font/woff2' },
  path: { 'path pivot_path rotation_path material csv tsv': OCTET_STREAM },
};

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
 * Looks up a file's type by its extension. A model's name may end in `.gz` after that. Returns null for a file that is
 * never served.
 */
export function fileTypeOf(location: string): FileType | null {
  const extension = extensionOf(location);
  if (extension !== '.gz') return TYPES.get(extension) ?? null;
  const unpacked = location.replace(/\.gz(?=$|[?#])/i, '');
  const type = TYPES.get(extensionOf(unpacked));
  // These formats go to other programs' readers, which do not unpack them.
  if (needsOsgconv(unpacked) || /^\.(gltf|glb)$/.test(extensionOf(unpacked))) return null;
  return type?.kind === 'model' ? type : null;
}

/** Servers send these content types for files that the host serves under another one. */
const OTHER_CONTENT_TYPES: readonly (readonly [RegExp, string])[] = [
  [/mpegurl$/, '.m3u8'],
  [/^application\/(x-)?pdf$/, '.pdf'],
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

const NEEDS_OSGCONV = /^\.(osgx|lwo|ac|flt|lws|lw|geo|dxf|x|md2|3dc|asc|shp|bsp|stla|stlb|osga)$/;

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
