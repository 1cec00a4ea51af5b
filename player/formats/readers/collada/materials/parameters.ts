/** Reads the colours and numbers of an effect, which it gives in place or through named parameters. */
import { ancestorsOf, childOf, childrenOf, type Element, type Maybe, warnDamaged } from '../document/elements.ts';
import { numberOf, numbersOf } from '../document/numbers.ts';

/** A shading is an effect's `<phong>` or the like, as one material's `<instance_effect>` uses it. */
export interface Shading {
  readonly element: Element;
  readonly instance?: Element;
}

export type Rgba = readonly [red: number, green: number, blue: number, alpha: number];

const SHADINGS = ['constant', 'lambert', 'phong', 'blinn'];

export function shadingElementOf(effect: Maybe): Element | undefined {
  return childrenOf(effect, 'profile_COMMON', 'technique')
    .flatMap(({ children }) => children)
    .find(({ tag }) => SHADINGS.includes(tag));
}

/** A material's `<setparam>` overrides the nearest `<newparam>` of its effect. */
export function parameterOf({ element, instance }: Shading, name: string): Element | undefined {
  return (
    childrenOf(instance, 'setparam').find(({ attributes }) => attributes.ref === name) ??
    ancestorsOf(element)
      .slice(1, 4)
      .flatMap((scope) => childrenOf(scope, 'newparam'))
      .find(({ attributes }) => attributes.sid === name)
  );
}

function valueElementOf(shading: Shading, property: string, tags: readonly string[]): Element | undefined {
  const own = childOf(shading.element, property);
  const reference = childOf(own, 'param');
  const holder = reference ? parameterOf(shading, reference.attributes.ref ?? '') : own;
  if (reference && !holder) warnDamaged(reference, `The parameter for a material's <${property}> is missing.`);
  return holder?.children.find(({ tag }) => tags.includes(tag));
}

export function colorOf(shading: Shading, property: string): Rgba | undefined {
  const element = valueElementOf(shading, property, ['color', 'float4', 'float3']);
  if (!element) return undefined;
  const [red = Number.NaN, green = Number.NaN, blue = Number.NaN, alpha = 1] = numbersOf(element);
  if (Number.isFinite(red + green + blue + alpha)) return [red, green, blue, alpha];
  warnDamaged(element, `A material's <${property}> is not a colour, so it is ignored.`);
  return undefined;
}

export function floatOf(shading: Shading, property: string): number | undefined {
  return numberOf(valueElementOf(shading, property, ['float']));
}
