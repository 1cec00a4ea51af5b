/**
 * Connects the layout to the page's fonts and decoders. `kinds.ts` loads this file, and with it rich text and graphs,
 * only for a show that needs them.
 */
import type { ShowObject } from '../../schema/show/show.ts';
import { ShowLayout } from '../layout/show-layout.ts';
import type { LoadContext } from '../scene/object-content.ts';
import { loadDrawing } from './graph/graph-content.ts';
import { measurePicture } from './picture/measure.ts';
import { resourcesOf } from './rich-text/resources.ts';
import { cursorAfter } from './text/typesetter.ts';

export { loadGraphContent } from './graph/graph-content.ts';
export { loadRichTextContent } from './rich-text/rich-text-content.ts';

const layouts = new WeakMap<LoadContext, ShowLayout>();

export function placeInShow(object: ShowObject, context: LoadContext): ReturnType<ShowLayout['placeOf']> {
  const { show, slide } = context;
  const layout =
    layouts.get(context) ??
    new ShowLayout(show, slide.width / slide.height, {
      measurerOf: (text) => resourcesOf(text, context),
      sizeOf: (media) => (media.kind === 'graph' ? loadDrawing(media, context) : measurePicture(media, context)),
      cursorBelow: (id) => cursorAfter(id, context),
    });
  layouts.set(context, layout);
  return layout.placeOf(object);
}
