/** Adds a `<text>` to a layer. Its models and movies become objects, and its list items may become steps. */
import { get } from '../common/checked-tag.ts';
import { INCLUDED, isStillPicture } from '../common/file-types.ts';
import type { Block } from '../common/rich-text.ts';
import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import { tagOfPicture } from '../language/check.ts';
import type { Tag } from '../language/tags.ts';
import type { ObjectTagName } from '../objects/kinds.ts';
import { withoutPictures } from '../objects/markdown-pictures.ts';
import { MARKDOWN_TEXT } from '../objects/rich-text.ts';
import { addObjectTag } from './objects.ts';
import { include, type State, type Target } from './state.ts';

interface Part {
  readonly at: SourcePosition;
  readonly blocks: Block[];
}

function blocksOf({ output }: State, tag: Tag): readonly Block[] {
  if (tag.blocks) return tag.blocks;
  const { parseMarkdown, report } = output;
  const file = get(tag.values, MARKDOWN_TEXT.src);
  if (!file) return tag.source ? parseMarkdown(tag.source, report, { indented: true }) : [];
  if (tag.source?.text.trim())
    report('stray-text', tag.at, 'This <text> has a src, so its own text is left out', 'Keep one of the two.');
  const source = include(output, file, INCLUDED.markdown);
  return source ? parseMarkdown(source, report, { name: file.name }) : [];
}

/** Cuts the blocks before each top-level item. The first part is what comes before the first item, and may be empty. */
function partsOf(blocks: readonly Block[], textAt: SourcePosition): Part[] {
  const parts: Part[] = [{ at: textAt, blocks: [] }];
  for (const block of blocks) {
    if (block.kind !== 'list') parts.at(-1)?.blocks.push(block);
    else {
      for (const [index, item] of block.items.entries()) {
        const start = block.start === null ? null : block.start + index;
        // A step's position must be in the show itself.
        parts.push({ at: item.at.file ? textAt : item.at, blocks: [{ ...block, start, items: [item] }] });
      }
    }
  }
  return parts;
}

export function addMarkdown(state: State, target: Target, tag: Tag): void {
  const { report, items } = state.output;
  const { rest, pictures } = withoutPictures(blocksOf(state, tag), ({ file }) => !isStillPicture(file.name));
  const reveals = get(tag.values, MARKDOWN_TEXT.reveal) === 'items';
  const [lead, ...later] = reveals && target.revealed ? partsOf(rest, tag.at) : [{ at: tag.at, blocks: rest }];
  if (reveals && !target.revealed)
    report('no-effect', tag.at, 'reveal has no effect here', 'Put the text in a <layer>.');
  // The layer's own step shows its first item.
  const shown = later.length > 0 && !target.hasRevealed ? later.shift()?.blocks : undefined;
  target.hasRevealed ||= shown !== undefined;
  addObjectTag(state, target, { ...tag, blocks: [...(lead?.blocks ?? []), ...(shown ?? [])] }, 'text');
  const first = items.at(-1);
  if (first?.kind === 'rich-text') {
    const { id, below, name, ...text } = first;
    for (const { at, blocks } of later) target.revealed?.push({ ...text, at, blocks, blankLines: 0, partOf: id });
  }
  for (const picture of pictures.map((each) => tagOfPicture(each, report))) {
    addObjectTag(state, target, picture, picture.name as ObjectTagName);
  }
}
