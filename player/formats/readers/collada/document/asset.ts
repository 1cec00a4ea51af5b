/** Reads what `<asset>` says: which program wrote the file, its unit of length, and which axis is up. */
import { Matrix4 } from 'three';
import { Y_TO_Z } from '../../../model/defaults.ts';
import type { Matrix } from '../../../model/state.ts';
import { cached, childOf, childrenOf, type Element, rootOf, textOf } from './elements.ts';
import { numberFrom } from './numbers.ts';

interface Frame {
  readonly metres: number;
  /** This turns the element's coordinates so that Z is up. It is null if Z is up already. */
  readonly toZUp: Matrix | null;
}

const TURNS = new Map([
  ['X_UP', [0, 0, 1, 0, -1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 0, 1]],
  ['Y_UP', Y_TO_Z],
  ['Z_UP', null],
]);

const toolsOfRoot = cached((root) => {
  const contributors = childrenOf(root, 'asset', 'contributor');
  // assimp keeps the name of the program that wrote its input, but none of that program's habits.
  const isAssimp = contributors.some((each) => /^assimp/i.test(textOf(childOf(each, 'author'))));
  return isAssimp ? 'Assimp' : contributors.map((each) => textOf(childOf(each, 'authoring_tool'))).join('\n');
});

/** Returns the names of the programs that wrote an element's document. */
export const toolsOf = (element: Element): string => toolsOfRoot(rootOf(element));

/** An element has the unit and the up axis of the nearest `<asset>` that gives them. */
export const frameOf: (element: Element) => Frame = cached((element) => {
  const outer = element.parent ? frameOf(element.parent) : { metres: 1, toZUp: Y_TO_Z };
  const asset = childOf(element, 'asset');
  const metres = numberFrom(childOf(asset, 'unit')?.attributes.meter);
  const toZUp = TURNS.get(textOf(childOf(asset, 'up_axis')).toUpperCase());
  return {
    metres: metres > 0 && metres < Infinity ? metres : outer.metres,
    toZUp: toZUp === undefined ? outer.toZUp : toZUp,
  };
});

/** Returns the matrix from the unit and axes of `inner` to those of `outer`, or null if they are the same. */
export function conversionOf(inner: Element, outer: Element): Matrix4 | null {
  const [from, to] = [frameOf(inner), frameOf(outer)];
  if (from.metres === to.metres && from.toZUp === to.toZUp) return null;
  const turnOf = ({ toZUp }: Frame): Matrix4 => (toZUp ? new Matrix4().fromArray(toZUp) : new Matrix4());
  const scale = from.metres / to.metres;
  return turnOf(to)
    .invert()
    .multiply(turnOf(from))
    .multiply(new Matrix4().makeScale(scale, scale, scale));
}
