/** A part button draws nothing. It answers picking for the parts, or for the whole object, that it stands for. */
import { type Box3, type Ray, Vector3 } from 'three';
import type { PartButton } from '../../../schema/show/show.ts';
import type { Detail, LoadContext, ObjectContent } from '../../scene/object-content.ts';
import { nearestOn, outlineOf } from '../../scene/picking.ts';
import type { ShownModel } from '../model/shown-model.ts';
import { emptyContent } from './empty-content.ts';

function cornersOf({ min, max }: Box3): Vector3[] {
  return [min.x, max.x].flatMap((x) => [min.y, max.y].flatMap((y) => [min.z, max.z].map((z) => new Vector3(x, y, z))));
}

function onParts(model: ShownModel, patterns: readonly string[]): Required<Pick<ObjectContent, 'pick' | 'outline'>> {
  const { probe, root } = model;
  return {
    pick(ray) {
      const hit = model.hitBy(ray);
      return hit && probe.parts.matching(patterns)[hit.piece] ? hit.shownAt.applyMatrix4(root.matrixWorld) : null;
    },
    outline() {
      const arrangement = probe.arrangementAt(model.pose.values);
      return probe.parts.chosenBy(patterns).flatMap((piece) => {
        const box = probe.parts.boxOf(piece).clone();
        if (arrangement.region) box.intersect(arrangement.region);
        if (box.isEmpty() || arrangement.presenceOf(piece) === 0) return [];
        return cornersOf(box).map((corner) =>
          probe.shownPoint(corner, piece, arrangement).applyMatrix4(root.matrixWorld),
        );
      });
    },
  };
}

export async function loadPartButton(
  { of, parts }: PartButton,
  detail: Detail,
  context: LoadContext,
): Promise<ObjectContent> {
  const target = await context.loadBelow(of, detail);
  if (!target) return emptyContent();
  const { pick, outline } =
    parts.length > 0
      ? onParts(target.content as ShownModel, parts)
      : { pick: (ray: Ray) => nearestOn(target, ray)?.point ?? null, outline: () => outlineOf(target) };
  return {
    ...emptyContent(),
    pick: (ray) => (target.opacity > 0 ? pick(ray) : null),
    outline: () => (target.opacity > 0 ? outline() : []),
  };
}
