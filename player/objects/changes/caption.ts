import type { Vector3 } from 'three';
import type { RichText } from '../../../schema/show/show.ts';
import { slidePoint, translation } from '../../camera/space.ts';
import type { Detail, LoadContext, ObjectContent, Posture } from '../../scene/object-content.ts';
import { type ChangingValues, lastResultOf } from './changing-values.ts';
import { clampedToOne, type Values } from './values.ts';

/** Keeps a caption under its object as that moves and changes its size, and fades it with the object. */
export async function followingCaption(
  { partOf }: RichText,
  content: ObjectContent,
  detail: Detail,
  { slide, loadBelow }: LoadContext,
): Promise<ObjectContent> {
  const owner: (ObjectContent & { values?: ChangingValues }) | undefined = (await loadBelow(partOf ?? -1, detail))
    ?.content;
  const values = owner?.values;
  if (!values) return content;
  const tallness = values.own.size[1] / values.own.size[0] || 1;
  const footOf = ({ position, size: [width, height] }: Values): Vector3 => {
    const foot = slidePoint(slide, position);
    return foot.setZ(foot.z - (Math.min(height, width * tallness) * slide.height) / 2);
  };
  const postureOf = lastResultOf((now: Values): Posture => {
    const shift = footOf(now).sub(footOf(values.own));
    return {
      rest: translation(shift).multiply(content.rest),
      sphere: content.sphere,
      anchor: slidePoint(slide, now.position),
      position: now.position,
      opacity: clampedToOne(now.opacity),
    };
  });
  return { ...content, postureAt: ({ changes }) => postureOf(values.at(changes)) };
}
