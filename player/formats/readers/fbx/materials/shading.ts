/** Reads the colours of a material: Lambert, Phong, or one of the physically based materials of 3ds Max and Maya. */
import type { Vec3 } from '../../../../../schema/show/show.ts';
import type { FbxObject } from '../document/document.ts';
import type { Properties } from '../document/properties.ts';
import { textIn } from '../syntax/records.ts';

export interface Shading {
  readonly diffuse: Vec3;
  readonly specular: Vec3;
  readonly shininess: number;
  readonly emission: Vec3;
  /** If this is false, the material's emission is turned off, whatever texture it has for it. */
  readonly emits: boolean;
  readonly opacity: number;
  readonly unlit: boolean;
}

const BLACK: Vec3 = [0, 0, 0];
/** This is used for a mesh without a material, and for what a Phong material leaves unsaid. */
export const DEFAULT_SHADING: Shading = {
  diffuse: [0.8, 0.8, 0.8],
  specular: [1 / 15, 1 / 15, 1 / 15],
  shininess: 30,
  emission: BLACK,
  emits: true,
  opacity: 1,
  unlit: false,
};
/** Glass that lets all light through is given this opacity, since nothing else would show that it is there. */
export const GLASS_OPACITY = 0.25;

const clamp = (value: number): number => Math.max(0, Math.min(1, value));
const mean = ([red, green, blue]: Vec3): number => (red + green + blue) / 3;
const times = ([red, green, blue]: Vec3, factor: number): Vec3 => [
  clamp(red * factor),
  clamp(green * factor),
  clamp(blue * factor),
];

/** Reduces a property's name to a form that is the same in all programs: `3dsMax|main|base_color` gives `basecolor`. */
export function plainName(property: string): string {
  return property
    .slice(property.lastIndexOf('|') + 1)
    .replaceAll('_', '')
    .toLowerCase();
}

/**
 * `Opacity` is the writer's own summary, so it is trusted. Without it, the transparency is a factor times a colour, but
 * many writers leave both at 1 for an opaque material, or write an `Opacity` of 0 that neither of them bears out.
 */
function opacityOf(properties: Properties): number {
  const color = properties.has('TransparentColor') ? mean(properties.vector('TransparentColor', BLACK)) : null;
  const factor =
    properties.has('TransparencyFactor') || color !== null ? properties.number('TransparencyFactor', 0) : 0;
  const stated = properties.has('Opacity') ? properties.number('Opacity', null) : null;
  const transparency = clamp(factor * (color ?? 1));
  if (stated === null) return transparency < 1 ? 1 - transparency : 1;
  return stated > 0 ? clamp(stated) : 1 - transparency;
}

function classicShading({ properties, record }: FbxObject, isFromBlender: boolean): Shading {
  /** The older property, such as `Diffuse`, holds the colour times its factor. */
  function colorOf(name: string, fallback: Vec3, factor = properties.number(`${name}Factor`, 1)): Vec3 {
    if (properties.has(name) && !properties.has(`${name}Color`)) return times(properties.vector(name, fallback), 1);
    return times(properties.vector(`${name}Color`, fallback), factor);
  }
  const isMatt = /lambert/i.test(textIn(record, 'ShadingModel'));
  const exponent =
    properties.has('Shininess') || !properties.has('ShininessExponent') ? 'Shininess' : 'ShininessExponent';
  const shininess =
    properties.number(exponent, null) ?? properties.number('ShininessExponent', DEFAULT_SHADING.shininess);
  return {
    // Blender's factor is a setting of its old renderer, and not part of the colour.
    diffuse: colorOf('Diffuse', DEFAULT_SHADING.diffuse, isFromBlender ? 1 : undefined),
    specular: isMatt ? BLACK : colorOf('Specular', DEFAULT_SHADING.specular),
    shininess,
    emission: colorOf('Emissive', BLACK),
    emits: properties.number('EmissiveFactor', 1) > 0,
    opacity: opacityOf(properties),
    unlit: false,
  };
}

/** Returns null if the material has no base colour of a physically based shader. */
function physicalShading({ properties }: FbxObject): Shading | null {
  const names = new Map(
    properties
      .names()
      .filter((name) => name.includes('|'))
      .map((name) => [plainName(name), name]),
  );
  const find = (...wanted: string[]): string => wanted.map((name) => names.get(name)).find(Boolean) ?? '';
  const base = properties.vector(find('basecolor'), null);
  if (!base) return null;
  const transmits = properties.number(find('enabletransmission'), 1);
  const transmission =
    transmits && clamp(properties.number(find('transmission', 'transmissionweight', 'transparency'), 0));
  // The glTF material of 3ds Max has its opacity as the fourth number of its colour, and uses it in mode 3 (blend).
  const alpha = properties.number(find('alphamode'), 0) === 3 ? properties.number(find('basecolor'), 1, 3) : 1;
  const given = properties.number(find('roughness', 'specularroughness', 'glossiness'), 0.5);
  const isGloss = properties.number(find('roughnessinv', 'useglossiness'), Number(names.has('glossiness'))) === 1;
  const gloss = clamp(isGloss ? given : 1 - given);
  const strength = properties.number(find('emission', 'emissionweight', 'emissiveintensity'), 1);
  // The base of glass and of metal often has no weight, though its colour is still seen.
  const weight = Math.max(
    properties.number(find('base', 'baseweight'), 1),
    properties.number(find('metalness', 'basemetalness'), 0),
    transmission,
  );
  return {
    diffuse: times(base, weight),
    specular: times([0.4, 0.4, 0.4], gloss),
    shininess: 100 * gloss ** 2,
    emission: times(properties.vector(find('emissioncolor', 'emitcolor', 'emissive'), BLACK), strength),
    emits: strength > 0,
    opacity:
      alpha *
      mean(properties.vector(find('opacity', 'geometryopacity'), [1, 1, 1])) *
      (1 - transmission * (1 - GLASS_OPACITY)),
    unlit: properties.number(find('unlit'), 0) === 1,
  };
}

/** Returns null for a material of some other renderer, which has no colour that can be read. */
export function shadingOf(material: FbxObject, isFromBlender: boolean): Shading | null {
  const { properties, record } = material;
  const isForeign =
    textIn(record, 'ShadingModel') === 'unknown' && !properties.has('DiffuseColor') && !properties.has('Diffuse');
  return (
    physicalShading(material) ??
    (isForeign && properties.names().some((name) => name.includes('|'))
      ? null
      : classicShading(material, isFromBlender))
  );
}
