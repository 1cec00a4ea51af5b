/** A 3D model, from a file or built in. */

import { SCALABLE_OBJECT_ATTRIBUTES, SHAPE } from '../common/attributes.ts';
import { type CheckedTag, contentOf, get } from '../common/checked-tag.ts';
import { defaulted, optional, tag } from '../common/definition.ts';
import { composeTurns } from '../common/rotations.ts';
import type { Box, FileName, ObjectBase } from '../common/types.ts';
import { keywords, orKeywords } from '../common/value-type.ts';
import { BOX, FILE, TEXT } from '../common/values.ts';
import { commonFields, type NewObject, type ObjectKind, type ReadContext, usedAs } from './object-kind.ts';

export interface Model extends ObjectBase {
  readonly kind: 'model';
  readonly source: FileName | 'sphere' | 'box';
  /** The part of the model to show, in fractions of its bounding box. */
  readonly region: Box | null;
  readonly glossy: boolean;
  /** Patterns for the names of the nodes to show. If it is null, every node shows that `hide` does not match. */
  readonly parts: readonly string[] | null;
  readonly hide: readonly string[];
  /** A table with a row for each copy of the model. */
  readonly instances: FileName | null;
  /** Patterns or numbers that choose the animations to play. If it is null, the first one plays. */
  readonly animations: readonly string[] | null;
  /** OpenSceneGraph's reader options, such as `noRotation`. */
  readonly options: string;
}

/** With a theme, a model that has no `rotate` is seen from 30° to the right and 20° above. */
const THEMED_VIEW = composeTurns([20, 1, 0, 0], [-30, 0, 0, 1], null, null);

const MODEL_SOURCE = orKeywords(FILE, { sphere: 'sphere', box: 'box' });

const MODEL = {
  region: optional(BOX, 'The part of the model to show, in fractions of its bounding box.'),
  effect: defaulted(keywords<boolean>({ glossy: true, SpecularHighlights: true }), false, 'Adds highlights.'),
  parts: optional(TEXT, 'Shows only the nodes with these names, parted by commas; * and ? are wildcards.'),
  hide: optional(TEXT, 'Hides the nodes with these names, parted by commas; * and ? are wildcards.'),
  instances: optional(FILE, 'A .csv file with a row for each copy of the model.'),
  animation: optional(TEXT, 'The animations to play, by name, pattern or number from 0; or none. Default: the first.'),
  options: defaulted(TEXT, '', 'Options for reading the file, such as noRotation.'),
};

function patternsIn(text: string | null): string[] | null {
  return text?.trim() ? text.split(',').flatMap((pattern) => pattern.trim() || []) : null;
}

function readModel(model: CheckedTag, context: ReadContext): NewObject<Model> | null {
  const source = contentOf(model, MODEL_SOURCE);
  if (!source) return null;
  const { at, values } = model;
  const { placement, ...fields } = commonFields(model, context);
  const isTurned = [SHAPE.rotate, SHAPE.rotate1, SHAPE.rotate2, SHAPE.rotate3].some((turn) => values.has(turn));
  const takesView = context.themed && !isTurned && placement.frame === 'slide' && !placement.path?.camera;
  return {
    kind: 'model',
    at,
    source,
    region: get(values, MODEL.region),
    glossy: get(values, MODEL.effect),
    parts: patternsIn(get(values, MODEL.parts)),
    hide: patternsIn(get(values, MODEL.hide)) ?? [],
    instances: get(values, MODEL.instances),
    animations: patternsIn(get(values, MODEL.animation)),
    options: get(values, MODEL.options),
    placement: takesView ? { ...placement, seenFrom: THEMED_VIEW } : placement,
    ...fields,
  };
}

export const MODEL_KIND: ObjectKind<Model, 'model'> = {
  tags: {
    model: {
      ...tag('A 3D model from a file, or a sphere or box.', {
        text: MODEL_SOURCE,
        attributes: { ...SCALABLE_OBJECT_ATTRIBUTES, ...MODEL },
      }),
      read: readModel,
    },
  },
  files: ({ source, instances }) => [
    ...usedAs('model', typeof source === 'string' ? null : source),
    ...usedAs('table', instances),
  ],
  outline: ({ source }) => `[${typeof source === 'string' ? source : 'model'}]`,
};
