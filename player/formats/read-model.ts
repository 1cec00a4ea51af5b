import { ProblemError } from '../../schema/diagnostics/diagnostic.ts';
import type { ModelDescription, ModelFile, ModelNode } from './model/description.ts';
import { Reading } from './model/model-builder.ts';
import type { Context, EagerReader, Reader } from './model/reader.ts';
import type { Surroundings } from './model/resource-loader.ts';
import { type Arriving, headOf, wholeOf } from './model/streamed-file.ts';

/** Fetches the reader while the file arrives. */
function onceWhole(load: () => Promise<Reader>): EagerReader {
  return async (bytes, context) => {
    const [read, whole] = await Promise.all([load(), wholeOf(bytes)]);
    return read(whole, context);
  };
}

const viaThree = (kind: 'stl' | 'ply' | 'dae' | '3ds' | 'fbx' | 'vrml'): EagerReader =>
  onceWhole(async () => (await import('./three-loaders/readers.ts')).readerOf(kind));

/** Each is told by its first bytes, as Windows-1252, or else by its extensions. A reader is fetched on first use. */
const FORMATS: readonly (readonly [signature: RegExp | null, extensions: string, read: EagerReader])[] = [
  [
    /^(.{0,3}#Ascii|..‘lEEû|.ûEEl‘|..\x91lEEû|.ûEEl\x91)/s,
    'osgt osgb',
    onceWhole(async () => (await import('./osg-serial/read-serial.ts')).readSerial),
  ],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: that is its signature
  [/^(\x04\x03\x02\x01|\x01\x02\x03\x04)/, 'ive', onceWhole(async () => (await import('./ive/read-ive.ts')).readIve)],
  [
    /^.{0,3}#(Inventor|VRML V1)/,
    'iv',
    onceWhole(async () => (await import('./inventor/read-inventor.ts')).readInventor),
  ],
  [/^.{0,3}#VRML V2/, 'wrl vrml', viaThree('vrml')],
  [/^glTF/, 'gltf glb', onceWhole(async () => (await import('./gltf/summary.ts')).readGltfOutline)],
  [/^ply\s/, 'ply', viaThree('ply')],
  [/^Kaydara FBX/, 'fbx', viaThree('fbx')],
  [null, 'obj', async (bytes, context) => (await import('./obj/read-obj.ts')).readObj(bytes, context)],
  [null, 'stl', viaThree('stl')],
  [null, 'dae', viaThree('dae')],
  [null, '3ds', viaThree('3ds')],
  [/^\W{0,3}\s*[A-Z][\w:]+\s*\{\s*\w/, 'osg osgz', onceWhole(async () => (await import('./osg/read-osg.ts')).readOsg)],
];

function extensionOf(path: string): string {
  return /\.(\w+)(?:[?#][^/\\.]*)?$/.exec(path)?.[1]?.toLowerCase() ?? '';
}

async function readNodes(stored: Uint8Array | Arriving, context: Context): Promise<ModelNode[]> {
  const { reading } = context;
  const [first, second] = headOf(stored);
  const packed = first === 0x1f && second === 0x8b;
  const bytes = packed ? (await import('./model/decompress.ts')).unpack(await wholeOf(stored), reading) : stored;
  const head = new TextDecoder('latin1').decode(headOf(bytes).subarray(0, 256));
  const format =
    FORMATS.find(([signature]) => signature?.test(head)) ??
    FORMATS.find(([, extensions]) => extensions.split(' ').includes(extensionOf(reading.path)));
  if (!format) {
    throw new ProblemError(
      'model-format',
      `${reading.path} is not a model in a format that can be read.`,
      'docs/model-formats.md lists the formats.',
    );
  }
  return format[2](bytes, context);
}

export async function readModel(
  bytes: Uint8Array | Arriving,
  file: ModelFile,
  options: string,
  surroundings: Surroundings | null = null,
): Promise<ModelDescription> {
  const reading = new Reading(file, bytes.length, surroundings);
  const context: Context = { reading, options, readNested: (nested) => readNodes(nested, context) };
  return reading.finish(await readNodes(bytes, context));
}
