/** The table of how each kind of object is loaded. The kinds themselves are listed in `schema/objects/kinds.ts`. */
import type { ShowObject } from '../../schema/show/show.ts';
import type { LoadContext, ObjectLoaders } from '../scene/object-content.ts';
import { loadBackgroundContent } from './background/background-content.ts';
import { loadModelContent } from './model/model-content.ts';
import { loadPictureContent } from './picture/picture-content.ts';
import { loadTextContent } from './text/text-content.ts';

const laidOut = (): Promise<typeof import('./laid-out.ts')> => import('./laid-out.ts');

export const OBJECT_LOADERS: ObjectLoaders = {
  background: { shape: 'flat', load: loadBackgroundContent },
  text: { shape: 'flat', load: loadTextContent },
  'rich-text': { shape: 'flat', load: async (...request) => (await laidOut()).loadRichTextContent(...request) },
  graph: { shape: 'flat', load: async (...request) => (await laidOut()).loadGraphContent(...request) },
  picture: { shape: 'flat', load: loadPictureContent },
  model: { shape: 'solid', load: loadModelContent },
};

/** Whether the object has depth, and so is worth turning or walking through. It need not be loaded. */
export function isSolid({ kind }: ShowObject): boolean {
  return OBJECT_LOADERS[kind].shape === 'solid';
}

/** This is `LoadContext.placeOf`. */
export async function placeOf(object: ShowObject, context: LoadContext): ReturnType<LoadContext['placeOf']> {
  const { laidOut: isLaidOut, box } = object.placement;
  return isLaidOut || box || object.kind === 'rich-text' ? (await laidOut()).placeInShow(object, context) : null;
}
