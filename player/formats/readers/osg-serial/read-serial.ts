/** Reads `.osgt`, `.osgx` and `.osgb`, the text, XML and binary formats of OpenSceneGraph 3's serializers. */
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { decodeText } from '../../../../schema/text/decode.ts';
import { decompress } from '../../model/decompress.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { Reader } from '../../model/reader.ts';
import { nodesOfBlocks } from '../osg/read-osg.ts';
import type { Block } from '../osg/syntax/blocks.ts';
import { BinaryReader } from './binary-reader.ts';
import { type ClassLayout, classLayoutOf } from './classes.ts';
import { readImageContent } from './images.ts';
import { arrayLayoutOf, newObject, type OsgObject } from './objects.ts';
import type { ObjectSource } from './reads.ts';
import { binaryStream, type Stream, textStream } from './streams.ts';
import { blocksOf } from './to-blocks.ts';
import { bracedElementsOf, readValue } from './values.ts';
import { XML_START, xmlStream } from './xml.ts';

const MAGIC = 0x6c910ea1;
const [HAS_DOMAINS, HAS_SCHEMA, HAS_LENGTHS] = [1, 2, 4];
const LAST_VERSION = 161;
/** A binary file gives an array's type as an index into this list. */
const ARRAY_TYPES =
  `Byte UByte Short UShort Int UInt Float Double Vec2b Vec3b Vec4b Vec4ub Vec2s Vec3s Vec4s Vec2 Vec3 Vec4
  Vec2d Vec3d Vec4d Vec2ub Vec3ub Vec2us Vec3us Vec4us Vec2i Vec3i Vec4i Vec2ui Vec3ui Vec4ui`.split(/\s+/);

interface OpenedFile {
  readonly stream: Stream;
  readonly version: number;
  readonly schema: Map<string, string[]>;
}

function openText(stream: Stream): OpenedFile {
  for (let word = 0; word < 3; word++) stream.label();
  const version = stream.number('i32');
  while (stream.peek().startsWith('#')) for (let word = 0; word < 3; word++) stream.label();
  return { stream, version, schema: new Map() };
}

function openBinary(file: Uint8Array, little: boolean, builder: ModelBuilder): OpenedFile {
  let bytes = new BinaryReader(file, 12, little, builder);
  const [version, flags] = [bytes.number('u32'), bytes.number('u32')];
  if (flags & HAS_DOMAINS) bytes.list(bytes.count(), () => [bytes.string(), bytes.number('i32')]);
  const compressor = bytes.string();
  if (compressor === 'zlib') bytes = new BinaryReader(decompress(bytes.take(bytes.left), builder), 0, little, builder);
  else if (compressor === 'null') bytes.count();
  else if (compressor !== '0') bytes.fail(`The compressor "${compressor.slice(0, 20)}" is not known.`);
  const lines =
    flags & HAS_SCHEMA
      ? bytes
          .string()
          .split('\n')
          .map((line) => line.split('='))
      : [];
  const schema = new Map(
    lines.map(([type = '', list = '']) => [
      type.trim().replace(/^osg::/, ''),
      list.replace(/:\d+/g, '').trim().split(/\s+/),
    ]),
  );
  return { stream: binaryStream(bytes, flags & HAS_LENGTHS ? (version > 148 ? 8 : 4) : 0), version, schema };
}

