/**
 * Loads the included models, shader files and rasterized text that a tree of blocks needs, so that the nodes can then
 * be built synchronously.
 */
import { decodeText } from '../../../../schema/text/decode.ts';
import type { ModelNode } from '../../model/description.ts';
import type { ReaderContext } from '../../model/reader.ts';
import type { TextBitmap } from '../../model/resource-loader.ts';
import type { Block } from './syntax/blocks.ts';
import { blockOf, textOf, textsIn } from './syntax/fields.ts';
import { blocksUnder } from './syntax/nodes.ts';
import { textSpecOf } from './text.ts';

export interface Externals {
  /**
   * A `ProxyNode` or `PagedLOD` has an entry for each of its file names: the file's node, null if the file cannot be
   * read, or undefined if the name is empty.
   */
  readonly files: Map<Block, (ModelNode | null | undefined)[]>;
  readonly textBitmaps: Map<Block, TextBitmap>;
}

export const isText = ({ type }: Block): boolean => /^(osgText::)?(Text|FadeText|Text3D)$/.test(type);

export async function fetchExternals(top: Block, { builder, readNested }: ReaderContext): Promise<Externals> {
  const externals: Externals = { files: new Map(), textBitmaps: new Map() };
  for (const block of blocksUnder(top)) {
    const list = blockOf(block, 'FileNameList');
    const shaderFile = block.type === 'Shader' && textOf(block, 'file');
    if (list) {
      const folder = textOf(block, 'DatabasePath')?.replace(/([^/\\])$/, '$1/') ?? '';
      const nodes = [];
      for (const name of textsIn(list)) {
        const children = name ? await builder.include(folder + name, list, 'model', readNested) : undefined;
        nodes.push(
          children &&
            (children.length === 1 ? children[0] : builder.createNode({ kind: 'group' }, { type: 'Group', children })),
        );
      }
      externals.files.set(block, nodes);
    } else if (shaderFile) {
      const text = await builder.include(shaderFile, block, 'text', decodeText);
      if (text) block.items.push({ ...block, type: 'code', items: [{ text }] });
    } else if (isText(block) && builder.resources?.rasterizeText && textSpecOf(block).text.trim()) {
      const textBitmap = await builder.resources.rasterizeText(textSpecOf(block));
      builder.reserve(textBitmap.pixels.data.length / 64);
      externals.textBitmaps.set(block, textBitmap);
    }
  }
  return externals;
}
