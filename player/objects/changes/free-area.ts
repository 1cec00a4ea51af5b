import type { ShowObject } from '../../../schema/show/show.ts';
import { freeAreaAround } from '../../layout/free-area.ts';
import type { Area } from '../../layout/parts.ts';
import { runOf } from '../../layout/runs.ts';
import { typeScaleOf } from '../../layout/type-scale.ts';
import type { LoadContext } from '../../scene/object-content.ts';

/** Returns the area around an object that no other object of its run needs, or null if it is placed by number. */
export async function freeAreaOf(
  object: ShowObject,
  { show, slide, placeOf }: LoadContext,
  avoidsOverlaps: boolean,
): Promise<Area | null> {
  const own = await placeOf(object);
  if (!own) return null;
  const others = runOf(show, object).objects.filter((other) => other !== object && other.kind !== 'background');
  const places = await Promise.all(others.map(placeOf));
  const areas = places.flatMap((place) => (place && place.area.height > 0 ? place.area : []));
  return freeAreaAround(own.area, areas, typeScaleOf(slide.width / slide.height), avoidsOverlaps);
}
