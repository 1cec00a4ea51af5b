import { type Matrix4, Object3D, Sphere, Vector3 } from 'three';
import type { Background, Picture } from '../../../schema/show.ts';
import type { Body, Detail, Workshop } from '../body.ts';
import { Flat, type Region, WHOLE } from '../flat.ts';
import { worldPoint } from '../space.ts';
import type { Coverage, Feed } from './feed.ts';
import { backgroundCoverage, backgroundRest, pictureCoverage, pictureRest, regionOf } from './shape.ts';
import { openStill } from './still.ts';

interface Face {
  readonly feed: Feed;
  readonly region: Region;
  readonly blending: boolean;
  coverage(detail: Detail): Coverage;
}

/** Its own coordinates are the unit square's. */
function bodyOf({ feed, region, blending, coverage }: Face, rest: Matrix4, anchor: Vector3): Body {
  const flat = new Flat();
  return {
    root: new Object3D().add(flat),
    rest,
    sphere: new Sphere(new Vector3(0.5, 0, 0.5), Math.SQRT1_2),
    anchor,
    animated: false,
    update(frame) {
      flat.show(feed.texture, blending ? feed.alpha : 'opaque', region);
      flat.update(frame);
    },
    refine: (detail) => feed.refine(coverage(detail)),
    dispose() {
      feed.dispose();
      flat.release();
    },
  };
}

export async function loadPictureBody(picture: Picture, detail: Detail, workshop: Workshop): Promise<Body> {
  const { slide, files } = workshop;
  const { left, placement } = picture;
  const coverage = (wanted: Detail): Coverage => pictureCoverage(picture, left, wanted, slide);
  const feed = await openStill(await files.find(left.file.name), coverage(detail), workshop);
  const face = { feed, region: regionOf(left, feed.natural), blending: left.blending, coverage };
  return bodyOf(
    face,
    pictureRest(picture, feed.natural, slide),
    worldPoint(slide, placement.frame, placement.position),
  );
}

export async function loadBackgroundBody({ file }: Background, detail: Detail, workshop: Workshop): Promise<Body> {
  const { slide, files } = workshop;
  const feed = await openStill(await files.find(file.name), backgroundCoverage(detail), workshop);
  const face = { feed, region: WHOLE, blending: false, coverage: backgroundCoverage };
  return bodyOf(face, backgroundRest(slide), new Vector3(0, slide.distance, 0));
}