function sourceOf({ stream, version, schema }: OpenedFile, builder: ModelBuilder): ObjectSource {
  const [objects, arrays] = [new Map<number, OsgObject>(), new Map<number, OsgObject>()];
  const layouts = new Map<string, ClassLayout | null>();
  let depth = 0;

  function layoutFor(type: string): ClassLayout | null {
    if (!layouts.has(type))
      layouts.set(type, classLayoutOf(arrayLayoutOf(type) && type.endsWith('Array') ? 'Array' : type, version, schema));
    return layouts.get(type) ?? null;
  }

  function readFields(object: OsgObject, { properties }: ClassLayout): void {
    if (stream.bytes) {
      for (const { name, type, optional } of properties) {
        const value = optional && !stream.flag() ? null : readValue(type, source, object);
        if (value !== null && !(stream.failed && typeof value !== 'object')) object.fields.set(name, value);
      }
      return;
    }
    // A text file leaves out properties that have their default. The last property of a name is used, because a
    // drawable's `InitialBound` is a box where that of its base class, `Node`, is a sphere.
    for (let name = stream.peek(); name !== '}' && !stream.failed; name = stream.peek()) {
      const property = properties.findLast((each) => each.name === name);
      stream.label();
      if (name === '{') stream.close();
      else if (property) object.fields.set(name, readValue(property.type, source, object));
      else stream.skipUnknown?.();
    }
  }

  /**
   * Reads an id, and then the object unless it is known already. An object is registered only once it is complete, so
   * it cannot contain itself.
   */
  function shared(known: Map<number, OsgObject>, read: () => OsgObject | null): OsgObject | null {
    stream.label();
    const id = stream.number('u32');
    const object = known.get(id) ?? (stream.failed ? null : read());
    if (object) known.set(id, object);
    return object;
  }

  const source: ObjectSource = {
    stream,
    version,
    object() {
      const [at, name] = [stream.at, stream.string()];
      if (name === 'NULL' || stream.failed) return null;
      builder.checkNesting(++depth);
      stream.open();
      let understood = true;
      const object = shared(objects, () => {
        const made = newObject(name.slice(0, 80), at);
        const layout = layoutFor(made.type);
        understood = layout !== null && !layout.partial;
        if (layout) readFields(made, layout);
        return made;
      });
      if (!stream.close() && !understood) {
        stream.fail(
          `The class ${name.slice(0, 80)} is not known, and this file does not say where it ends; the rest is left out.`,
        );
      }
      depth--;
      return object;
    },
    image() {
      if (version > 94) {
        stream.label();
        stream.string();
      }
      return shared(objects, () => {
        const at = stream.at;
        stream.label();
        const image = newObject('Image', at, { FileName: stream.string() });
        readImageContent(image, stream, builder);
        readFields(image, layoutFor('Object') as ClassLayout);
        return image;
      });
    },
    array: () =>
      shared(arrays, () => {
        const kind = stream.constant();
        const array = newObject(
          typeof kind === 'number' ? `${ARRAY_TYPES[kind]}Array` : kind.replace(/(\d)fArray/, '$1Array'),
          stream.at,
        );
        if (!arrayLayoutOf(array.type)) stream.fail();
        array.fields.set('vector', bracedElementsOf(array.type)(source, array));
        return array;
      }),
  };
  return source;
}

/** Returns true for a little-endian binary file, false for a big-endian one, and undefined for any other. */
function byteOrderOf(bytes: Uint8Array): boolean | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return [true, false].find((little) => bytes.length >= 4 && view.getUint32(0, little) === MAGIC);
}

export function isSerial(bytes: Uint8Array): boolean {
  const head = decodeText(bytes.subarray(0, 1024));
  return byteOrderOf(bytes) !== undefined || head.trimStart().startsWith('#Ascii') || XML_START.test(head);
}

export function parseSerial(bytes: Uint8Array, builder: ModelBuilder): Block {
  const little = byteOrderOf(bytes);
  const text = little === undefined ? decodeText(bytes) : '';
  const isXml = XML_START.test(text);
  if (!isSerial(bytes)) {
    throw new ProblemError(
      'model-format',
      `${builder.path} does not start as an .osgt, .osgx or .osgb file does.`,
      'Check that it is whole.',
    );
  }
  const opened =
    little === undefined
      ? openText(isXml ? xmlStream(text, builder) : textStream(text, builder))
      : openBinary(bytes, little, builder);
  if (opened.version > LAST_VERSION) {
    builder.warnUnsupported(
      { line: 1, column: 1 },
      `The file is of version ${opened.version}, and ${LAST_VERSION} is the last that is known.`,
    );
  }
  return blocksOf(sourceOf(opened, builder).object());
}

export const readSerial: Reader = (bytes, context) => nodesOfBlocks(parseSerial(bytes, context.builder), context);
