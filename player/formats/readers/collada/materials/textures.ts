/** Follows a `<texture>` to its image, and reads how it is placed on the surface. */
import { type TextureMap, textureMatrix } from '../../../common/material.ts';
import type { Wrap } from '../../../model/state.ts';
import { childOf, childrenOf, type Element, extraOf, rootOf, textOf, warnDamaged } from '../document/elements.ts';
import { elementWithId, follow } from '../document/links.ts';
import { numberOf } from '../document/numbers.ts';
import { pictureOf } from './images.ts';
import { parameterOf, type Shading } from './parameters.ts';

const WRAPS = new Map<string, Wrap>([
  ['MIRROR', 'MIRROR'],
  ['MIRROR_ONCE', 'MIRROR'],
  ['CLAMP', 'CLAMP_TO_EDGE'],
  ['BORDER', 'CLAMP_TO_EDGE'],
]);

const nameIn = (texture: Element): string => texture.attributes.texture ?? '';

function samplerOf(shading: Shading, texture: Element): Element | undefined {
  // A Collada 1.5 material can set a sampler's image, and leave the rest to the effect.
  return (
    childOf(parameterOf(shading, nameIn(texture)), 'sampler2D') ??
    childOf(parameterOf({ element: shading.element }, nameIn(texture)), 'sampler2D')
  );
}

/** In Collada 1.4 a texture names a sampler, which names a surface, which names an image. Exporters skip any of these. */
export function imageOf(shading: Shading, texture: Element): Element | undefined {
  const sampler = samplerOf(shading, texture);
  const link = childOf(parameterOf(shading, nameIn(texture)), 'sampler_image') ?? childOf(sampler, 'instance_image');
  if (link) return follow(link, 'url', 'image');
  const surfaceName = textOf(childOf(sampler, 'source')) || nameIn(texture);
  const from = childOf(parameterOf(shading, surfaceName), 'surface', 'init_from');
  const id = (textOf(from) || surfaceName).replace(/^#/, '');
  const image =
    elementWithId(id, from ?? texture, ['image']) ??
    childrenOf(rootOf(texture), 'library_images', 'image').find(({ attributes }) => attributes.name === id);
  if (!image) warnDamaged(texture, `The image "${id}" is missing, so its surfaces are drawn without it.`);
  return image;
}

/** Returns a texture's picture and placement. The exporters of Maya and 3ds Max give the placement under `<extra>`. */
export function textureMapOf(shading: Shading, texture: Element, texCoordSet: number): TextureMap | null {
  const image = imageOf(shading, texture);
  const picture = image ? pictureOf(image) : null;
  if (picture === null) return null;
  const sampler = samplerOf(shading, texture);
  const setting = (name: string): number | undefined => numberOf(extraOf(texture, name));
  const wrapOf = (tag: string, axis: string): Wrap => {
    if (setting(`mirror${axis}`)) return 'MIRROR';
    return setting(`wrap${axis}`) === 0 ? 'CLAMP_TO_EDGE' : (WRAPS.get(textOf(childOf(sampler, tag))) ?? 'REPEAT');
  };
  const angle = setting('rotateUV') ?? 0;
  // Exporters disagree on the unit of this angle, so one of more than a full turn in radians is taken for degrees.
  const radians = Math.abs(angle) > 2 * Math.PI ? (angle * Math.PI) / 180 : angle;
  const scale = [setting('repeatU') || 1, setting('repeatV') || 1] as const;
  const offset = [setting('offsetU') ?? 0, setting('offsetV') ?? 0] as const;
  const isMoved = radians !== 0 || scale.some((each) => each !== 1) || offset.some(Boolean);
  return {
    picture,
    texCoordSet,
    wrap: [wrapOf('wrap_s', 'U'), wrapOf('wrap_t', 'V')],
    matrix: isMoved ? textureMatrix(scale, offset, radians) : null,
  };
}
