/**
 * Reads `.ive`, OpenSceneGraph's first binary format. Its objects do not give their lengths, so reading stops at the
 * first unknown class.
 */
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { decompress } from '../../model/decompress.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { Reader } from '../../model/reader.ts';
import { nodesOfBlocks } from '../osg/read-osg.ts';
import type { Block } from '../osg/syntax/blocks.ts';
import { BinaryReader } from '../osg-serial/binary-reader.ts';
import { newObject, type OsgObject } from '../osg-serial/objects.ts';
import { blocksOf } from '../osg-serial/to-blocks.ts';
import { CLASSES, type IveClass } from './classes.ts';
import { type ObjectSource, readValue } from './values.ts';

const BY_ID = new Map(CLASSES.map((each) => [each.id, each]));
const BY_TYPE = new Map(CLASSES.map((each) => [each.type, each]));
/** These classes are not supported. They are listed so that a warning can give their names. */
const UNREAD = new Map([
  [0x17, 'OccluderNode'],
  [0x28, 'Camera'],
  [0x31, 'OcclusionQueryNode'],
  [0x123, 'Texture3D'],
  [0x12e, 'FragmentProgram'],
  [0x12f, 'VertexProgram'],
  [0x1135, 'PolygonStipple'],
  [0x1136, 'Texture2DArray'],
  [0x100007, 'osgSim::LightPointNode'],
  [0x200001, 'osgTerrain::TerrainTile'],
  [0x20000e, 'osgTerrain::Terrain'],
]);

function sourceOf(bytes: BinaryReader, version: number, builder: ModelBuilder): ObjectSource {
  const known = new Map<string, OsgObject | null>();
  let depth = 0;

  function fill(object: OsgObject, { id, parts }: IveClass): void {
    if (bytes.number('i32') !== id) bytes.fail();
    for (const { name, valueType, from, to } of parts) {
      if (version < from || version > to || bytes.failed) continue;
      if (!valueType) fill(object, BY_TYPE.get(name) as IveClass);
      const value = valueType ? readValue(valueType, source, object) : null;
      if (name && value !== null) object.fields.set(name, value);
    }
  }

  const source: ObjectSource = {
    bytes,
    version,
    builder,
    inline() {
      const id = bytes.peek();
      const ofClass = BY_ID.get(id);
      if (!ofClass) {
        const name = UNREAD.get(id) ?? `0x${(id >>> 0).toString(16)}`;
        bytes.fail(
          bytes.left < 4
            ? undefined
            : `The class ${name} is not read, and an .ive file does not say where it ends; the rest is left out.`,
        );
        return null;
      }
      builder.checkNesting(++depth);
      const object = newObject(ofClass.type, bytes.at);
      fill(object, ofClass);
      depth--;
      // In a proxy or LOD node, the radius has already been stored as part of `UserCenter`.
      if (object.fields.has('UserCenter')) object.fields.delete('Radius');
      return object;
    },
    shared(kind) {
      const id = bytes.number('i32');
      if (id < 0) return null;
      const key = `${kind} ${id}`;
      if (!known.has(key)) known.set(key, source.inline());
      return known.get(key) ?? null;
    },
  };
  return source;
}

export function parseIve(file: Uint8Array, builder: ModelBuilder): Block {
  const little = file[0] === 4;
  let bytes = new BinaryReader(file, 0, little, builder);
  if (bytes.number('u32') !== 0x01020304) {
    throw new ProblemError(
      'model-format',
      `${builder.path} does not start as an .ive file does.`,
      'Check that it is whole.',
    );
  }
  const version = bytes.number('u32');
  if (version >= 33 && bytes.number('i32') > 0) {
    bytes.number('u32');
    bytes = new BinaryReader(decompress(bytes.take(bytes.left), builder), 0, little, builder);
  }
  return blocksOf(sourceOf(bytes, version, builder).shared('node'));
}

export const readIve: Reader = (file, context) => nodesOfBlocks(parseIve(file, context.builder), context);
