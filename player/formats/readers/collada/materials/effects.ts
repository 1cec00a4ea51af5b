/** Turns a `<material>` and the shading of its effect into a `CommonMaterial`. */
import type { Vec3 } from '../../../../../schema/show/show.ts';
import { type CommonMaterial, isBlack, type TextureMap } from '../../../common/material.ts';
import { toolsOf } from '../document/asset.ts';
import { cached, childOf, type Element, elementsUnder, nameOf, warnUnsupported } from '../document/elements.ts';
import { follow } from '../document/links.ts';
import { numberOf } from '../document/numbers.ts';
import { maskSenseOf, opacityOf } from './opacity.ts';
import { colorOf, floatOf, type Shading, shadingElementOf } from './parameters.ts';
import { imageOf, textureMapOf } from './textures.ts';

/** This describes the mesh that a material is used on. */
export interface Usage {
  readonly hasFaces: boolean;
  readonly hasColors: boolean;
  /** Returns the set of texture coordinates for a `<texture>`, or −1 if the mesh has none. */
  readonly texCoordSetOf: (texture: Element) => number;
}

const WHITE: Vec3 = [1, 1, 1];
const DEFAULT_AMBIENT: Vec3 = [0.2, 0.2, 0.2];
/** A mesh without a material, and a glossy shading without these values, has this faint highlight. */
const FAINT = { specular: [1 / 15, 1 / 15, 1 / 15], shininess: 30 } as const;

/** Exporters put this flag under `<extra>` at various depths of an effect, or of a geometry. */
export const isDoubleSided = cached((element) =>
  element.children
    .flatMap((child) => (child.tag === 'mesh' ? elementsUnder(childOf(child, 'extra')) : elementsUnder(child)))
    .some((each) => each.tag === 'double_sided' && numberOf(childOf(each, 'bool') ?? each) === 1),
);

export const effectOf = cached((material) => follow(childOf(material, 'instance_effect'), 'url', 'effect'));

export const texturesOf = cached((material) =>
  elementsUnder(effectOf(material)).filter(({ tag }) => tag === 'texture'),
);

function opacityFieldsOf(
  shading: Shading,
  colorMap: TextureMap | null,
  mask: TextureMap | null,
): Pick<CommonMaterial, 'opacity' | 'colorMap' | 'opacityMap'> {
  const { element } = shading;
  if (!childOf(element, 'transparent', 'texture')) {
    // As in Present3D, a picture's alpha counts only if the effect says something about transparency.
    const ignoreAlpha = !childOf(element, 'transparent') && !childOf(element, 'transparency');
    return { opacity: opacityOf(shading), colorMap: colorMap && { ...colorMap, ignoreAlpha } };
  }
  const sense = maskSenseOf(shading);
  // Whatever mode they state, exporters name the diffuse picture here to say that its alpha counts.
  const isOwnAlpha = mask?.picture === colorMap?.picture;
  const opacityMap = mask && sense && !isOwnAlpha ? { ...mask, invert: sense.invert } : null;
  return { opacity: sense?.opacity ?? 1, colorMap, opacityMap };
}

function materialOfShading(shading: Shading, material: Element, usage: Usage): CommonMaterial {
  const { element } = shading;
  const unused = new Set(texturesOf(material));
  const images = new Set<Element | undefined>();
  const rgbOf = (property: string): Vec3 | undefined => colorOf(shading, property)?.slice(0, 3) as Vec3 | undefined;
  function mapOf(property: string): TextureMap | null {
    const texture = childOf(element, property, 'texture');
    if (!texture) return null;
    unused.delete(texture);
    images.add(imageOf(shading, texture));
    const set = usage.texCoordSetOf(texture);
    if (set >= 0) return textureMapOf(shading, texture, set);
    if (usage.hasFaces) {
      warnUnsupported(
        texture,
        `The material "${nameOf(material)}" is drawn without its texture on a mesh that has no texture coordinates.`,
      );
    }
    return null;
  }

  const [diffuse, emission, emissionMap] = [rgbOf('diffuse'), rgbOf('emission'), mapOf('emission')];
  const diffuseMap = mapOf('diffuse') ?? (childOf(element, 'diffuse') ? null : mapOf('ambient'));
  const mask = mapOf('transparent');
  for (const texture of unused) {
    if (texture.parent?.tag === 'ambient' && images.has(imageOf(shading, texture))) continue;
    warnUnsupported(
      texture,
      'Only the textures for colour, opacity and emission are drawn. Bump, specular and other maps are not.',
    );
  }
  // A picture that gives off light, and is the only one, shows the surface as it is. Scanners write their models so.
  const isSelfLit = emissionMap && (diffuseMap ? diffuseMap.picture === emissionMap.picture : isBlack(diffuse));
  if (isSelfLit || element.tag === 'constant' || !usage.hasFaces) {
    const colorMap = emissionMap ?? diffuseMap;
    // SketchUp gives the colour of its edges as `<transparent>`.
    const edge = /SketchUp/i.test(toolsOf(element)) ? rgbOf('transparent') : undefined;
    const given = isBlack(diffuse) ? (emission ?? diffuse ?? edge) : diffuse;
    const color = colorMap || !given || (usage.hasColors && isBlack(given)) ? WHITE : given;
    return { diffuse: color, unlit: true, ...opacityFieldsOf(shading, colorMap, mask) };
  }
  return {
    diffuse: !diffuse || (usage.hasColors && isBlack(diffuse)) ? WHITE : diffuse,
    ambient: rgbOf('ambient') ?? DEFAULT_AMBIENT,
    emission,
    emissionMap,
    ...(element.tag !== 'lambert' && {
      specular: rgbOf('specular') ?? FAINT.specular,
      shininess: floatOf(shading, 'shininess') ?? FAINT.shininess,
    }),
    ...opacityFieldsOf(shading, diffuseMap, mask),
  };
}

export function materialOf(material: Element | undefined, usage: Usage): CommonMaterial {
  const effect = material && effectOf(material);
  const element = shadingElementOf(effect);
  if (material && element) {
    const shading = { element, instance: childOf(material, 'instance_effect') };
    return materialOfShading(shading, material, usage);
  }
  const profile = effect?.children.find(({ tag }) => tag.startsWith('profile_') && tag !== 'profile_COMMON');
  if (material && profile) {
    warnUnsupported(
      profile,
      `The material "${nameOf(material)}" has only a <${profile.tag}> shader, so it is drawn white.`,
    );
  }
  return { diffuse: WHITE, ...FAINT, unlit: !usage.hasFaces };
}
