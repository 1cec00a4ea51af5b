import { problemOf } from '../../../schema/diagnostics/diagnostic.ts';
import type { Picture } from '../../../schema/show/show.ts';
import { worldPoint } from '../../camera/space.ts';
import type { Detail, LoadContext } from '../../scene/object-content.ts';
import type { Region } from '../../scene/quad.ts';
import type { Coverage, StillSource } from '../still/still-source.ts';
import type { FrameSource } from '../video/frame-source.ts';
import { videoKeyOf } from '../video/video-key.ts';
import { openSource } from './open-source.ts';
import { contentOf, type Face, type FramedContent } from './quad-content.ts';
import { pictureCoverage, pictureIn, pictureRest, placedCoverage, regionOf } from './shape.ts';
import { type EyePicture, eyeCoverage, eyePicturesOf, eyeSize, regionInFile, unpacked } from './stereo-packing.ts';

function inOneFile(left: EyePicture, right: EyePicture): boolean {
  const identity = ({ view, source }: EyePicture): string =>
    `${view} ${source.kind} ${source.delaySeconds} ${source.startSeconds} ${source.file.name}`;
  return identity(left) === identity(right);
}

/** Loads a mono or stereo picture, movie, sequence or PDF page. */
export async function loadPictureContent(
  picture: Picture,
  detail: Detail,
  context: LoadContext,
): Promise<FramedContent> {
  const { slide } = context;
  const place = await context.placeOf(picture);
  const videoKey = (): string => `${context.id} ${videoKeyOf(context.show, picture)}`;
  const [left, right] = eyePicturesOf(picture);
  const paired = right !== undefined && !inOneFile(left, right);
  const coverageOf = (eye: EyePicture, wanted: Detail): Coverage =>
    eyeCoverage(
      eye,
      place ? placedCoverage(picture, place, wanted, slide) : pictureCoverage(picture, eye.source, wanted, slide),
    );
  const open = (eye: EyePicture): Promise<StillSource | FrameSource> =>
    openSource(
      eye,
      { videoKey, paired, obeysTags: !right && picture.packing === null },
      coverageOf(eye, detail),
      context,
    );
  const faceOf = (eye: EyePicture, pixels: StillSource | FrameSource): Face => {
    const natural = eyeSize(eye, pixels.natural);
    const { left: shown } = pictureIn({ ...picture, left: eye.source }, place, natural, slide);
    return {
      pixels,
      source: eye.source,
      region: regionInFile(eye, regionOf(shown, natural)),
      coverage: (wanted) => coverageOf(eye, wanted),
    };
  };

  // If the right picture of a pair cannot be read, both eyes see the left one.
  const withoutRight = (error: unknown): null => {
    const { name, at } = (right ?? left).source.file;
    const fallback = { code: 'object-unreadable', message: `Cannot show ${name}`, advice: 'Check the file.' };
    context.report(problemOf(error, fallback), at);
    return null;
  };
  const openingRight = paired ? open(right).catch(withoutRight) : null;
  const leftPixels = await open(left).catch((error: unknown) => {
    void openingRight?.then((pixels) => pixels?.dispose());
    throw error;
  });
  const rightPixels = paired ? await openingRight : leftPixels;
  const views = 'views' in leftPixels && leftPixels.views;
  const [leftEye, rightEye] = views ? unpacked(left, views) : [left, right];
  if (views) await leftPixels.refine(coverageOf(leftEye, detail));
  const natural = eyeSize(leftEye, leftPixels.natural);
  const placed = pictureIn(picture, place, natural, slide);
  const { frame, position } = placed.placement;
  const eyes = [
    { eye: leftEye, face: faceOf(leftEye, leftPixels) },
    ...(rightEye && rightPixels ? [{ eye: rightEye, face: faceOf(rightEye, rightPixels) }] : []),
  ];
  const region = regionOf(picture.left, natural);
  let shown = regionOf(placed.left, natural);
  const restOf: FramedContent['framing']['restOf'] = (placement, part) => pictureRest(placement, part, natural, slide);
  const faces = eyes.map(({ face }) => face);
  const content = contentOf(faces, restOf(placed.placement, shown), worldPoint(slide, frame, position), context.silent);
  // The right eye's region keeps its distance from the left eye's, which is how a pair is aligned.
  const showRegion = ([x0, y0, x1, y1]: Region): void => {
    shown = [x0, y0, x1, y1];
    for (const { eye, face } of eyes) {
      const own = regionOf(eye.source, eyeSize(eye, face.pixels.natural));
      const [across, up] = [own[0] - region[0], own[1] - region[1]];
      face.region = regionInFile(eye, [x0 + across, y0 + up, x1 + across, y1 + up]);
    }
  };
  const framing = { natural, region, shownRegion: () => shown, showRegion, restOf };
  return { ...content, position, onTop: place?.onTop, framing };
}
