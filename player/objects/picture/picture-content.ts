import { type Matrix4, Object3D, Sphere, Vector3 } from 'three';
import { problemOf } from '../../../schema/diagnostics/diagnostic.ts';
import type { Background, Picture, PictureSource } from '../../../schema/show/show.ts';
import { EYE_LAYER } from '../../camera/eyes.ts';
import { worldPoint } from '../../camera/space.ts';
import type { Detail, LoadContext, ObjectContent } from '../../scene/object-content.ts';
import { Quad, type Region, WHOLE } from '../../scene/quad.ts';
import { openStill } from '../still/still.ts';
import type { Coverage, StillSource } from '../still/still-source.ts';
import type { FrameSource } from '../video/frame-source.ts';
import { playbackOf } from '../video/playback.ts';
import { openSource } from './open-source.ts';
import { type EyePicture, eyeCoverage, eyePicturesOf, eyeSize, regionInFile } from './packing.ts';
import { backgroundCoverage, backgroundRest, pictureCoverage, pictureRest, regionOf } from './shape.ts';

/** The image that one eye sees, or that both see if the picture is mono. Two of these may share their pixels. */
interface Face {
  readonly pixels: StillSource | FrameSource;
  /** This is null for a slide's background. */
  readonly source: PictureSource | null;
  readonly region: Region;
  coverage(detail: Detail): Coverage;
}

/** Builds the content with one quad for each eye's image. Its local coordinates are those of the unit square. */
function contentOf(faces: readonly Face[], rest: Matrix4, anchor: Vector3, silent?: boolean): ObjectContent {
  const quads = faces.map((face, eye) => {
    const quad = new Quad();
    if (faces.length > 1) quad.layers.set(eye === 0 ? EYE_LAYER.left : EYE_LAYER.right);
    return { ...face, quad };
  });
  const distinct = faces.filter(({ pixels }, eye) => eye === 0 || pixels !== faces[0]?.pixels);
  const frameSources = distinct.flatMap(({ pixels, source }) =>
    'follow' in pixels && source ? { frameSource: pixels, source } : [],
  );
  const playback = frameSources.length > 0 ? playbackOf(frameSources, silent) : undefined;
  return {
    root: new Object3D().add(...quads.map(({ quad }) => quad)),
    rest,
    sphere: new Sphere(new Vector3(0.5, 0, 0.5), Math.SQRT1_2),
    anchor,
    animated: false,
    playback,
    textures: () => distinct.flatMap(({ pixels }) => ('follow' in pixels ? [] : pixels.texture)),
    update(frame) {
      for (const { quad, pixels, source, region } of quads) {
        const shown = 'follow' in pixels ? playback?.frameOf(pixels) : pixels;
        quad.visible = shown !== undefined;
        if (shown) quad.show(shown.texture, shown.alpha, region, source?.blending ?? false);
        quad.update(frame);
      }
    },
    async refine(detail) {
      await Promise.all(distinct.map(({ pixels, coverage }) => pixels.refine(coverage(detail))));
    },
    dispose() {
      for (const { pixels } of distinct) pixels.dispose();
      for (const { quad } of quads) quad.release();
    },
  };
}

function inOneFile(left: EyePicture, right: EyePicture): boolean {
  const identity = ({ view, source }: EyePicture): string =>
    `${view} ${source.kind} ${source.delaySeconds} ${source.startSeconds} ${source.file.name}`;
  return identity(left) === identity(right);
}

/** Loads a mono or stereo picture. `videoKey` decides which other objects it may take a playing movie over from. */
export async function loadPictureContent(
  picture: Picture,
  videoKey: () => string,
  detail: Detail,
  context: LoadContext,
): Promise<ObjectContent> {
  const { slide } = context;
  const [left, right] = eyePicturesOf(picture);
  const paired = right !== undefined && !inOneFile(left, right);
  const coverageOf = (eye: EyePicture, wanted: Detail): Coverage =>
    eyeCoverage(eye, pictureCoverage(picture, eye.source, wanted, slide));
  const open = (eye: EyePicture): Promise<StillSource | FrameSource> =>
    openSource(eye, { videoKey, paired }, coverageOf(eye, detail), context);
  const faceOf = (eye: EyePicture, pixels: StillSource | FrameSource): Face => ({
    pixels,
    source: eye.source,
    region: regionInFile(eye, regionOf(eye.source, eyeSize(eye, pixels.natural))),
    coverage: (wanted) => coverageOf(eye, wanted),
  });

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
  const { frame, position } = picture.placement;
  return contentOf(
    [faceOf(left, leftPixels), ...(right && rightPixels ? [faceOf(right, rightPixels)] : [])],
    pictureRest(picture, eyeSize(left, leftPixels.natural), slide),
    worldPoint(slide, frame, position),
    context.silent,
  );
}

export async function loadBackgroundContent(
  { file }: Background,
  detail: Detail,
  context: LoadContext,
): Promise<ObjectContent> {
  const { slide, files } = context;
  const pixels = await openStill(await files.find(file.name), backgroundCoverage(detail), context);
  const face = { pixels, source: null, region: WHOLE, coverage: backgroundCoverage };
  return contentOf([face], backgroundRest(slide), new Vector3(0, slide.distance, 0));
}
