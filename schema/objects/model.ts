/** A 3D model, from a file or built in. */

import { SCALABLE_OBJECT_ATTRIBUTES, SHAPE } from '../common/attributes.ts';
import { type CheckedTag, contentOf, get } from '../common/checked-tag.ts';
import { defaulted, optional, tag } from '../common/definition.ts';
import type { Direction, FileName, ObjectBase } from '../common/types.ts';
import { keywords, orKeywords } from '../common/value-type.ts';
import { DIRECTION, FILE, NAMES, NOT_NEGATIVE, ON_OFF, TEXT } from '../common/values.ts';
import { type Region, regionOf, VARIABLE_BOX } from '../properties/variables.ts';
import { commonFields, type NewObject, type ObjectKind, type ReadContext, usedAs } from './object-kind.ts';

export interface Model extends ObjectBase, Region {
  readonly kind: 'model';
  readonly source: FileName | 'sphere' | 'box';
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
  /** Patterns for the parts that take the place and size of the whole. */
  readonly focus?: readonly string[];
  /** Patterns for the parts that stay solid while the others are faint. */
  readonly highlight?: readonly string[];
  /** Each part moves away from the model's centre by this many times its distance. */
  readonly explode?: number;
  /** This is set if the cuts that `region` makes in closed parts get flat faces. */
  readonly cap?: true;
  /** Without this, the model has Present3D's headlight. */
  readonly lighting?: 'studio';
  /** A panorama that gives the studio light. */
  readonly environment?: FileName;
  readonly shadow?: true;
  /** Without this, dragging the model turns the whole slide. */
  readonly drag?: 'object' | 'none';
}

/** With a theme, a model that has no `rotate` is seen from 30° to the right and 20° above. */
const THEMED_VIEW: Direction = [30, 20];

const MODEL_SOURCE = orKeywords(FILE, { sphere: 'sphere', box: 'box' });

/** A `<change>` takes these attributes too. */
export const PARTS = {
  from: optional(DIRECTION, 'Where a model or a volume is seen from, in degrees to its right and above it.'),
  parts: optional(NAMES, 'Shows only the parts with these names; * and ? are wildcards.'),
  hide: optional(NAMES, 'Hides the parts with these names; * and ? are wildcards.'),
  focus: optional(NAMES, 'The parts that take the place and size of the whole model.'),
  highlight: optional(NAMES, 'The parts that stand out while the others become faint.'),
  explode: optional(NOT_NEGATIVE, 'Moves each part away from the model’s centre, by this many times its distance.'),
};

export const MODEL = {
  region: optional(VARIABLE_BOX, 'The part of the model to show, in fractions of its bounding box.'),
  effect: defaulted(keywords<boolean>({ glossy: true, SpecularHighlights: true }), false, 'Adds highlights.'),
  cap: optional(ON_OFF, 'Closes the cuts that region makes with flat faces. It is on with a theme.'),
  lighting: optional(
    keywords({ classic: 'classic', studio: 'studio' }),
    'Present3D’s headlight, or soft light from all round. It is studio with a theme or an environment.',
  ),
  environment: optional(FILE, 'An .hdr or .exr panorama that gives the studio light.'),
  shadow: defaulted(ON_OFF, false, 'Adds a soft shadow below the model.'),
  drag: optional(
    keywords({ slide: 'slide', object: 'object', none: 'none' }),
    'Whether dragging turns the whole slide, this object alone, or nothing. It is object with a theme.',
  ),
  instances: optional(FILE, 'A .csv file with a row for each copy of the model.'),
  animation: optional(NAMES, 'The animations to play, by name, pattern or number from 0; or none. Default: the first.'),
  options: defaulted(TEXT, '', 'Options for reading the file, such as noRotation.'),
};

function unlessEmpty(names: readonly string[] | null): readonly string[] | null {
  return names?.length ? names : null;
}

/** Reads the attributes that Present3D lacks. A model that uses none of them has none of these fields. */
function addedFields({ values, at }: CheckedTag, { themed, report }: ReadContext): Partial<Model> {
  const [focus, highlight] = [unlessEmpty(get(values, PARTS.focus)), unlessEmpty(get(values, PARTS.highlight))];
  const [explode, environment] = [get(values, PARTS.explode), get(values, MODEL.environment)];
  const lighting = get(values, MODEL.lighting) ?? (themed || environment ? 'studio' : 'classic');
  if (environment && lighting === 'classic')
    report('no-effect', at, 'environment has no effect beside lighting="classic"', 'Keep one of the two.');
  return {
    ...(focus && { focus }),
    ...(highlight && { highlight }),
    ...(explode ? { explode } : {}),
    ...((get(values, MODEL.cap) ?? themed) && { cap: true }),
    ...(lighting === 'studio' && { lighting, ...(environment && { environment }) }),
    ...(get(values, MODEL.shadow) && { shadow: true }),
  };
}

/** Reads the fields that a model and a volume share. */
export function solidFields(
  solid: CheckedTag,
  context: ReadContext,
): ReturnType<typeof commonFields> & { drag: 'slide' | 'object' | 'none' } {
  const { values } = solid;
  const { placement, ...fields } = commonFields(solid, context);
  const isTurned = [SHAPE.rotate, SHAPE.rotate1, SHAPE.rotate2, SHAPE.rotate3].some((turn) => values.has(turn));
  const isThemedOnSlide = context.themed && placement.frame === 'slide' && !placement.path?.camera;
  const seenFrom = get(values, PARTS.from) ?? (isThemedOnSlide && !isTurned ? THEMED_VIEW : null);
  const drag = get(values, MODEL.drag) ?? (isThemedOnSlide ? 'object' : 'slide');
  return { placement: seenFrom ? { ...placement, seenFrom } : placement, ...fields, drag };
}

function readModel(model: CheckedTag, context: ReadContext): NewObject<Model> | null {
  const source = contentOf(model, MODEL_SOURCE);
  if (!source) return null;
  const { at, values } = model;
  const { drag, ...fields } = solidFields(model, context);
  return {
    kind: 'model',
    at,
    source,
    ...regionOf(get(values, MODEL.region)),
    glossy: get(values, MODEL.effect),
    parts: unlessEmpty(get(values, PARTS.parts)),
    hide: get(values, PARTS.hide) ?? [],
    instances: get(values, MODEL.instances),
    animations: unlessEmpty(get(values, MODEL.animation)),
    options: get(values, MODEL.options),
    ...fields,
    ...addedFields(model, context),
    ...(drag !== 'slide' && { drag }),
  };
}

export const MODEL_KIND: ObjectKind<Model, 'model'> = {
  tags: {
    model: {
      ...tag('A 3D model from a file, or a sphere or box.', {
        text: MODEL_SOURCE,
        attributes: { ...SCALABLE_OBJECT_ATTRIBUTES, ...PARTS, ...MODEL },
      }),
      read: readModel,
    },
  },
  files: ({ source, instances, environment }) => [
    ...usedAs('model', typeof source === 'string' ? null : source),
    ...usedAs('table', instances),
    ...usedAs('environment', environment),
  ],
  outline: ({ source }) => `[${typeof source === 'string' ? source : 'model'}]`,
};
