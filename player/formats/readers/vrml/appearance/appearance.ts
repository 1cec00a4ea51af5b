/** Combines a shape's material, texture and colours by the lighting tables of VRML 97. */
import { MathUtils, Matrix4 } from 'three';
import type { Color, Vec3 } from '../../../../../schema/show/show.ts';
import { type CommonMaterial, stateOfMaterial, type TextureMap } from '../../../common/material.ts';
import { DEFAULT_STATE } from '../../../model/defaults.ts';
import { type Matrix, type State, type StateSet, settingsOf, type Wrap } from '../../../model/state.ts';
import { flagOf, nodeOf, numberOf, type VrmlNode, vec3Of } from '../syntax/tree.ts';
import type { Picture } from './textures.ts';

const WHITE: Vec3 = [1, 1, 1];
const DEFAULT_DIFFUSE: Vec3 = [0.8, 0.8, 0.8];
/** A shininess of 1 stands for this exponent. */
const FULL_SHININESS = 128;

/** Every surface shows at least this much of its colour, as in the other formats, so that none is quite black. */
const [LEAST_LIGHT] = DEFAULT_STATE.lightModel.ambient;
const [DEFAULT_AMBIENT_INTENSITY, LEAST_AMBIENT_INTENSITY] = [0.2, 1e-3];

/** The ambient colour is the diffuse colour multiplied by `ambientIntensity`. */
type Material = Omit<CommonMaterial, 'ambient'> & { readonly ambientIntensity?: number };

const opacityOf = (material: VrmlNode | null): number =>
  1 - MathUtils.clamp(numberOf(material, 'transparency', 0), 0, 1);

/** Texture coordinates are moved first, and then turned and scaled about the negated `center`. */
function textureMatrixOf(node: VrmlNode): Matrix {
  const [width, height] = vec3Of(node, 'scale', WHITE);
  const center = new Matrix4().makeTranslation(...vec3Of(node, 'center'));
  return center
    .clone()
    .invert()
    .multiply(new Matrix4().makeScale(width, height, 1))
    .multiply(new Matrix4().makeRotationZ(numberOf(node, 'rotation', 0)))
    .multiply(center)
    .multiply(new Matrix4().makeTranslation(...vec3Of(node, 'translation')))
    .toArray();
}

function colorMapOf(appearance: VrmlNode | null, { picture }: Picture): TextureMap {
  const wrap = (field: string): Wrap => (flagOf(nodeOf(appearance, 'texture'), field) ? 'REPEAT' : 'CLAMP_TO_EDGE');
  const transform = nodeOf(appearance, 'textureTransform');
  return { picture, wrap: [wrap('repeatS'), wrap('repeatT')], matrix: transform && textureMatrixOf(transform) };
}

/**
 * A colour texture replaces the diffuse colour, and so do the geometry's own colours if `colored` is set. A grey
 * texture multiplies either. A texture's alpha replaces the material's transparency.
 */
export function surfaceMaterial(appearance: VrmlNode | null, picture: Picture | null, colored: boolean): Material {
  const material = nodeOf(appearance, 'material');
  const colorMap = picture && colorMapOf(appearance, picture);
  // With nothing to give it a colour, a shape would be a flat white outline. It is lit instead, to show its form.
  if (!material) return { diffuse: WHITE, colorMap, unlit: colored || picture !== null };
  return {
    diffuse: colored || picture?.color ? WHITE : vec3Of(material, 'diffuseColor', DEFAULT_DIFFUSE),
    ambientIntensity: numberOf(material, 'ambientIntensity', DEFAULT_AMBIENT_INTENSITY),
    specular: vec3Of(material, 'specularColor'),
    emission: vec3Of(material, 'emissiveColor'),
    shininess: numberOf(material, 'shininess', 0.2) * FULL_SHININESS,
    opacity: picture?.alpha ? 1 : opacityOf(material),
    colorMap,
  };
}

/** Lines and points are unlit, in the emissive colour. Many exporters give them only a diffuse one. */
export function lineMaterial(appearance: VrmlNode | null, colored: boolean): Material {
  const material = nodeOf(appearance, 'material');
  const emission = vec3Of(material, 'emissiveColor');
  const own = emission.some((value) => value > 0) ? emission : vec3Of(material, 'diffuseColor', DEFAULT_DIFFUSE);
  return { diffuse: colored || !material ? WHITE : own, opacity: opacityOf(material), unlit: true };
}

/** Text is unlit, in about the colour that it would have when facing the light. */
export function textColor(appearance: VrmlNode | null): Color {
  const { diffuse, emission = [0, 0, 0], opacity = 1 } = surfaceMaterial(appearance, null, false);
  const sum = (axis: 0 | 1 | 2): number => Math.min(1, diffuse[axis] + emission[axis]);
  return [sum(0), sum(1), sum(2), opacity];
}

function stateOf(material: Material, cull: boolean): StateSet {
  const share = MathUtils.clamp(material.ambientIntensity ?? DEFAULT_AMBIENT_INTENSITY, LEAST_AMBIENT_INTENSITY, 1);
  const [red, green, blue] = material.diffuse;
  const { settings, units } = stateOfMaterial({ ...material, ambient: [red * share, green * share, blue * share] });
  // The scene's ambient light makes up for the share, which is meant only for the ambient part of the file's lights.
  const level = LEAST_LIGHT / share;
  const lightModel = {
    ...DEFAULT_STATE.lightModel,
    ambient: [level, level, level, 1],
    separateSpecular: true,
  } as const;
  return { settings: { ...settings, ...settingsOf<State>({ lightModel, ...(cull && { cull }) }) }, units };
}

/** Builds state sets. Shapes that look alike get the same `StateSet` object. */
export class StateCache {
  readonly #made = new Map<string, StateSet>();

  of(material: Material, cull: boolean): StateSet {
    const key = JSON.stringify([material, cull]);
    const state = this.#made.get(key) ?? stateOf(material, cull);
    this.#made.set(key, state);
    return state;
  }
}
