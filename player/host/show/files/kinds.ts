import { extname } from 'node:path';
import type { FoundFile } from '../../../protocol/messages.ts';
import { isAddress } from './location.ts';

/** A `part` means nothing alone: only a model or a playlist may name one. */
export type FileKind = 'show' | 'media' | 'playlist' | 'model' | 'part' | 'font' | 'path';

export interface FileType {
  readonly kind: FileKind;
  /** Never one that a browser runs or lays out as a page. */
  readonly contentType: string;
}

const BYTES = 'application/octet-stream';

const OLD_MOVIES = 'avi mpg mpeg mpv m1v m2v m2ts mts vob wmv asf flv dv 3gp qt aif aiff au mp2 ac3 wma';

const EXTENSIONS: Record<FileKind, Record<string, string>> = {
  show: { 'p3d xml': BYTES },
  media: {
    'png pns apng': 'image/png',
    'jpg jpeg jpe jfif jps mpo': 'image/jpeg',
    gif: 'image/gif',
    webp: 'image/webp',
    avif: 'image/avif',
    svg: 'image/svg+xml',
    bmp: 'image/bmp',
    'tga rgb rgba sgi bw int inta tif tiff dds ktx ktx2 hdr pic pbm pgm pnm ppm pdf': BYTES,
    'mp4 m4v': 'video/mp4',
    mov: 'video/quicktime',
    webm: 'video/webm',
    mkv: 'video/x-matroska',
    'ogv ogg': 'video/ogg',
    [OLD_MOVIES]: BYTES,
    mp3: 'audio/mpeg',
    m4a: 'audio/mp4',
    aac: 'audio/aac',
    wav: 'audio/wav',
    flac: 'audio/flac',
    'oga opus': 'audio/ogg',
  },
  playlist: { m3u8: 'application/vnd.apple.mpegurl' },
  model: {
    'osg osgt osgb osgx osgz ive ivez iv wrl vrml gltf glb obj stl ply 3ds dae fbx lwo ac flt': BYTES,
    'ivz wrz lws lw geo dxf x md2 3dc asc shp bsp stla stlb osga': BYTES,
  },
  part: { 'mtl bin ts m4s cmfv cmfa vtt': BYTES, 'glsl vert frag vs fs vsh fsh vp fp geom': BYTES },
  font: { ttf: 'font/ttf', otf: 'font/otf', ttc: 'font/collection', woff: 'font/woff', woff2: 'font/woff2' },
  path: { 'path pivot_path rotation_path material csv tsv': BYTES },
};

const TYPES = new Map<string, FileType>(
  Object.entries(EXTENSIONS).flatMap(([kind, types]) =>
    Object.entries(types).flatMap(([extensions, contentType]) =>
      extensions.split(' ').map((extension) => [`.${extension}`, { kind: kind as FileKind, contentType }] as const),
    ),
  ),
);

export function extensionsOf(kind: FileKind): string[] {
  return Object.keys(EXTENSIONS[kind]).flatMap((extensions) => extensions.split(' '));
}

/** By its extension; null for a file that is never served. */
export function fileTypeOf(place: string): FileType | null {
  return TYPES.get(extensionOf(place)) ?? null;
}

/** For an address without a known extension, by what its server calls it. */
export function fileTypeOfContent(contentType: string): FileType | null {
  const essence = contentType.split(';')[0]?.trim().toLowerCase();
  if (essence?.endsWith('mpegurl')) return TYPES.get('.m3u8') ?? null;
  return [...TYPES.values()].find((type) => type.contentType === essence && essence !== BYTES) ?? null;
}

export function isMovieOrSound(place: string, type = fileTypeOf(place)): boolean {
  return (
    /^(video|audio)\//.test(type?.contentType ?? '') || OLD_MOVIES.split(' ').includes(extensionOf(place).slice(1))
  );
}

export function mediumOf(place: string, type: FileType): FoundFile['medium'] {
  if (type.kind === 'playlist') return 'stream';
  if (isMovieOrSound(place, type)) return 'movie';
  return extensionOf(place) === '.pdf' ? 'pdf' : undefined;
}

const NEEDS_OSGCONV = /^\.(osgx|lwo|ac|flt|lws|lw|geo|dxf|x|md2|3dc|asc|shp|bsp|stla|stlb|osga)$/;

export function needsOsgconv(place: string): boolean {
  return NEEDS_OSGCONV.test(extensionOf(place));
}

export function isPicture(place: string): boolean {
  return fileTypeOf(place)?.kind === 'media' && !isMovieOrSound(place) && extensionOf(place) !== '.pdf';
}

export function extensionOf(place: string): string {
  return extname(isAddress(place) ? new URL(place).pathname : place).toLowerCase();
}
