/** Says which fonts a text or a drawing needs, before any of them has been loaded. */
import type { FileName, RichText, Theme } from '../../../schema/show/show.ts';
import type { Drawing, LabelShape } from '../../protocol/media/typeset.ts';
import { layOutRichText } from './lay-out.ts';
import type { Font, Measurer } from './marks.ts';

export interface Words {
  readonly text: string;
  readonly font: Font;
}

const UNTHEMED: Theme['fonts'] = { title: 'sans', body: 'sans', code: 'mono' };

/** `own` is a text's `font` attribute, which replaces all but the font of code. */
export function typefacesOf(theme: Theme | undefined, own: FileName | null): Theme['fonts'] {
  return { ...(theme?.fonts ?? UNTHEMED), ...(own && { title: own, body: own }) };
}

export function fontOfLabel({ monospace, bold = false, italic = false }: LabelShape): Font {
  return { role: monospace ? 'code' : 'body', bold, italic };
}

export function labelsIn({ shapes }: Drawing): Words[] {
  return shapes.flatMap((shape) => (shape.kind === 'label' ? { text: shape.text, font: fontOfLabel(shape) } : []));
}

/** Lists a text's words with their fonts, by setting it once with guessed widths. */
export function wordsIn(text: RichText, others: Omit<Measurer, 'advance'>): Words[] {
  const { marks } = layOutRichText(
    text,
    { width: 1e6, minScale: 1, align: 'start' },
    { ...others, advance: ({ length }) => length },
  );
  return marks.flatMap((mark) =>
    mark.kind === 'words' ? mark : mark.kind === 'drawing' ? labelsIn(mark.drawing) : [],
  );
}
