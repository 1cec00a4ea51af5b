/** The picture behind a slide. The slide's `<background>` tag names it, and each fresh layer starts with it. */
import { NO_VALUES } from '../common/checked-tag.ts';
import { optional } from '../common/definition.ts';
import { placementOf, SLIDE_CENTER } from '../common/placement.ts';
import type { FileName, ObjectBase } from '../common/types.ts';
import { ON_OFF } from '../common/values.ts';
import { type NewObject, type ObjectKind, usedAs } from './object-kind.ts';

/** A picture that fills the slide. Of its placement, only `hud` and `fit` have any effect. */
export interface Background extends ObjectBase {
  readonly kind: 'background';
  readonly file: FileName;
}

export const BACKGROUND = { hud: optional(ON_OFF, 'Fixes this background, and later ones, to the eye.') };

/** Present3D stretches the picture to the slide's shape. In a show with a theme it is `cropped` instead. */
export function backgroundOf(file: FileName, hud: boolean, cropped: boolean): NewObject<Background> {
  const placement = { ...placementOf(NO_VALUES, SLIDE_CENTER), hud, ...(cropped && { fit: 'cover' as const }) };
  return { kind: 'background', at: file.at, file, placement, actions: [], alt: null };
}

export const BACKGROUND_KIND: ObjectKind<Background, never> = {
  tags: {},
  files: ({ file }) => usedAs('picture', file),
  outline: () => null,
};
