/** Makes the elements by which a screen reader knows a rich text's lists, tables and code. Words only ever become text. */
import { plainInlines } from '../../../schema/common/rich-text.ts';
import type { Block, Inline } from '../../../schema/show/show.ts';
import { element } from '../dom/elements.ts';

function wordsOf(inlines: readonly Inline[]): (Node | string)[] {
  return inlines.map((inline) =>
    inline.kind === 'math' ? element('span', { role: 'math' }, inline.tex) : plainInlines([inline]),
  );
}

export function spokenBlock(block: Block): HTMLElement {
  switch (block.kind) {
    case 'paragraph':
      return element('p', { dir: 'auto' }, ...wordsOf(block.inlines));
    case 'heading':
      return element(
        'p',
        { dir: 'auto', role: 'heading', 'aria-level': `${Math.max(2, block.level)}` },
        ...wordsOf(block.inlines),
      );
    case 'list': {
      const items = block.items.map(({ blocks }) => element('li', {}, ...blocks.map(spokenBlock)));
      return block.start === null ? element('ul', {}, ...items) : element('ol', { start: `${block.start}` }, ...items);
    }
    case 'quote':
      return element('blockquote', {}, ...block.blocks.map(spokenBlock));
    case 'table': {
      const rows = block.rows.map((row, index) =>
        row.map((cell) => element(index === 0 ? 'th' : 'td', {}, ...wordsOf(cell))),
      );
      return element('table', {}, ...rows.map((cells) => element('tr', {}, ...cells)));
    }
    case 'code':
      return element('pre', {}, block.text);
    case 'math':
      return element('p', { role: 'math' }, block.tex);
    case 'rule':
      return element('hr');
  }
}
