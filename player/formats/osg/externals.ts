/** What a tree of blocks needs from outside its file. It is fetched first, so that building the nodes need not wait. */
import { decodeText } from '../../../schema/text/decode.ts';
import type { ModelNode } from '../model/description.ts';
import type { Context } from '../model/reader.ts';
import type { Lettering } from '../model/resource-loader.ts';
import type { Block } from './blocks.ts';
import { blockOf, blocksIn, textOf, textsIn } from './fields.ts';
import { writingOf } from './text.ts';

export interface Outside {
  /** For each name in a proxy's or a paged LOD's list: its node, null if it cannot be had, undefined for no name. */
  readonly files: Map<Block, (ModelNode | null | undefined)[]>;
  readonly letters: Map<Block, Lettering>;
}

export const isText = ({ type }: Block): boolean => /^(osgText::)?(Text|FadeText|Text3D)$/.test(type);

export async function fetchOutside(top: Block, { reading, readNested }: Context): Promise<Outside> {
  const outside: Outside = { files: new Map(), letters: new Map() };
  const blocks = new Set([top]);
  for (const block of blocks) {
    for (const inner of blocksIn(block)) blocks.add(inner);
    const list = blockOf(block, 'FileNameList');
    const shaderFile = block.type === 'Shader' && textOf(block, 'file');
    if (list) {
      const folder = textOf(block, 'DatabasePath')?.replace(/([^/\\])$/, '$1/') ?? '';
      const nodes = [];
      for (const name of textsIn(list)) {
        const children = name ? await reading.include(folder + name, list, 'model', readNested) : undefined;
        nodes.push(
          children &&
            (children.length === 1 ? children[0] : reading.node({ kind: 'group' }, { type: 'Group', children })),
        );
      }
      outside.files.set(block, nodes);
    } else if (shaderFile) {
      const text = await reading.include(shaderFile, block, 'text', decodeText);
      if (text) block.items.push({ ...block, type: 'code', items: [{ text }] });
    } else if (isText(block) && reading.surroundings?.write && writingOf(block).text.trim()) {
      const lettering = await reading.surroundings.write(writingOf(block));
      reading.spend(lettering.pixels.data.length / 64);
      outside.letters.set(block, lettering);
    }
  }
  return outside;
}
