/** Sets a whole rich text. The page and `p3d check` share this, each with its own `Measurer`. */
import type { RichText } from '../../../schema/show/show.ts';
import { INNER_SCALE, indented, LIST_INDENT, layOutBlocks } from './blocks.ts';
import type { Laid, Measurer, Setting } from './marks.ts';

/** The room that a text is given. `width` is in ems. */
export type Room = Pick<Setting, 'width' | 'minScale' | 'align'>;

const ROLES: Readonly<Record<RichText['role'], Pick<Setting, 'leading' | 'balanced' | 'ink'>>> = {
  title: { leading: 1.16, balanced: true, ink: 'text' },
  body: { leading: 1.4, balanced: false, ink: 'text' },
  caption: { leading: 1.3, balanced: true, ink: 'muted' },
  footer: { leading: 1.2, balanced: false, ink: 'muted' },
};
const PICTURE_HEIGHT = 9;

export function layOutRichText({ role, blocks, indents, color }: RichText, room: Room, measurer: Measurer): Laid {
  const setting: Setting = {
    ...ROLES[role],
    ...room,
    ...(color && { ink: color }),
    ...(room.align === 'center' && { balanced: true }),
    measurer,
    size: indents > 1 ? INNER_SCALE : 1,
    font: { role: role === 'title' ? 'title' : 'body', bold: role === 'title', italic: false },
    depth: indents,
    pictureHeight: PICTURE_HEIGHT,
  };
  return indents > 0 ? indented(blocks, indents * LIST_INDENT, setting) : layOutBlocks(blocks, setting);
}
