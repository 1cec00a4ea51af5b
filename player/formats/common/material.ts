/** Turns the materials of exchange formats into OpenGL state, and undoes the habits of exporters that would spoil them. */
import type { Color, Vec3 } from '../../../schema/show/show.ts';
import { DEFAULT_STATE, plainTexture, TRANSLUCENT } from '../model/defaults.ts';
import {
  type Combiner,
  type Matrix,
  type State,
  type StateSet,
  settingsOf,
  type UnitState,
  type Wrap,
} from '../model/state.ts';

export interface TextureMap {
  /** This is an index from `ModelBuilder.addPicture`. */
  readonly picture: number;
  /** The default is to repeat. */
  readonly wrap?: readonly [s: Wrap, t: Wrap];
  /** This is the colour around a picture whose wrap is `CLAMP_TO_BORDER`. The default is transparent black. */
  readonly border?: Color;
  /** This transforms the texture coordinates, whose origin is at the picture's lower left. */
  readonly matrix?: Matrix | null;
  /** This selects one of the mesh's sets of texture coordinates. The default is 0. */
  readonly texCoordSet?: number;
}

/** Colours are display values from 0 to 1. A mesh's vertex colours, if it has any, multiply `diffuse` and `opacity`. */
export interface CommonMaterial {
  readonly diffuse: Vec3;
  /** The default is the diffuse colour. */
  readonly ambient?: Vec3;
  readonly specular?: Vec3;
  readonly emission?: Vec3;
  /** This is OpenGL's exponent, from 0 to 128. */
  readonly shininess?: number;
  readonly opacity?: number;
  /** An unlit material shows its diffuse colour as it is. */
  readonly unlit?: boolean;
  /** If this is set, the backs of faces are lit too. Open meshes from `buildPolygonMeshes` are lit so in any case. */
  readonly twoSided?: boolean;
  /** This multiplies the lit colour. Unless `ignoreAlpha` is set, the picture's alpha multiplies the opacity. */
  readonly colorMap?: (TextureMap & { readonly ignoreAlpha?: boolean }) | null;
  /** This multiplies the opacity by the picture's alpha or, if it is opaque, its brightness. `invert` takes 1 minus that. */
  readonly opacityMap?: (TextureMap & { readonly invert?: boolean }) | null;
  /** This is added to the lit colour, in place of `emission`. */
  readonly emissionMap?: TextureMap | null;
}

const BLACK: Vec3 = [0, 0, 0];
const WHITE: Vec3 = [1, 1, 1];
/** An exponent below this spreads the highlight over the whole surface, which bleaches it. */
const LEAST_SHININESS = 1;

/** This is the brightness of the darkest paint or plastic. */
const CHARCOAL = 0.25;

export const isBlack = (color: Vec3 = BLACK): boolean => color.every((value) => value < 0.01);

/**
 * Adds enough grey to a very dark colour to make it charcoal. A pure black part has no shading, so it would have no
 * shape, and would vanish on a black slide.
 */
export function atLeastCharcoal([red, green, blue]: Vec3 | Color): Vec3 {
  const grey = Math.max(0, CHARCOAL - Math.max(red, green, blue));
  return [red + grey, green + grey, blue + grey];
}

const combiner = (operation: string, operand: string, textureOperand = operand): Combiner => ({
  operation,
  sources: ['PREVIOUS', 'TEXTURE'],
  operands: [operand, textureOperand],
  scale: 1,
});
const SAME_COLOR = combiner('REPLACE', 'SRC_COLOR');
const SAME_ALPHA = combiner('REPLACE', 'SRC_ALPHA');

function unitOf(map: TextureMap, combine: UnitState['combine']): Partial<UnitState> {
  const { picture, wrap = [], border, matrix = null, texCoordSet = 0 } = map;
  const texture = { ...plainTexture(picture, ...wrap), ...(border && { borderColor: border }) };
  return { enabled: true, texture, matrix, texCoordSet, combine };
}

function unitsOf({ colorMap, opacityMap: mask, emissionMap }: CommonMaterial): Partial<UnitState>[] {
  // Exporters name the colour picture as the opacity map to mean its alpha, even if it has none.
  const namesColorMap = mask && mask.picture === colorMap?.picture && !mask.invert;
  const opacityMap = namesColorMap ? null : mask;
  const units: Partial<UnitState>[] = [];
  if (colorMap) {
    const withoutAlpha = { color: combiner('MODULATE', 'SRC_COLOR'), alpha: SAME_ALPHA };
    units.push(unitOf(colorMap, (colorMap.ignoreAlpha && !namesColorMap) || opacityMap ? withoutAlpha : null));
  }
  if (opacityMap) {
    const alpha = combiner('MODULATE', 'SRC_ALPHA', opacityMap.invert ? 'ONE_MINUS_SRC_MASK' : 'SRC_MASK');
    units.push(unitOf(opacityMap, { color: SAME_COLOR, alpha }));
  }
  if (emissionMap) units.push(unitOf(emissionMap, { color: combiner('ADD', 'SRC_COLOR'), alpha: SAME_ALPHA }));
  return units;
}

/**
 * Many exporters leave the colour black where a texture takes its place, so such a colour counts as white. They also
 * write a specular colour with an exponent of 0 for a matt surface, so that gives no highlight.
 */
export function stateOfMaterial(material: CommonMaterial): StateSet {
  const { colorMap, emissionMap, opacity = 1, shininess = 0, unlit = false, twoSided = false } = material;
  const diffuse = colorMap && isBlack(material.diffuse) ? WHITE : material.diffuse;
  const colorOf = (color: Vec3 = BLACK): Color => [...color, Math.max(0, Math.min(1, opacity))];
  const face = {
    ambient: colorOf(material.ambient ?? diffuse),
    diffuse: colorOf(diffuse),
    specular: colorOf(shininess >= LEAST_SHININESS ? material.specular : BLACK),
    emission: colorOf(emissionMap ? BLACK : material.emission),
    shininess: Math.max(0, Math.min(128, shininess)),
  };
  return {
    settings: settingsOf<State>({
      material: { colorMode: 'MULTIPLY', front: face, back: face },
      lighting: !unlit,
      blendWhereTranslucent: true,
      mirroringSwapsFaces: false,
      ...(twoSided && { lightModel: { ...DEFAULT_STATE.lightModel, twoSided } }),
      ...(opacity < 1 && TRANSLUCENT),
    }),
    units: unitsOf(material).map((unit) => settingsOf(unit)),
  };
}

/** Returns the matrix for `TextureMap` that scales texture coordinates, turns them anticlockwise and then moves them. */
export function textureMatrix(
  [width, height]: readonly [number, number],
  [x, y]: readonly [number, number],
  radians = 0,
): Matrix {
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
  return [cos * width, sin * width, 0, 0, -sin * height, cos * height, 0, 0, 0, 0, 1, 0, x, y, 0, 1];
}
