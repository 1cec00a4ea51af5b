import type { Block, Inline, InlinePicture } from '../common/rich-text.ts';
import { collapseSpaces } from '../common/white-space.ts';

/** Takes the chosen pictures out of some Markdown, so that they can become objects. A block that is left empty goes. */
export function withoutPictures(
  blocks: readonly Block[],
  isChosen: (picture: InlinePicture) => boolean,
): { rest: Block[]; pictures: InlinePicture[] } {
  const pictures: InlinePicture[] = [];
  const inlinesLeft = (inlines: readonly Inline[]): readonly Inline[] => {
    const chosen = inlines.filter((inline): inline is InlinePicture => inline.kind === 'picture' && isChosen(inline));
    pictures.push(...chosen);
    return chosen.length > 0
      ? collapseSpaces(inlines.filter((inline) => !chosen.includes(inline as InlinePicture)))
      : inlines;
  };
  const blockLeft = (block: Block): Block | [] => {
    if (block.kind === 'quote') return { ...block, blocks: block.blocks.flatMap(blockLeft) };
    if (block.kind === 'table') return { ...block, rows: block.rows.map((row) => row.map(inlinesLeft)) };
    if (block.kind === 'list') {
      return { ...block, items: block.items.map((item) => ({ ...item, blocks: item.blocks.flatMap(blockLeft) })) };
    }
    if (!('inlines' in block)) return block;
    const inlines = inlinesLeft(block.inlines);
    return inlines.every(({ kind }) => kind === 'break') ? [] : { ...block, inlines };
  };
  return { rest: blocks.flatMap(blockLeft), pictures };
}
