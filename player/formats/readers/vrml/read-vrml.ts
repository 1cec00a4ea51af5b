/** Reads VRML 97 files, with the files that their `Inline` nodes and `EXTERNPROTO` statements name. */
import { Matrix4 } from 'three';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { decodeText } from '../../../../schema/text/decode.ts';
import { turnUpright } from '../../common/up-axis.ts';
import { decompress, isGzip } from '../../model/decompress.ts';
import { Y_TO_Z } from '../../model/defaults.ts';
import type { ModelNode } from '../../model/description.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { Reader, ReaderContext } from '../../model/reader.ts';
import { LightBuilder } from './lights.ts';
import { ClipBuilder } from './motion/clip.ts';
import { SceneBuilder, type SceneContext } from './scene-builder.ts';
import { TextBuilder } from './shapes/text.ts';
import { expandPrototypes } from './syntax/expand.ts';
import { type ParsedFile, parseVrml } from './syntax/parse.ts';
import { type Prototype, stringsOf, type VrmlNode } from './syntax/tree.ts';
import { chooseUrl, fileNameOf } from './syntax/urls.ts';

const HEADER = /^\s*#\s*VRML\s*(V?2|97)/i;
const INVENTOR_HEADER = /^\W{0,3}#(Inventor|VRML V1)/;
const Z_TO_Y = new Matrix4().fromArray(Y_TO_Z).transpose().toArray();

const unpacked = (bytes: Uint8Array, builder: ModelBuilder): Uint8Array =>
  isGzip(bytes) ? decompress(bytes, builder) : bytes;

/** An address names a prototype after a `#`. Without one, it stands for the first prototype in the file. */
async function loadExternal(external: Prototype, builder: ModelBuilder): Promise<void> {
  const url = await chooseUrl(external.urls, builder);
  if (!url) return;
  const read = (bytes: Uint8Array): Promise<ParsedFile> => parseWithExternals(unpacked(bytes, builder), builder);
  const library = await builder.include(fileNameOf(url), external, 'vrml-prototypes', read);
  if (!library) return;
  const [, name] = /#([^/\\.]+)$/.exec(url) ?? [];
  const prototype = name ? library.prototypes.get(name) : [...library.prototypes.values()].find(({ urls }) => !urls[0]);
  if (prototype) external.definition = prototype.definition;
  else builder.warnDamaged(external, `${fileNameOf(url)} does not define the prototype ${name ?? external.name}.`);
}

async function parseWithExternals(bytes: Uint8Array, builder: ModelBuilder): Promise<ParsedFile> {
  const text = decodeText(bytes);
  if (!HEADER.test(text)) {
    const advice = 'Its first line must be `#VRML V2.0 utf8`.';
    throw new ProblemError('model-format', `${builder.path} does not start as a VRML 97 file does.`, advice);
  }
  const file = parseVrml(text, builder);
  for (const external of file.externals) await loadExternal(external, builder);
  return file;
}

async function readScene(bytes: Uint8Array, context: SceneContext): Promise<ModelNode[]> {
  const { body } = await parseWithExternals(bytes, context.builder);
  const { nodes, routes } = expandPrototypes(body, context.builder);
  return new SceneBuilder(routes, context).nodesOf(nodes, 0);
}

async function readInline(
  node: VrmlNode,
  scene: SceneContext,
  { builder, readNested }: ReaderContext,
): Promise<ModelNode[]> {
  async function read(stored: Uint8Array): Promise<ModelNode[]> {
    const bytes = unpacked(stored, builder);
    if (!INVENTOR_HEADER.test(new TextDecoder().decode(bytes.subarray(0, 32)))) return readScene(bytes, scene);
    // The Inventor reader turns its nodes so that Z is up, which the outermost file does for them here.
    const turn = { kind: 'transform', matrix: Z_TO_Y, absolute: false } as const;
    return [builder.createNode(turn, { type: 'Transform', children: await readNested(bytes) })];
  }
  const url = await chooseUrl(stringsOf(node, 'url'), builder);
  // Each use of a light needs a number of its own, so a file is read again if lights have been added since.
  const kind = `vrml ${scene.lights.count}`;
  return (url && (await builder.include(fileNameOf(url), node, kind, read))) || [];
}

export const readVrml: Reader = async (bytes, context) => {
  const { builder } = context;
  const scene: SceneContext = {
    builder,
    clip: new ClipBuilder(builder),
    lights: new LightBuilder(builder),
    texts: new TextBuilder(builder),
    readInline: (node) => readInline(node, scene, context),
  };
  const nodes = await readScene(bytes, scene);
  scene.clip.finish();
  return turnUpright(scene.lights.finish(nodes), context);
};
