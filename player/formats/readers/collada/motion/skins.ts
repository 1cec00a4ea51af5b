/** Reads a `<skin>` controller, and finds its joints in the scene. */
import { Matrix4 } from 'three';
import { cached, childOf, childrenOf, type Element, elementsUnder, textOf, warnDamaged } from '../document/elements.ts';
import { elementWithId, splitUrl } from '../document/links.ts';
import { countOf, numbersOf } from '../document/numbers.ts';
import { inputOf, inputSourceOf, sourceOf, wordsOf } from '../document/sources.ts';
import { matrixAt } from './transforms.ts';

export interface SkinJoint {
  readonly node: Element;
  readonly inverseBind: Matrix4;
  readonly points: number[];
  readonly weights: number[];
}

/** This maps the sids of the nodes under a root to those nodes, and also their ids and names where no sid is the same. */
const nodesByName = cached((root) => {
  const nodes = elementsUnder(root).filter(({ tag }) => tag === 'node');
  nodes.reverse();
  return new Map(['name', 'id', 'sid'].flatMap((key) => nodes.map((node) => [node.attributes[key], node] as const)));
});

/** Returns the nodes under which an `<instance_controller>` says that its joints are. */
export const skeletonsOf = (instance: Element): Element[] =>
  childrenOf(instance, 'skeleton').flatMap(
    (skeleton) => elementWithId(splitUrl(textOf(skeleton), skeleton)[1], skeleton, ['node']) ?? [],
  );

function jointFinder(instance: Element, scene: Element, names: Element): (name: string) => Element | undefined {
  const skeletons = skeletonsOf(instance);
  const areIds = childOf(names, 'IDREF_array') !== undefined;
  return (name) => {
    const byId = elementWithId(name, instance, ['node']);
    if (areIds && byId) return byId;
    const root = [...skeletons, scene].find((each) => nodesByName(each).has(name));
    return root ? nodesByName(root).get(name) : byId;
  };
}

/**
 * Returns the joints that move some point. The `scene` stands in for the joint −1, which is the bind shape itself, and
 * holds the points that have no other joint. `isPlaced` tells whether a node is part of the scene.
 */
export function jointsOf(
  skin: Element,
  instance: Element,
  pointCount: number,
  scene: Element,
  isPlaced: (node: Element) => boolean,
): SkinJoint[] {
  const [list, table] = [childOf(skin, 'joints'), childOf(skin, 'vertex_weights')];
  const [names, binds] = [inputSourceOf(list, 'JOINT'), inputSourceOf(list, 'INV_BIND_MATRIX')];
  const weights = inputSourceOf(table, 'WEIGHT');
  if (!names || !binds || !weights) {
    warnDamaged(skin, 'A skin without joints or weights is ignored.');
    return [];
  }
  const stated = numbersOf(childOf(skin, 'bind_shape_matrix'));
  const bindShape = stated.length >= 16 && stated.every(Number.isFinite) ? matrixAt(stated) : new Matrix4();
  const fixed: SkinJoint = { node: scene, inverseBind: bindShape, points: [], weights: [] };
  const find = jointFinder(instance, scene, names);
  const bindIndices = new Map(wordsOf(names).map((name, index) => [name, index]));
  // The weights may list the joints in an order of their own.
  const ordered = inputSourceOf(table, 'JOINT') ?? names;
  const joints = wordsOf(ordered).map((name, place): SkinJoint | string => {
    const [node, index] = [find(name), ordered === names ? place : (bindIndices.get(name) ?? Infinity)];
    const matrix = sourceOf(binds).values.subarray(index * 16, index * 16 + 16);
    if (!node || !isPlaced(node) || matrix.length < 16 || !matrix.every(Number.isFinite)) return name;
    return { node, inverseBind: matrixAt(matrix).multiply(bindShape), points: [], weights: [] };
  });

  const jointOffset = countOf(inputOf(table, 'JOINT'), 'offset') ?? 0;
  const weightOffset = countOf(inputOf(table, 'WEIGHT'), 'offset') ?? 1;
  const stride = childrenOf(table, 'input').reduce(
    (most, each) => Math.max(most, (countOf(each, 'offset') ?? 1) + 1),
    1,
  );
  const [counts, pairs, values] = [
    numbersOf(childOf(table, 'vcount')),
    numbersOf(childOf(table, 'v')),
    sourceOf(weights).values,
  ];
  skin.document.builder.reserve(pairs.length + pointCount);
  for (let point = 0, at = 0; point < pointCount; point++) {
    let isHeld = false;
    for (let left = counts[point] ?? 0; left > 0; left--, at += stride) {
      const number = pairs[at + jointOffset] as number;
      const [found, weight] = [number === -1 ? fixed : joints[number], values[pairs[at + weightOffset] as number]];
      if (found === undefined || weight === undefined) {
        warnDamaged(table ?? skin, 'Skin weights that are invalid, or belong to missing joints, are left out.');
        if (at >= pairs.length) break;
      } else if (weight > 0) {
        if (typeof found === 'string') warnDamaged(names, `The joint "${found}" is missing, so it moves nothing.`);
        const joint = typeof found === 'string' ? fixed : found;
        joint.points.push(point);
        joint.weights.push(weight);
        isHeld = true;
      }
    }
    if (isHeld) continue;
    fixed.points.push(point);
    fixed.weights.push(1);
  }
  return [...joints, fixed].filter((joint): joint is SkinJoint => typeof joint !== 'string' && joint.points.length > 0);
}
