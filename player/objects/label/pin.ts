import type { Vector3 } from 'three';
import type { ItemId } from '../../../schema/show/show.ts';
import type { Home } from '../../layout/labels.ts';
import type { SlideGeometry } from '../../protocol/session.ts';
import type { SceneObject } from '../../scene/scene-object.ts';

/** Where a label's point is in one frame. */
export interface Sighting extends Home {
  /** The point's distance from the eye, along the line of sight to the slide. */
  readonly depth: number;
  /** The label would like to be this far above its point. */
  readonly rise: number;
  /** This falls from 1 to 0 as the part fades out, is cut away, or leaves the picture. */
  readonly presence: number;
  /** This rises from 0 to 1 as the point is hidden, or its part becomes faint. */
  readonly dimness: number;
}

/** Holds a label's point on its object. */
export interface Pin {
  /** Returns where the point is once the layer with this top has settled, if nobody has turned anything. */
  homeAt(top: ItemId): Home;
  sight(target: SceneObject): Sighting;
}

/** Returns where a point in eye space is seen, in heights of the slide from its top left corner. */
export function onSlide({ x, y, z }: Vector3, slide: SlideGeometry): Pick<Sighting, 'x' | 'y' | 'depth'> {
  const perMetre = slide.distance / slide.height / Math.max(-z, 1e-9);
  return { x: slide.width / slide.height / 2 + x * perMetre, y: 0.5 - y * perMetre, depth: -z };
}
