/** Applies changes to a picture, a movie or a graph, each of which fits itself into a rectangle. */
import type { Graph, Picture, Placement } from '../../../schema/show/show.ts';
import { centerOfArea, worldPoint } from '../../camera/space.ts';
import type { Detail, LoadContext, Posture } from '../../scene/object-content.ts';
import type { Region } from '../../scene/quad.ts';
import type { FramedContent } from '../picture/quad-content.ts';
import { aspectOf, croppedTo } from '../picture/shape.ts';
import { ChangingValues, changesOf, lastResultOf } from './changing-values.ts';
import { centeredInBox, clampedToOne, type Values, valuesByNumber, valuesInPlace } from './values.ts';

/** No more pixels are loaded ahead of a zoom than for this many times the picture's own size. */
const MAX_ZOOM = 16;

export async function changingFrame(
  object: Picture | Graph,
  content: FramedContent,
  detail: Detail,
  context: LoadContext,
): Promise<FramedContent & { readonly values: ChangingValues }> {
  const { slide, show } = context;
  const { placement } = object;
  const { natural, region, restOf, showRegion } = content.framing;
  const aspect = slide.width / slide.height;
  const place = await context.placeOf(object);
  const [x, y] = placement.scale;
  const own = place
    ? valuesInPlace(placement, centerOfArea(slide, place.area), [place.area.width, place.area.height])
    : valuesByNumber({ ...placement, scale: [x, y, 0] }, [aspect, aspect / aspectOf(region, natural)]);
  const values = new ChangingValues(show, object.id, { ...own, crop: region }, centeredInBox(aspect));
  const covers = object.kind === 'picture' && (place?.cropped || placement.fit === 'cover');

  function fitted({ crop, size, stretch, position, rotate }: Values): { placed: Placement; shown: Region } {
    const [width, height] = [Math.max(0, size[0]), Math.max(0, size[1])];
    const shown = covers ? croppedTo(width / height || 1, crop, natural) : crop;
    const scale = Math.min(width, height * aspectOf(shown, natural)) / aspect;
    return {
      placed: { ...placement, position, rotate, scale: [scale * stretch[0], scale * stretch[1], scale] },
      shown,
    };
  }

  const postureOf = lastResultOf((now: Values): Posture => {
    const { placed, shown } = fitted(now);
    showRegion?.(shown);
    return {
      rest: restOf(placed, shown),
      sphere: content.sphere,
      anchor: worldPoint(slide, placed.frame, placed.position),
      position: placed.position,
      opacity: clampedToOne(now.opacity),
      moved: clampedToOne(now.moved),
    };
  });

  // A picture gets the pixels for its closest view at once, since decoding them in the middle of a zoom would show.
  const pixelSizeAt = (now: Values): number => {
    const { placed, shown } = fitted(now);
    const nearness = placed.frame === 'slide' && placed.position[2] < 1 ? 1 / (1 - placed.position[2]) : 1;
    return (placed.scale[2] * nearness) / Math.abs(shown[2] - shown[0]);
  };
  const closest = Math.max(...changesOf(show, object.id).map(({ id }) => pixelSizeAt(values.settledAt(id))));
  const leastZoom = object.kind === 'picture' ? Math.min(MAX_ZOOM, closest / pixelSizeAt(values.own) || 1) : 1;
  const refine = async (wanted: Detail): Promise<void> =>
    content.refine?.({ ...wanted, zoom: Math.max(wanted.zoom, leastZoom) });
  if (leastZoom > 1) await refine(detail).catch(() => undefined);
  return { ...content, values, refine, postureAt: ({ changes }) => postureOf(values.at(changes)) };
}
