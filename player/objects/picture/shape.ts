/** Works out the size and position of a picture's rectangle, and how many screen pixels it covers. */
import { Matrix4, Vector3 } from 'three';
import type { Picture, PictureSource, Placement } from '../../../schema/show/show.ts';
import type { Size } from '../../../schema/show/size.ts';
import { centerOfArea, quaternionOf, worldPoint } from '../../camera/space.ts';
import type { Place } from '../../layout/parts.ts';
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
 * Returns the matrix from the unit square to the world, before any spin or path. `tallness` is the height divided by
 * the width. The `rotate` attribute turns a picture about its lower left corner.
 */
export function flatRest(placement: Placement, tallness: number, slide: SlideGeometry): Matrix4 {
  const [width, height] = [placement.scale[0] * slide.width, placement.scale[1] * slide.width * tallness];
  const corner = worldPoint(slide, placement.frame, placement.position).sub(new Vector3(width / 2, 0, height / 2));
  return new Matrix4().compose(corner, quaternionOf(placement.rotate), new Vector3(width, Math.abs(width), height));
}

export function pictureRest(
  placement: Placement,
  [x0, y0, x1, y1]: Region,
  natural: Size,
  slide: SlideGeometry,
): Matrix4 {
  return flatRest(placement, x1 === x0 ? 0 : ((y1 - y0) * natural.height) / ((x1 - x0) * natural.width), slide);
}

/** Returns the `position` and `scale` that make something of this aspect ratio as large as fits in its place. */
export function placedIn(placement: Placement, { area }: Place, aspect: number, slide: SlideGeometry): Placement {
  const scale = (Math.min(area.width, area.height * aspect) * slide.height) / slide.width;
  return { ...placement, position: centerOfArea(slide, area), scale: [scale, scale, scale] };
}

export function aspectOf([x0, y0, x1, y1]: Region, { width, height }: Size): number {
  return Math.abs(((x1 - x0) * width) / ((y1 - y0) * height)) || 1;
}

/** Returns the middle of a region, cut to an aspect ratio. */
export function croppedTo(aspect: number, region: Region, natural: Size): Region {
  const [x0, y0, x1, y1] = region;
  const excess = aspectOf(region, natural) / aspect;
  const [across, up] = [((x1 - x0) * (1 - Math.min(1, 1 / excess))) / 2, ((y1 - y0) * (1 - Math.min(1, excess))) / 2];
  return [x0 + across, y0 + up, x1 - across, y1 - up];
}

/** Returns the picture that an author would have to write by number, to put it in its place. `natural` is one eye's size. */
export function pictureIn(picture: Picture, place: Place | null, natural: Size, slide: SlideGeometry): Picture {
  if (!place) return picture;
  const whole = regionOf(picture.left, natural);
  const region = place.cropped ? croppedTo(place.area.width / place.area.height, whole, natural) : whole;
  const placement = placedIn(picture.placement, place, aspectOf(region, natural), slide);
  return { ...picture, placement, left: { ...picture.left, region, regionUnit: 'fraction' } };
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

/** Is `pictureCoverage` for a picture that has a place, and so whose size on the screen depends on its own shape. */
export function placedCoverage(picture: Picture, place: Place, detail: Detail, slide: SlideGeometry): Coverage {
  const { width, height } = place.area;
  return {
    key: JSON.stringify([width, height, place.cropped, picture.left.region, picture.left.regionUnit, detail]),
    scaleFor(natural) {
      const placed = pictureIn(picture, place, natural, slide);
      return pictureCoverage(placed, placed.left, detail, slide).scaleFor(natural);
    },
  };
}
