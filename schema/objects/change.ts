/** A `<change>` moves an object to new values. It is an item of its layer, so later layers inherit it as they do objects. */
import { IN_BOX, PLACE, SHAPE } from '../common/attributes.ts';
import { type CheckedTag, get } from '../common/checked-tag.ts';
import { defaulted, optional, tag } from '../common/definition.ts';
import { DEFAULT_EASE, EASE } from '../common/easing.ts';
import { positionIn } from '../common/placement.ts';
import { composeTurns } from '../common/rotations.ts';
import type { AxisAngle, Box, Direction, ItemBase, ItemId, Rectangle, Vec3 } from '../common/types.ts';
import { numbers, type ValueType } from '../common/value-type.ts';
import { NAMES, NOT_NEGATIVE, OPACITY } from '../common/values.ts';
import type { Report } from '../diagnostics/report.ts';
import type { ShowObject } from './kinds.ts';
import { PARTS } from './model.ts';
import { SHADING, type ValueWindow } from './volume.ts';

export interface Change extends ItemBase {
  readonly kind: 'change';
  readonly of: ItemId;
  readonly delaySeconds: number;
  readonly durationSeconds: number;
  /** The name of the easing function, as gsap spells it. */
  readonly ease: string;
  readonly to: ChangedValues;
}

/** The values that a change ends with. An empty list of parts undoes the attribute. */
export interface ChangedValues {
  readonly position?: Vec3;
  /** For a text, or an object in a box or a layout, this is a multiple of the size that it has there. */
  readonly scale?: number;
  readonly box?: Rectangle;
  readonly rotate?: AxisAngle;
  readonly opacity?: number;
  /** The `region` of a picture or movie. */
  readonly crop?: Rectangle;
  /** The `region` of a model or a volume. */
  readonly region?: Box;
  readonly from?: Direction;
  readonly parts?: readonly string[];
  readonly hide?: readonly string[];
  readonly focus?: readonly string[];
  readonly highlight?: readonly string[];
  readonly explode?: number;
  readonly alpha?: number;
  readonly cutoff?: number;
  readonly window?: ValueWindow;
}

const REGION_NUMBERS = numbers(
  [4, 6],
  'x0 y0 x1 y1 for a picture, or x0 y0 z0 x1 y1 z1 for a model or a volume',
  (all) => all,
);
const REGION: ValueType<readonly number[]> = {
  ...REGION_NUMBERS,
  takesBlank: true,
  read: (text, place) => (text.trim() === '' ? [] : REGION_NUMBERS.read(text, place)),
};

export const CHANGE = {
  of: optional({ ...NAMES, takesBlank: undefined }, 'The id of the object to change, or of several.'),
  duration: defaulted(NOT_NEGATIVE, 1, 'Seconds that the change takes.'),
  delay: defaulted(NOT_NEGATIVE, 0, 'Seconds from entering the layer until the change starts.'),
  ease: defaulted(EASE, DEFAULT_EASE, 'How the change speeds up and slows down.'),
  scale: optional(NOT_NEGATIVE, 'The new scale. For a text, or in a box or a layout, 1 is the size that it has there.'),
  opacity: optional(OPACITY, 'The new opacity. It multiplies fade.'),
  region: optional(REGION, 'The new part of the picture, model or volume to show. An empty one is the whole.'),
};

const { rotate, rotate1, rotate2, rotate3 } = SHAPE;
const TURNS = { rotate, rotate1, rotate2, rotate3 };

export const CHANGE_TAG = tag('Moves an object of this slide to new values, which hold for the layers that follow.', {
  required: ['of'],
  attributes: { ...CHANGE, position: PLACE.position, ...IN_BOX, ...TURNS, ...PARTS, ...SHADING },
});

/** The attributes that can change on each kind of object, as an author writes them. */
function attributesFor({ kind, placement }: ShowObject): string[] {
  if (kind === 'label') return ['opacity'];
  const common = ['position', 'scale', ...(placement.frame === 'slide' ? ['box'] : []), 'rotate', 'opacity'];
  if (kind === 'model') return [...common, 'region', ...Object.keys(PARTS)];
  if (kind === 'volume') return [...common, 'region', 'from', ...Object.keys(SHADING)];
  return kind === 'picture' ? [...common, 'region'] : common;
}

function regionFor({ kind }: ShowObject, region: readonly number[]): ChangedValues | null {
  if (kind !== 'picture') {
    const [x0 = 0, y0 = 0, z0 = 0, x1 = 1, y1 = 1, z1 = 1] = region;
    return region.length === 4 ? null : { region: [x0, y0, z0, x1, y1, z1] };
  }
  const [x0 = 0, y0 = 0, x1 = 1, y1 = 1] = region;
  return region.length === 6 || x0 === x1 || y0 === y1 ? null : { crop: [x0, y0, x1, y1] };
}

/** Returns the values that the tag gives to one object, and reports those that cannot change on it. */
function valuesFor(object: ShowObject, { values, at }: CheckedTag, report: Report): ChangedValues {
  const allowed = attributesFor(object);
  const given = <T>(name: string, value: T | null): T | null => {
    if (value === null || allowed.includes(name)) return value;
    const message = `${name} cannot change on "${object.name}", and is left out`;
    report('cannot-change', at, message, `What can change on it is: ${allowed.join(', ')}.`);
    return null;
  };
  const box = given('box', get(values, IN_BOX.box));
  const position = box ? null : given('position', get(values, PLACE.position));
  const isTurned = Object.values(TURNS).some((turn) => values.has(turn));
  const turn = composeTurns(get(values, rotate), get(values, rotate1), get(values, rotate2), get(values, rotate3));
  const typedRegion = given('region', get(values, CHANGE.region));
  const region = typedRegion && regionFor(object, typedRegion);
  if (typedRegion && !region) {
    const advice = `On a ${object.kind}, it takes ${object.kind === 'picture' ? 'x0 y0 x1 y1' : 'x0 y0 z0 x1 y1 z1'}, two opposite corners.`;
    report('cannot-change', at, `This region does not suit "${object.name}", and is left out`, advice);
  }
  const all = {
    position: position && positionIn(object.placement.frame, position),
    scale: given('scale', get(values, CHANGE.scale)),
    box,
    rotate: given('rotate', isTurned ? turn : null),
    opacity: get(values, CHANGE.opacity),
    from: given('from', get(values, PARTS.from)),
    parts: given('parts', get(values, PARTS.parts)),
    hide: given('hide', get(values, PARTS.hide)),
    focus: given('focus', get(values, PARTS.focus)),
    highlight: given('highlight', get(values, PARTS.highlight)),
    explode: given('explode', get(values, PARTS.explode)),
    alpha: given('alpha', get(values, SHADING.alpha)),
    cutoff: given('cutoff', get(values, SHADING.cutoff)),
    window: given('window', get(values, SHADING.window)),
    ...region,
  };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== null));
}

/** Returns null for a change that leaves the object as it is. */
export function changeOf(object: ShowObject, change: CheckedTag, report: Report): Omit<Change, 'id' | 'below'> | null {
  const { values, at } = change;
  const to = valuesFor(object, change, report);
  if (Object.keys(to).length === 0) {
    report('no-effect', at, 'This <change> changes nothing', `Give it one of: ${attributesFor(object).join(', ')}.`);
    return null;
  }
  return {
    kind: 'change',
    at,
    of: object.id,
    delaySeconds: get(values, CHANGE.delay),
    durationSeconds: get(values, CHANGE.duration),
    ease: get(values, CHANGE.ease),
    to,
  };
}
