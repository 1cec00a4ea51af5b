/** Reads a `<morph>` controller. */
import type { PointDeformation } from '../../../common/point-deformation.ts';
import { toolsOf } from '../document/asset.ts';
import { cached, childOf, childrenOf, type Element, rootOf, warnDamaged } from '../document/elements.ts';
import { elementWithId, splitUrl } from '../document/links.ts';
import { inputSourceOf, sourceOf, wordsOf } from '../document/sources.ts';
import { pointNormalsOf, pointsOf } from '../shapes/geometry.ts';

export type Morphs = NonNullable<PointDeformation['morphs']>;

const morphsByBase = cached(
  (root) =>
    new Map(
      childrenOf(root, 'library_controllers', 'controller', 'morph').map((morph) => [
        splitUrl(morph.attributes.source ?? '', morph)[1],
        morph,
      ]),
    ),
);

/** Blender writes a morph for a mesh's shape keys, but puts the plain geometry in the scene. This finds that morph. */
export function impliedMorphOf(geometry: Element): Element | undefined {
  return /Blender/.test(toolsOf(geometry))
    ? morphsByBase(rootOf(geometry)).get(geometry.attributes.id ?? '')
    : undefined;
}

/** Returns a morph's targets as offsets from `base`. The ids of its weights are added to `weightIds`. */
export function morphsOf(morph: Element, base: Element, weightIds: Map<Element, number[]>): Morphs {
  const { builder } = morph.document;
  const [names, weights] = ['MORPH_TARGET', 'MORPH_WEIGHT'].map((each) =>
    inputSourceOf(childOf(morph, 'targets'), each),
  );
  if (!names || !weights) {
    warnDamaged(morph, 'A morph without targets or weights is ignored.');
    return [];
  }
  const ids = weightIds.get(weights) ?? wordsOf(names).map(() => builder.createId());
  weightIds.set(weights, ids);
  const [points, normals] = [pointsOf(base), pointNormalsOf(base)];
  const isRelative = morph.attributes.method === 'RELATIVE';
  const less = (target: Float64Array, from: Float64Array): Float64Array =>
    target.map((value, at) => value - (from[at] as number) || 0);
  return wordsOf(names).flatMap((name, index) => {
    const target = elementWithId(name.replace(/^#/, ''), morph, ['geometry']);
    if (!target || pointsOf(target).length !== points.length) {
      warnDamaged(
        names,
        `The morph target "${name}" is missing or has the wrong number of vertices, so it is ignored.`,
      );
      return [];
    }
    builder.reserve(points.length * 2);
    const turned = isRelative ? null : normals && pointNormalsOf(target);
    return {
      id: ids[index] ?? builder.createId(),
      weight: sourceOf(weights).values[index] || 0,
      offsets: isRelative ? pointsOf(target) : less(pointsOf(target), points),
      normalOffsets: turned && normals && less(turned, normals),
    };
  });
}
