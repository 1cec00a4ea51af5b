/** Sets blocks one below another: paragraphs, headings, lists, quotations, formulas, code and tables. */
import { type Formula, type List, plainText } from '../../../schema/common/rich-text.ts';
import type { Block } from '../../../schema/show/show.ts';
import { ALIGN_FRACTION } from '../layout.ts';
import { layOutCode } from './code.ts';
import { directionOf } from './direction.ts';
import { fill, type Laid, type Mark, moved, NOTHING, type Setting, stacked } from './marks.ts';
import { layOutParagraph } from './paragraph.ts';
import { mathPiece } from './pieces.ts';
import { failedFormula, MATH_SCALE, spansOf, wordsMark } from './spans.ts';
import { layOutTable } from './table.ts';

/** These lengths are in ems. */
export const GAPS = { block: 0.8, item: 0.5, innerItem: 0.25, afterHeading: 0.35, beforeHeading: 1.1 };
export const LIST_INDENT = 1.15;
/** The words of a list within a list are smaller by this factor. */
export const INNER_SCALE = 0.9;
const HEADING_SCALES = [1.4, 1.2, 1.05];
const [QUOTE_INDENT, QUOTE_BAR] = [0.9, 0.16];
const [DISPLAY_SCALE, DISPLAY_MARGIN] = [1.1, 0.25];
/** However deep the nesting, an indent takes no more than this share of the width, and leaves this many ems. */
const [MAX_INDENT_SHARE, MIN_WIDTH] = [0.25, 4];

function runsFromRight(blocks: readonly Block[]): boolean {
  return directionOf(plainText(blocks).slice(0, 200)).rightToLeft;
}

/** Sets blocks with an indent on the side where their lines start, and `marker` in that indent. */
export function indented(
  blocks: readonly Block[],
  wanted: number,
  setting: Setting,
  marker: (inner: Laid, indent: number, rightToLeft: boolean) => Mark[] = () => [],
  rightToLeft = runsFromRight(blocks),
): Laid {
  const indent = Math.max(0, Math.min(wanted, setting.width * MAX_INDENT_SHARE, setting.width - MIN_WIDTH));
  const side = rightToLeft ? 'right' : 'left';
  const inner = layOutBlocks(blocks, { ...setting, width: setting.width - indent, align: side });
  const width = inner.width + indent;
  const markers = marker(inner, indent, rightToLeft).map((mark) =>
    rightToLeft ? { ...mark, x: setting.width - mark.x - mark.width } : mark,
  );
  const marks = [...markers, ...moved(inner.marks, rightToLeft ? 0 : indent, 0)];
  return { ...inner, marks, width, rigidWidth: inner.rigidWidth && inner.rigidWidth + indent };
}

/** Moves something that was set at its starting side to where the setting's alignment puts it, as a whole. */
function aligned(laid: Laid, { align, width }: Setting, rightToLeft: boolean): Laid {
  if (align === 'start') return laid;
  const share = ALIGN_FRACTION[align] - Number(rightToLeft);
  return { ...laid, marks: moved(laid.marks, (width - laid.width) * share, 0) };
}

function layOutList(list: List, around: Setting): Laid {
  const { depth, measurer } = around;
  const size = around.size * (depth === 1 ? INNER_SCALE : 1);
  const setting = { ...around, size, depth: depth + 1, balanced: false };
  const numberSetting: Setting = { ...setting, ink: 'accent', font: { ...setting.font, bold: true } };
  const numberWidth = measurer.advance(`${'0'.repeat(`${list.last}`.length)}.`, numberSetting.font);
  const indent = (list.start === null ? LIST_INDENT : numberWidth + 0.5) * size;
  const rightToLeft = runsFromRight([list]);
  const items = list.items.map(({ blocks }, index) => {
    const marker = ({ baseline }: Laid, room: number): Mark[] => {
      const y = baseline || size;
      if (list.start !== null) {
        const mark = wordsMark(`${list.start + index}.`, 0, y, numberSetting, rightToLeft);
        return [{ ...mark, x: Math.max(0, room - 0.5 * size - mark.width) }];
      }
      const [width, height] = depth % 2 === 0 ? [0.32 * size, 0.32 * size] : [0.42 * size, 0.09 * size];
      return [
        fill(
          depth === 0 ? 'accent' : 'muted',
          Math.min(0.12 * size, room / 4),
          y - 0.3 * size - height / 2,
          width,
          height,
          height / 2,
        ),
      ];
    };
    const laid = indented(blocks, indent, setting, marker, rightToLeft);
    return { ...laid, height: Math.max(laid.height, setting.leading * size) };
  });
  const gap = (depth === 0 ? GAPS.item : GAPS.innerItem) * size;
  return aligned(
    stacked(items, () => gap),
    around,
    rightToLeft,
  );
}

