import type { RichText, ShowObject } from '../../../schema/show/show.ts';
import { runOf } from '../../layout/runs.ts';
import type { LoadContext } from '../../scene/object-content.ts';
import type { Measurer } from '../../text/rich/marks.ts';
import { type Palette, paletteOf } from '../../text/rich/palette.ts';
import { wordsIn } from '../../text/rich/typefaces.ts';
import { type Fonts, loadFonts } from './fonts.ts';
import { loadPictures, type TextPicture } from './pictures.ts';
import { loadPieces } from './pieces.ts';

/** All that a rich text needs in order to be measured and drawn. */
export interface TextResources extends Measurer {
  readonly fonts: Fonts;
  readonly pictures: ReadonlyMap<string, TextPicture>;
}

/** The layout measures a text before it is drawn, so the two share what was loaded. Each reading of a show has new texts. */
const loaded = new WeakMap<LoadContext, Map<RichText, Promise<TextResources>>>();

async function load(text: RichText, context: LoadContext): Promise<TextResources> {
  const [typeset, pictures] = await Promise.all([loadPieces(text, context), loadPictures(text, context)]);
  const others = { typeset, pictureSize: (name: string) => pictures.get(name)?.natural ?? null };
  const fonts = await loadFonts(wordsIn(text, others), text.font, text.at, context);
  return { ...others, advance: fonts.advance, fonts, pictures };
}

export function resourcesOf(text: RichText, context: LoadContext): Promise<TextResources> {
  const texts = loaded.get(context) ?? new Map<RichText, Promise<TextResources>>();
  const resources = texts.get(text) ?? load(text, context);
  loaded.set(context, texts.set(text, resources));
  return resources;
}

/** Returns the colours for an object, which suit the colour of its own slide. */
export function paletteFor(object: ShowObject, { show, clearColor }: LoadContext, overPicture = false): Palette {
  return paletteOf(
    show.theme,
    runOf(show, object).slide?.color ?? show.theme?.colors.background ?? clearColor,
    overPicture,
  );
}
