/** The table of how each kind of object is loaded. The kinds themselves are listed in `schema/objects/kinds.ts`. */
import type { ShowObject } from '../../schema/show/show.ts';
import type { LoadContext, ObjectLoader, ObjectLoaders } from '../scene/object-content.ts';
import { hasChanges } from '../timeline/steps/changes.ts';
import { loadBackgroundContent } from './background/background-content.ts';
import type { FlatObject } from './changes/flat.ts';
import { loadPictureContent } from './picture/picture-content.ts';
import { loadTextContent } from './text/text-content.ts';
import { loadVolume } from './volume/load-volume.ts';

const laidOut = (): Promise<typeof import('./laid-out.ts')> => import('./laid-out.ts');

/** Makes the row of a flat kind of object that a `<change>` can move. */
function changeable<T extends FlatObject>(load: ObjectLoader<T>['load']): ObjectLoader<T> {
  return {
    shape: 'flat',
    async load(object, detail, context) {
      if (!hasChanges(context.show)) return load(object, detail, context);
      const [content, { withChanges }] = await Promise.all([
        load(object, detail, context),
        import('./changes/flat.ts'),
      ]);
      const loadInShow = (other: FlatObject, show: LoadContext['show']): ReturnType<typeof load> => {
        const inShow: LoadContext = { ...context, show, placeOf: (each) => placeOf(each, inShow) };
        return load(other as T, detail, inShow);
      };
      return withChanges(object, content, loadInShow, detail, context);
    },
  };
}

export const OBJECT_LOADERS: ObjectLoaders = {
  background: { shape: 'flat', load: loadBackgroundContent },
  text: changeable(loadTextContent),
  'rich-text': changeable(async (...request) => (await laidOut()).loadRichTextContent(...request)),
  graph: changeable(async (...request) => (await laidOut()).loadGraphContent(...request)),
  picture: changeable(loadPictureContent),
  model: {
    shape: 'solid',
    load: async (...request) => (await import('./model/model-content.ts')).loadModelContent(...request),
  },
  volume: {
    shape: 'solid',
    load: loadVolume,
  },
  label: {
    shape: 'flat',
    load: async (...request) => (await import('./label/label-content.ts')).loadLabelContent(...request),
  },
  'part-button': {
    shape: 'flat',
    load: async (...request) => (await import('./part-button/part-button-content.ts')).loadPartButton(...request),
  },
};

/** This is `LoadContext.placeOf`. */
export async function placeOf(object: ShowObject, context: LoadContext): ReturnType<LoadContext['placeOf']> {
  const { laidOut: isLaidOut, box } = object.placement;
  return isLaidOut || box || object.kind === 'rich-text' ? (await laidOut()).placeInShow(object, context) : null;
}
