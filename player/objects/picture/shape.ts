/** Works out the size and position of a picture's rectangle, and how many screen pixels it covers. */
import { Matrix4, Vector3 } from 'three';
import type { Picture, PictureSource } from '../../../schema/show/show.ts';
import type { Size } from '../../../schema/show/size.ts';
import { quaternionOf, worldPoint } from '../../camera/space.ts';
import type { SlideGeometry } from '../../protocol/session.ts';
import type { Detail } from '../../scene/object-content.ts';
import type { Region } from '../../scene/quad.ts';
import type { Coverage } from '../still/still-source.ts';

/** Returns the source's crop region as fractions of the picture's size. */
export function regionOf({ region, regionUnit }: PictureSource, { width, height }: Size): Region {
  const [x0, y0, x1, y1] = region;
  return regionUnit === 'pixel' ? [x0 / width, y0 / height, x1 / width, y1 / height] : region;
}

/**
 * Returns the matrix from the unit square to the world, before any spin or path. The `rotate` attribute turns a picture
 * about its lower left corner.
 */
export function pictureRest({ placement, left }: Picture, natural: Size, slide: SlideGeometry): Matrix4 {
  const [x0, y0, x1, y1] = regionOf(left, natural);
  const aspect = x1 === x0 ? 0 : ((y1 - y0) * natural.height) / ((x1 - x0) * natural.width);
  const [width, height] = [placement.scale[0] * slide.width, placement.scale[1] * slide.width * aspect];
  const corner = worldPoint(slide, placement.frame, placement.position).sub(new Vector3(width / 2, 0, height / 2));
  return new Matrix4().compose(corner, quaternionOf(placement.rotate), new Vector3(width, Math.abs(width), height));
}

export function pictureCoverage(
  { placement }: Picture,
  source: PictureSource,
  detail: Detail,
  slide: SlideGeometry,
): Coverage {
  const depth = worldPoint(slide, placement.frame, placement.position).y;
  const slidePixels = Math.max(detail.pixels.width, (detail.pixels.height * slide.width) / slide.height);
  const scale = Math.max(Math.abs(placement.scale[0]), Math.abs(placement.scale[1]));
  const widthPixels = Math.round(slidePixels * scale * detail.zoom * (depth > 0 ? slide.distance / depth : 1));
  const cropWidth = Math.abs(source.region[2] - source.region[0]) || 1;
  return {
    key: `${widthPixels} for ${cropWidth} ${source.regionUnit}`,
    scaleFor: (natural) => widthPixels / (cropWidth * (source.regionUnit === 'pixel' ? 1 : natural.width)),
  };
}
