/**
 * Layout is a pure function of sizes. These types are what it takes and gives. Lengths are in heights of the slide, from
 * its top left corner, so the slide is 1 high and its aspect ratio wide.
 */
import type { ItemId, Vec3 } from '../../schema/show/show.ts';
import type { Room } from '../text/rich/lay-out.ts';
import type { Area, Laid } from '../text/rich/marks.ts';

export type { Area };

export interface TextPart {
  readonly kind: 'text';
  readonly id: ItemId;
  /** The parts of one revealed text have the same number here, and stay together. */
  readonly group: ItemId;
  /** The author's `character_size` and `alignment`, which override the layout's. */
  readonly em: number | null;
  readonly align: Room['align'] | null;
  readonly rightToLeft: boolean;
  /** Returns the gap in ems between it and a text above it. Without one, that is the gap at the top of its area. */
  gapBelow(above: TextPart | undefined): number;
  measure(room: Room): Omit<Laid, 'marks'>;
}

/** A picture, movie, model or graph. */
export interface MediaPart {
  readonly kind: 'media';
  readonly id: ItemId;
  /** Its width divided by its height. It is 1 for a model without labels, which takes the room of the sphere around it. */
  readonly aspect: number;
  /** A model with labels needs more of the slide's width than its share. */
  readonly hasLabels?: boolean;
  /** A picture can be cropped to fill its place. A model or a graph cannot. */
  readonly croppable: boolean;
  readonly fit: 'contain' | 'cover' | null;
  /** For a graph, this is its height in ems of its labels. They are kept from growing far beyond the text's size. */
  readonly heightEms: number | null;
  /** The author's `scale`, at most 1, which makes it smaller within its place. */
  readonly scale: number;
  readonly caption: TextPart | null;
}

export type Part = TextPart | MediaPart;

export interface Decoration extends Area {
  readonly ink: 'accent' | 'scrim';
}

export interface Place {
  readonly area: Area;
  /** Whether a picture fills the area and is cropped, instead of being whole within it. */
  readonly cropped?: boolean;
  /** A text has the size of its em here, and the room in which it was measured. */
  readonly text?: { readonly em: number; readonly room: Room };
  /** This is set for a text that does not fit at the smallest size. One that is too tall is cut off at its area's foot. */
  readonly misfit?: 'tall' | 'wide';
  /** Whether it lies on the picture or model that fills the slide. */
  readonly onTop?: boolean;
  /** These are drawn behind a text, and appear with it. */
  readonly decorations?: readonly Decoration[];
  /** An object with a `position` has that here. Its area moves with this point when that has depth. */
  readonly anchor?: Vec3;
  /** For a text at Present3D's cursor, this is the cursor's y after it, as a fraction from the slide's foot. */
  readonly cursorBelow?: number;
}

export type Places = readonly (readonly [ItemId, Place])[];

export function bottomOf({ y, height }: Area): number {
  return y + height;
}

/** Returns the largest area of this aspect ratio in the middle of `area`. */
export function contained(aspect: number, area: Area, scale = 1): Area {
  const height = Math.min(area.height, area.width / aspect) * scale;
  const width = height * aspect;
  return { x: area.x + (area.width - width) / 2, y: area.y + (area.height - height) / 2, width, height };
}

export function movedDown(places: Places, distance: number): Places {
  return places.map(([id, place]) => [id, { ...place, area: { ...place.area, y: place.area.y + distance } }]);
}
