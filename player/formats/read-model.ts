/** Detects a model's format and runs its reader. To add a format, add a row to `FORMATS`. */
import { ProblemError, reasonOf } from '../../schema/diagnostics/diagnostic.ts';
import type { ModelDescription, ModelFile, ModelNode } from './model/description.ts';
import { ModelBuilder } from './model/model-builder.ts';
import type { Reader, ReaderContext, StreamingReader } from './model/reader.ts';
import type { ResourceLoader } from './model/resource-loader.ts';
import { headOf, readAllBytes, type StreamedFile } from './model/streamed-file.ts';

/** Adapts a reader that needs the whole file. The reader's module is loaded while the file downloads. */
function buffered(load: () => Promise<Reader>): StreamingReader {
  return async (bytes, context) => {
    const [read, whole] = await Promise.all([load(), readAllBytes(bytes)]);
    return read(whole, context);
  };
}

/**
 * A format is detected by its first bytes, decoded as Windows-1252, or failing that by the file's extension. Each
 * reader is loaded on first use.
 */
const FORMATS: readonly (readonly [signature: RegExp | null, extensions: string, read: StreamingReader])[] = [
  [
    /^(.{0,3}#Ascii|..‘lEEû|.ûEEl‘|..\x91lEEû|.ûEEl\x91)|<(Scene|Object)>\s*<Version attribute=/s,
    'osgt osgb osgx',
    buffered(async () => (await import('./readers/osg-serial/read-serial.ts')).readSerial),
  ],
  [
    // biome-ignore lint/suspicious/noControlCharactersInRegex: the signature of .ive consists of control characters.
    /^(\x04\x03\x02\x01|\x01\x02\x03\x04)/,
    'ive',
    buffered(async () => (await import('./readers/ive/read-ive.ts')).readIve),
  ],
  [
    /^.{0,3}#(Inventor|VRML V1)/,
    'iv',
    buffered(async () => (await import('./readers/inventor/read-inventor.ts')).readInventor),
  ],
  [/^.{0,3}#VRML V2/, 'wrl vrml wrz', buffered(async () => (await import('./readers/vrml/read-vrml.ts')).readVrml)],
  [
    /^.{0,3}\s*ISO-10303-21\s*;/,
    'step stp stpz p21',
    buffered(async () => (await import('./readers/cad/read-step.ts')).readStep),
  ],
  [/^.{72,75}S[ 0]{6}1/, 'iges igs', buffered(async () => (await import('./readers/cad/read-iges.ts')).readIges)],
  [/^glTF/, 'gltf glb', buffered(async () => (await import('./readers/gltf/summary.ts')).readGltfSummary)],
  [/^NGSP/, 'spz', buffered(async () => (await import('./readers/splats/read-spz.ts')).readSpz)],
  [null, 'splat', buffered(async () => (await import('./readers/splats/read-splat.ts')).readSplat)],
  [/^ply\s/, 'ply', buffered(async () => (await import('./readers/ply/read-ply.ts')).readPly)],
  [
    /^(Kaydara FBX|.{0,3}; FBX \d)|\bFBXHeaderExtension:/,
    'fbx',
    buffered(async () => (await import('./readers/fbx/read-fbx.ts')).readFbx),
  ],
  [null, 'obj', async (bytes, context) => (await import('./readers/obj/read-obj.ts')).readObj(bytes, context)],
  [
    /^\s*solid\b.*\sfacet\s+normal\s/is,
    'stl',
    buffered(async () => (await import('./readers/stl/read-stl.ts')).readStl),
  ],
  [/<COLLADA\s/, 'dae zae', buffered(async () => (await import('./readers/collada/read-collada.ts')).readCollada)],
  [
    // biome-ignore lint/suspicious/noControlCharactersInRegex: the version chunk that follows "MM" is binary.
    /^MM.{4}\x02\0\n\0\0\0/s,
    '3ds',
    buffered(async () => (await import('./readers/3ds/read-3ds.ts')).read3ds),
  ],
  [null, '3mf', buffered(async () => (await import('./readers/3mf/read-3mf.ts')).read3mf)],
  [
    /^\W{0,3}\s*[A-Z][\w:]+\s*\{\s*\w/,
    'osg osgz',
    buffered(async () => (await import('./readers/osg/read-osg.ts')).readOsg),
  ],
];

function extensionOf(path: string): string {
  return /\.(\w+)(?:\.gz)?(?:[?#][^/\\.]*)?$/i.exec(path)?.[1]?.toLowerCase() ?? '';
}

async function readNodes(stored: Uint8Array | StreamedFile, context: ReaderContext): Promise<ModelNode[]> {
  const { builder } = context;
  const [first, second] = headOf(stored);
  const packed = first === 0x1f && second === 0x8b;
  const bytes = packed
    ? (await import('./model/decompress.ts')).decompress(await readAllBytes(stored), builder)
    : stored;
  const head = new TextDecoder('latin1').decode(headOf(bytes).subarray(0, 256));
  const format =
    FORMATS.find(([signature]) => signature?.test(head)) ??
    FORMATS.find(([, extensions]) => extensions.split(' ').includes(extensionOf(builder.path)));
  if (!format) {
    throw new ProblemError(
      'model-format',
      `${builder.path} is not a model in a format that can be read.`,
      'docs/model-formats.md lists the formats.',
    );
  }
  try {
    return await format[2](bytes, context);
  } catch (error) {
    if (error instanceof ProblemError) throw error;
    throw builder.unreadable(reasonOf(error), 'It is probably damaged. Export it again, as glTF if you can.');
  }
}

export async function readModel(
  bytes: Uint8Array | StreamedFile,
  file: ModelFile,
  options: string,
  resources: ResourceLoader | null = null,
): Promise<ModelDescription> {
  const builder = new ModelBuilder(file, bytes.length, resources);
  const context: ReaderContext = { builder, options, readNested: (nested) => readNodes(nested, context) };
  const description = builder.finish(await readNodes(bytes, context));
  if (!builder.hasIds) return description;
  const { sphereToFit, withRestBounds } = await import('./animation/posed-bounds.ts');
  const root = withRestBounds(description.root, builder);
  const rest = root.sphere?.radius ? root.sphere : description.sphere;
  return { ...description, root, sphere: sphereToFit(root, rest, description.clips[0]) };
}