function layOutFormula({ tex }: Formula, setting: Setting): Laid {
  const drawing = setting.measurer.typeset(mathPiece(tex, true))?.drawing;
  if (!drawing) return layOutParagraph([failedFormula(tex, setting)], { ...setting, align: 'center' });
  const natural = setting.size * MATH_SCALE * DISPLAY_SCALE;
  const rigidWidth = drawing.width * natural;
  // A formula is never cut off at the side, however small that makes it.
  const scale = natural * Math.min(1, setting.width / rigidWidth);
  const [width, height, y] = [drawing.width * scale, drawing.height * scale, DISPLAY_MARGIN * setting.size];
  const [x, baseline] = [(setting.width - width) / 2, y + drawing.baseline * scale];
  const marks: Mark[] = [
    { kind: 'drawing', drawing, ink: setting.ink, x, y, width, height },
    { kind: 'line', text: drawing.words, x, y: baseline, width, height: scale },
  ];
  return {
    marks,
    height: height + 2 * y,
    width: setting.width,
    rigidWidth,
    baseline,
    tooWide: scale < natural * setting.minScale,
  };
}

function layOutBlock(block: Block, setting: Setting): Laid {
  const { size, width } = setting;
  switch (block.kind) {
    case 'paragraph':
      return layOutParagraph(spansOf(block.inlines, setting), setting);
    case 'heading': {
      const own: Setting = {
        ...setting,
        size: size * (HEADING_SCALES[block.level - 1] ?? 1),
        font: { role: 'title', bold: true, italic: false },
        ink: block.level > 2 ? 'accent' : setting.ink,
        leading: 1.25,
      };
      return layOutParagraph(spansOf(block.inlines, own), own);
    }
    case 'list':
      return layOutList(block, setting);
    case 'quote': {
      const bar = ({ height }: Laid): Mark[] => [
        fill('accent', 0, 0, QUOTE_BAR * size, height, (QUOTE_BAR * size) / 2),
      ];
      const laid = indented(block.blocks, QUOTE_INDENT * size, { ...setting, ink: 'muted' }, bar);
      return aligned(laid, setting, runsFromRight(block.blocks));
    }
    case 'rule':
      return { ...NOTHING, marks: [fill('line', 0, 0.2 * size, width, 0.05 * size)], height: 0.45 * size, width };
    case 'math':
      return layOutFormula(block, setting);
    case 'code':
      return layOutCode(block, setting);
    case 'table':
      return layOutTable(block, setting);
  }
}

/** Returns the gap between two blocks, in ems, outside any list. */
export function gapBetween(above: Block | undefined, below: Block | undefined): number {
  if (above?.kind === 'heading') return GAPS.afterHeading;
  if (below?.kind === 'heading') return GAPS.beforeHeading;
  return below?.kind === 'list' && (above?.kind === 'list' || above?.kind === 'paragraph') ? GAPS.item : GAPS.block;
}

export function layOutBlocks(blocks: readonly Block[], setting: Setting): Laid {
  const closeness = setting.depth > 0 ? GAPS.innerItem / GAPS.item : 1;
  return stacked(
    blocks.map((block) => layOutBlock(block, setting)),
    (index) => gapBetween(blocks[index - 1], blocks[index]) * closeness * setting.size,
  );
}
