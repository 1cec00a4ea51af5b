/** Makes the OpenGL state for the colours and the layers of textures in a 3MF file. */
import type { Color } from '../../../../schema/show/show.ts';
import { atLeastCharcoal, stateOfMaterial } from '../../common/material.ts';
import { DEFAULT_FACE, plainTexture } from '../../model/defaults.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import {
  type Combiner,
  type State,
  type StateSet,
  settingsOf,
  type Texture,
  type UnitState,
  type Wrap,
} from '../../model/state.ts';
import type { Package } from './package.ts';
import type { TextureResource } from './properties.ts';

export interface Appearance {
  readonly name: string;
  readonly state: StateSet;
}

/** A layer is a texture, or one colour. It covers the layers below by its alpha, unless it multiplies them. */
export type Layer = { readonly multiplies: boolean } & (
  | { readonly texture: Texture; readonly texCoordSet: number }
  | { readonly color: Color }
);

export const WHITE: Color = [1, 1, 1, 1];
/** A part without a colour has the grey of an STL file. */
export const UNCOLORED: Color = DEFAULT_FACE.diffuse;

const combiner = (operation: string, sources: string[], operands: string[] = []): Combiner => ({
  operation,
  sources,
  operands: sources.map((_, index) => operands[index] ?? 'SRC_COLOR'),
  scale: 1,
});
const OPAQUE = combiner('REPLACE', ['PRIMARY_COLOR'], ['SRC_ALPHA']);

/** Some exporters write an alpha of 0 for an opaque colour. No one means a part to be invisible. */
export function plainAppearance(color: Color, name = ''): Appearance {
  return { name, state: stateOfMaterial({ diffuse: atLeastCharcoal(color), opacity: color[3] || 1 }) };
}

/** Returns null if the package lacks the picture. `isLowest` is true for a texture with no layer below it. */
export function textureOf(
  { attributes: { path = '', tilestyleu, tilestylev, filter }, at }: TextureResource,
  isLowest: boolean,
  source: Package,
  builder: ModelBuilder,
): Texture | null {
  const content = source.read(path);
  if (!content) {
    builder.warnDamaged(at, `The texture ${path} is not in the file, so its surfaces are drawn without it.`);
    return null;
  }
  const wrapOf = (style = 'wrap'): Wrap => {
    if (style === 'none' && !isLowest) return 'CLAMP_TO_BORDER';
    if (style === 'none' || style === 'clamp') return 'CLAMP_TO_EDGE';
    return style === 'mirror' ? 'MIRROR' : 'REPEAT';
  };
  const texture = plainTexture(builder.addPicture(path, at, { content }), wrapOf(tilestyleu), wrapOf(tilestylev));
  return filter === 'nearest' ? { ...texture, magFilter: 'NEAREST' } : texture;
}

/**
 * Each layer takes a texture unit, and one more unit multiplies the result by the lighting. A unit
 * works only if it has a texture, so those that need none are given `anyTexture`.
 */
export function layeredAppearance(layers: readonly Layer[], anyTexture: Texture): Appearance {
  const unitOf = (layer: Layer | undefined, color: Combiner): Partial<UnitState> => ({
    enabled: true,
    texture: anyTexture,
    texCoordSet: 0,
    ...(layer && 'texture' in layer && { texture: layer.texture, texCoordSet: layer.texCoordSet }),
    ...(layer && 'color' in layer && { environment: { mode: 'MODULATE', color: layer.color } }),
    combine: { color, alpha: OPAQUE },
  });
  const units = layers.map((layer, index) => {
    const own = 'texture' in layer ? 'TEXTURE' : 'CONSTANT';
    if (layers.length === 1 || layer.multiplies) return unitOf(layer, combiner('MODULATE', [own, 'PREVIOUS']));
    if (index === 0) return unitOf(layer, combiner('REPLACE', [own]));
    return unitOf(layer, combiner('INTERPOLATE', [own, 'PREVIOUS', own], ['SRC_COLOR', 'SRC_COLOR', 'SRC_ALPHA']));
  });
  if (layers.length > 1) units.push(unitOf(undefined, combiner('MODULATE', ['PREVIOUS', 'PRIMARY_COLOR'])));
  const settings = { ...plainAppearance(WHITE).state.settings, ...settingsOf<State>({ blendWhereTranslucent: false }) };
  return { name: '', state: { settings, units: units.map((unit) => settingsOf(unit)) } };
}
