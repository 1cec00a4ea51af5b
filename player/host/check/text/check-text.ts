/** Lays a show's text out as the page will, and finds what does not fit and what no font has. */

import type { Font as FontFile } from 'fontkit';
import type { Diagnostic, Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import { fileNamesOf } from '../../../../schema/show/files.ts';
import { DEFAULT_FONT } from '../../../../schema/show/fonts.ts';
import { isObject } from '../../../../schema/show/items.ts';
import type { Graph, Item, ItemId, RichText, Show, ShowObject, Text } from '../../../../schema/show/show.ts';
import type { Size } from '../../../../schema/show/size.ts';
import { misfitProblem } from '../../../layout/misfit.ts';
import { ShowLayout } from '../../../layout/show-layout.ts';
import { type Drawing, pieceKey } from '../../../protocol/media/typeset.ts';
import type { SlideGeometry } from '../../../protocol/session.ts';
import { cursorBelow, placeText } from '../../../text/place-text.ts';
import { drawingOf } from '../../../text/rich/graph-drawing.ts';
import { textOfLabel } from '../../../text/rich/label-text.ts';
import { layOutRichText } from '../../../text/rich/lay-out.ts';
import type { Measurer } from '../../../text/rich/marks.ts';
import { graphPiece, piecesOf } from '../../../text/rich/pieces.ts';
import { labelsIn, typefacesOf, type Words, wordsIn } from '../../../text/rich/typefaces.ts';
import type { AccessibleFile } from '../../show/files/file-access.ts';
import { readWhole } from '../../show/files/read.ts';
import { typeset } from '../../show/typeset/typeset.ts';
import { builtInFonts, openFont } from '../contents/font-metrics.ts';
import { advanceIn, type FontFiles, fontsOf } from '../contents/theme-metrics.ts';
import { checkGlyphs } from './glyphs.ts';
import { classicMetricsOf, inkOfClassic, offSlideProblems } from './text-fit.ts';

const MAX_FONT_BYTES = 2 ** 27;
/**
 * Pictures are not decoded for the check. Text beside them has the same greatest room whatever their shapes are. For
 * text above, below or around them, this shape is a guess.
 */
const ANY_PICTURE: Size = { width: 16, height: 9 };

/** Returns null for a file that may be on the network while the check is offline. */
type Find = (name: string) => Promise<AccessibleFile | null>;

async function fontFilesOf(show: Show, find: Find): Promise<FontFiles> {
  const files = new Map<string, FontFile | null>();
  for (const { file, use } of fileNamesOf(show)) {
    if (use !== 'font' || files.has(file.name)) continue;
    const opening = find(file.name).then(
      async (found) => found && openFont((await readWhole(found.source, MAX_FONT_BYTES)).bytes),
    );
    // A font that is offline is left out, and one that cannot be read is null.
    await opening.then((font) => font && files.set(file.name, font)).catch(() => files.set(file.name, null));
  }
  return files;
}

/** Checks the texts and graphs of one show. A text at the cursor depends on the one before it, whatever its kind. */
class TextChecker {
  readonly #show: Show;
  readonly #slide: SlideGeometry;
  readonly #fonts: FontFiles;
  readonly #layout: ShowLayout;
  /** This holds the height of the cursor below each text so far. It is NaN where a font's size cannot be known. */
  readonly #cursors = new Map<ItemId | null, number>([[null, 0]]);

  constructor(show: Show, slide: SlideGeometry, fonts: FontFiles) {
    [this.#show, this.#slide, this.#fonts] = [show, slide, fonts];
    this.#layout = new ShowLayout(show, slide.width / slide.height, {
      measurerOf: (text) => this.#measurerOf(text),
      sizeOf: async (media) => (media.kind === 'graph' ? this.#drawingOf(media) : ANY_PICTURE),
      cursorBelow: async (id) => this.#cursors.get(id) ?? Number.NaN,
    });
  }

  /** The objects must be checked in the order of the show. */
  async check(object: ShowObject): Promise<Problem[]> {
    if (object.kind === 'text') return this.#checkClassic(object);
    if (object.kind === 'rich-text') return this.#checkRich(object);
    if (object.kind === 'label') {
      const text = textOfLabel(object);
      return this.#checkWords(wordsIn(text, await this.#measurerOf(text)), text.font);
    }
    return object.kind === 'graph' ? this.#checkWords(labelsIn(await this.#drawingOf(object)), null) : [];
  }

  async #drawingOf(graph: Graph): Promise<Drawing> {
    return drawingOf(graph, await typeset(graphPiece(graph, this.#show)));
  }

  async #measurerOf(text: RichText): Promise<Measurer> {
    const answers = new Map(
      await Promise.all(
        piecesOf(text, this.#show).map(async ({ piece }) => [pieceKey(piece), await typeset(piece)] as const),
      ),
    );
    return {
      advance: advanceIn(typefacesOf(this.#show.theme, text.font), this.#fonts),
      typeset: (piece) => answers.get(pieceKey(piece)),
      pictureSize: () => ANY_PICTURE,
    };
  }

  #checkWords(words: readonly Words[], own: RichText['font']): Promise<Problem[]> {
    const typefaces = typefacesOf(this.#show.theme, own);
    return checkGlyphs(
      words.map(({ text, font }) => ({ text, fonts: fontsOf(typefaces[font.role], font, this.#fonts) })),
    );
  }

  async #checkClassic(text: Text): Promise<Problem[]> {
    const metrics = await classicMetricsOf(text, this.#fonts);
    const placed = metrics && placeText(text, metrics, this.#slide, this.#cursors.get(text.follows) ?? Number.NaN);
    this.#cursors.set(text.id, placed ? cursorBelow(placed, this.#slide) : Number.NaN);
    const own = text.font && this.#fonts.get(text.font.name);
    const fonts = [...(own ? [() => own] : []), ...builtInFonts(DEFAULT_FONT)];
    const ink = placed && inkOfClassic(placed, this.#slide);
    return [
      ...(ink ? offSlideProblems(text, ink) : []),
      ...(own === undefined ? [] : await checkGlyphs([{ text: text.text, fonts }])),
    ];
  }

  async #checkRich(text: RichText): Promise<Problem[]> {
    const [measurer, place] = [await this.#measurerOf(text), await this.#layout.placeOf(text)];
    const glyphs = await this.#checkWords(wordsIn(text, measurer), text.font);
    if (!place?.text) return glyphs;
    const { area, misfit, cursorBelow = Number.NaN } = place;
    this.#cursors.set(text.id, cursorBelow);
    const { em, room } = place.text;
    const lines = text.placement.laidOut
      ? []
      : layOutRichText(text, room, measurer).marks.filter(({ kind }) => kind === 'line');
    const across = (ems: number): number => ((area.x + ems * em) * this.#slide.height) / this.#slide.width;
    const ink = lines.length > 0 && {
      left: across(Math.min(...lines.map(({ x }) => x))),
      right: across(Math.max(...lines.map(({ x, width }) => x + width))),
      // The room above the first line's letters and below the last one's may leave the slide.
      top: 1 - area.y - 0.3 * em,
      bottom: 1 - area.y - area.height + 0.15 * em,
    };
    return [...(misfit ? [misfitProblem(text, misfit)] : []), ...(ink ? offSlideProblems(text, ink) : []), ...glyphs];
  }
}

export async function checkText(
  show: Show,
  slide: SlideGeometry,
  shown: ReadonlySet<Item>,
  find: Find,
): Promise<Diagnostic[]> {
  const checker = new TextChecker(show, slide, await fontFilesOf(show, find));
  const found: Diagnostic[] = [];
  for (const object of show.items.filter(isObject)) {
    const problems = await checker.check(object);
    if (shown.has(object)) found.push(...problems.map((problem) => ({ ...problem, file: show.file, ...object.at })));
  }
  return found;
}
