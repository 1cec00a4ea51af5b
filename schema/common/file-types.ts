/** The types of file that a show may name, by their extensions. The host serves no others. */

/**
 * A `part` is of no use by itself, like a material library or a stream's segment. Only a model or a playlist may name
 * one.
 */
export type FileKind = 'show' | 'media' | 'playlist' | 'model' | 'volume' | 'part' | 'font' | 'path' | 'text';

export const OCTET_STREAM = 'application/octet-stream';

/** These movie and sound formats are served as plain bytes, so only the extension marks them as movies or sounds. */
export const LEGACY_MEDIA = 'avi mpg mpeg mpv m1v m2v m2ts mts vob wmv asf flv dv 3gp qt aif aiff au mp2 ac3 wma';

export const EXTENSIONS: Record<FileKind, Record<string, string>> = {
  show: { 'p3d xml md markdown': OCTET_STREAM },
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
    'tga rgb rgba sgi bw int inta tif tiff btf tf8 dds ktx ktx2 hdr exr pic pbm pgm pnm ppm pdf': OCTET_STREAM,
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
  volume: { 'dcm dicom ima nrrd nhdr nii img voxels': OCTET_STREAM },
  part: { 'mtl bin raw ts m4s cmfv cmfa vtt': OCTET_STREAM, 'glsl vert frag vs fs vsh fsh vp fp geom': OCTET_STREAM },
  font: { ttf: 'font/ttf', otf: 'font/otf', ttc: 'font/collection', woff: 'font/woff', woff2: 'font/woff2' },
  path: { 'path pivot_path rotation_path material csv tsv tf tf-255': OCTET_STREAM },
  text: { 'txt dot gv theme': OCTET_STREAM },
};

/** These are the extensions of the files that the reader takes into a show. */
export const INCLUDED = { theme: ['xml', 'theme', 'p3d'], markdown: ['md', 'markdown', 'txt'], graph: ['dot', 'gv'] };

/** Returns the extension of a name or an address, in lower case, without its dot and without a final `.gz`. */
export function extensionIn(name: string): string {
  const path = /^https?:/i.test(name) ? name.replace(/[?#].*/s, '') : name;
  return /\.(\w+(?:-255)?)$/.exec(path.replace(/\.gz$/i, ''))?.[1]?.toLowerCase() ?? '';
}

function contentTypeIn(kind: FileKind, name: string): string | undefined {
  const extension = extensionIn(name);
  return Object.entries(EXTENSIONS[kind]).find(([extensions]) => extensions.split(' ').includes(extension))?.[1];
}

export function isModelFile(name: string): boolean {
  return contentTypeIn('model', name) !== undefined;
}

/** Whether the name alone shows that it is a volume's: by its extension, as a pattern, or as a folder's with a final `/`. */
export function isVolumeName(name: string): boolean {
  return contentTypeIn('volume', name) !== undefined || (!/^https?:/i.test(name) && /(\*[^/\\]*|[/\\])$/.test(name));
}

export function isMarkdownFile(name: string): boolean {
  return ['md', 'markdown'].includes(extensionIn(name));
}

/** A name that has no known extension counts as that of a still picture. */
export function isStillPicture(name: string): boolean {
  const isOther = `${LEGACY_MEDIA} m3u8 pdf`.split(' ').includes(extensionIn(name));
  return (
    !isOther &&
    !isModelFile(name) &&
    !isVolumeName(name) &&
    !/^(video|audio)\//.test(contentTypeIn('media', name) ?? '')
  );
}

/** Returns the show's name for a file that is called `name` in another file, which the show calls `holder`. */
export function nameBeside(holder: string, name: string): string {
  const isAbsolute = /^([/\\~]|\$\{|[a-z][a-z\d+.-]*:)/i.test(name);
  return isAbsolute ? name : holder.replace(/\?.*/s, '').replace(/[^/\\]*$/, '') + name;
}
