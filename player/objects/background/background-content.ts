import { Matrix4, Vector3 } from 'three';
import type { Background } from '../../../schema/show/show.ts';
import type { SlideGeometry } from '../../protocol/session.ts';
import type { Detail, LoadContext, ObjectContent } from '../../scene/object-content.ts';
import { WHOLE } from '../../scene/quad.ts';
import { contentOf } from '../picture/quad-content.ts';
import { croppedTo } from '../picture/shape.ts';
import { openStill } from '../still/still.ts';
import type { Coverage } from '../still/still-source.ts';

/** Loads a still picture, and stretches or crops it to fill the slide. */
export async function loadBackgroundContent(
  { file, placement }: Background,
  detail: Detail,
  context: LoadContext,
): Promise<ObjectContent> {
  const { slide, files } = context;
  const found = await files.find(file.name);
  const pixels = await openStill(found, backgroundCoverage(detail), context);
  files.onLoaded?.(found);
  for (const note of pixels.notes ?? []) context.report(note, file.at);
  const region = placement.fit === 'cover' ? croppedTo(slide.width / slide.height, WHOLE, pixels.natural) : WHOLE;
  const face = { pixels, source: null, region, coverage: backgroundCoverage };
  const content = contentOf([face], backgroundRest(slide), new Vector3(0, slide.distance, 0));
  // Present3D's background hides whatever lies behind the slide, such as half of a model. A theme's hides nothing.
  return { ...content, behind: context.show.theme !== undefined };
}

function backgroundRest({ width, height, distance }: SlideGeometry): Matrix4 {
  return new Matrix4().makeScale(width, width, height).setPosition(-width / 2, distance, -height / 2);
}

function backgroundCoverage({ pixels, zoom }: Detail): Coverage {
  return {
    key: `${pixels.width * zoom}x${pixels.height * zoom}`,
    scaleFor: (natural) => zoom * Math.max(pixels.width / natural.width, pixels.height / natural.height),
  };
}
