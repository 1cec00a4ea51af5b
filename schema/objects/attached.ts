/** What labels and part buttons share. They have no place of their own, and go wherever another object goes. */
import type { Values } from '../common/checked-tag.ts';
import { placementOf, SLIDE_CENTER } from '../common/placement.ts';
import type { ItemId, ObjectBase, Placement } from '../common/types.ts';
import type { ObjectKind } from './object-kind.ts';

export interface Attached extends ObjectBase {
  /** The object that it is attached to, which lies below it in its layer. */
  readonly of: ItemId;
  /** Patterns for the names of a model's parts. If the list is empty, it is attached to the whole object. */
  readonly parts: readonly string[];
}

/** What a `click_to_…` tag with `of` makes. It draws nothing, and is pressed wherever its parts show. */
export interface PartButton extends Attached {
  readonly kind: 'part-button';
}

/** `hud` and `camera_path` decide an object's depth in stereo, so what is attached to it takes them over. */
export function attachedPlacement({ hud, path }: Placement, values: Values): Placement {
  return { ...placementOf(values, SLIDE_CENTER), hud, path: path?.camera ? path : null };
}

export const PART_BUTTON_KIND: ObjectKind<PartButton, never> = { tags: {}, files: () => [], outline: () => null };
