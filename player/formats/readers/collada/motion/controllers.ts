/** Applies an `<instance_controller>`, which is a skin, a morph, or a skin around a morph, to its geometry. */
import type { PointDeformation } from '../../../common/point-deformation.ts';
import { childOf, type Element, nameOf, warnDamaged, warnUnsupported } from '../document/elements.ts';
import { follow } from '../document/links.ts';
import { deformedShapesOf, pointsOf, type Shape, shapesOf } from '../shapes/geometry.ts';
import { impliedMorphOf, morphsOf } from './morphs.ts';
import { jointsOf } from './skins.ts';

/** This is what a controller needs to know of the scene that it is used in. */
interface Rig {
  readonly scene: Element;
  /** This maps the `<source>` of a morph's weights to an id for each weight. */
  readonly weightIds: Map<Element, number[]>;
  isPlaced(node: Element): boolean;
  idOf(node: Element): number;
}

function morphsFor(geometry: Element, stated: readonly Element[], rig: Rig): PointDeformation['morphs'] {
  const morphs = stated.length > 0 ? stated : [impliedMorphOf(geometry) ?? []].flat();
  return morphs.flatMap((morph) => morphsOf(morph, geometry, rig.weightIds));
}

/** Returns the shapes of a geometry that is instantiated without a controller. */
export function plainShapesOf(geometry: Element, rig: Rig): Shape[] {
  if (!impliedMorphOf(geometry)) return shapesOf(geometry);
  return deformedShapesOf(geometry, { morphs: morphsFor(geometry, [], rig) });
}

export function controlledShapesOf(instance: Element, rig: Rig): Shape[] {
  const steps = new Set<Element>();
  let source = follow(instance, 'url', 'controller', 'geometry');
  while (source?.tag === 'controller') {
    const step = childOf(source, 'skin') ?? childOf(source, 'morph');
    if (!step || steps.has(step)) {
      warnDamaged(source, `The controller "${nameOf(source)}" leads to no geometry, so it is left out.`);
      return [];
    }
    steps.add(step);
    source = follow(step, 'source', 'geometry', 'controller');
  }
  if (!source) return [];
  const withTag = (wanted: string): Element[] => [...steps].filter(({ tag }) => tag === wanted);
  const [skin, innerSkin] = withTag('skin');
  if (innerSkin) warnUnsupported(innerSkin, 'Of several skins on one mesh, only the outermost moves it.');
  const found = skin ? jointsOf(skin, instance, Math.floor(pointsOf(source).length / 3), rig.scene, rig.isPlaced) : [];
  const joints = found.map(({ node, inverseBind, ...influence }) => ({
    id: rig.idOf(node),
    inverseBind: inverseBind.toArray(),
    ...influence,
  }));
  return deformedShapesOf(source, { joints, morphs: morphsFor(source, withTag('morph'), rig) });
}
