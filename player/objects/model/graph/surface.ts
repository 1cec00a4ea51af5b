/**
 * Combines a mesh, its inherited OpenGL state and the render options into the description that its material is made
 * from.
 */
import type { Color, Vec3 } from '../../../../schema/show/show.ts';
import { DEFAULT_MATERIAL, DEFAULT_STATE, DEFAULT_UNIT, TRANSLUCENT } from '../../../formats/model/defaults.ts';
import type { Mesh } from '../../../formats/model/description.ts';
import {
  type FaceMaterial,
  LIGHT_MODES,
  type Material,
  resolveSettings,
  type State,
  type StateSet,
  type Texture,
  type UnitState,
} from '../../../formats/model/state.ts';
import type { RenderOptions } from '../../../protocol/snapshot.ts';
import type { Lights } from './lights.ts';
import type { Textures } from './textures.ts';

/** A texture unit that is in use. */
export interface TextureUnit extends UnitState {
  readonly number: number;
  readonly texture: Texture;
  /** True if every pixel of the texture's picture is opaque. */
  readonly opaque: boolean;
}

/** A node's inherited state, with the render options applied. */
export interface Appearance {
  readonly state: State & { readonly material: Material };
  /** `studio` is the built-in studio light, and `panorama` that of an `environment`. */
  readonly lighting: 'classic' | 'studio' | 'panorama';
  readonly units: readonly TextureUnit[];
  readonly uniforms: Readonly<Record<string, readonly number[]>>;
}

export type Primitive = 'triangles' | 'lines' | 'wide-lines' | 'points';

/** Everything that a material depends on, as plain data. */
export interface Surface extends Appearance {
  readonly primitive: Primitive;
  /** The OpenGL numbers of the lights that are on. */
  readonly lights: readonly number[];
  /** The numbers of those lights that are lamps, and so shine from a point. */
  readonly lamps: readonly number[];
  readonly hasNormals: boolean;
  /** The colour of the whole mesh, or null if it has a colour for each vertex. */
  readonly color: Color | null;
  /** Says for each texture unit whether the mesh has coordinates for it. */
  readonly hasTexCoords: readonly boolean[];
  /** The mesh's origin. It is null unless texture coordinates are generated from positions, or a program is used. */
  readonly origin: Vec3 | null;
  /** True if the backs of triangles are lit too. */
  readonly twoSided: boolean;
  /** True if the model's own transforms mirror the mesh, and so swap its front and back faces. */
  readonly mirrored: boolean;
}

const POLYGON_MODES = { lines: 'LINE', points: 'POINT' } as const;

/** Nearly clear texels are discarded, so that the gaps in a leaf or a fence do not hide what is behind them. */
const CUT_OUT: Partial<State> = { ...TRANSLUCENT, alphaFunction: { comparison: 'GREATER', reference: 0.04 } };

function changesAlpha({ combine, opaque }: TextureUnit): boolean {
  return combine ? combine.alpha.operation !== 'REPLACE' : !opaque;
}

function withOpacity(material: Material, opacity: number): Material {
  const face = ({ diffuse: [red, green, blue], ...rest }: FaceMaterial): FaceMaterial => ({
    ...rest,
    diffuse: [red, green, blue, opacity],
  });
  return { ...material, front: face(material.front), back: face(material.back) };
}

export function appearanceOf(
  inherited: StateSet,
  look: RenderOptions,
  textures: Textures,
  lighting: Appearance['lighting'],
): Appearance {
  const given = resolveSettings(DEFAULT_STATE, inherited.settings);
  const units = inherited.units.flatMap((settings, number) => {
    const { texture, ...unit } = resolveSettings(DEFAULT_UNIT, settings);
    const picture = textures.pictureOf(texture);
    // A shader program samples a texture whether or not texturing is enabled for its unit.
    const on = given.program !== null || (look.textures && (texture?.faces ? unit.cubeEnabled : unit.enabled));
    return on && texture && picture ? [{ ...unit, texture, number, opaque: picture.opaque }] : [];
  });
  const own = given.blendWhereTranslucent && units.some(changesAlpha) ? { ...given, ...CUT_OUT } : given;
  const material = own.material && look.opacity !== null ? withOpacity(own.material, look.opacity) : own.material;
  const { source, destination } = own.blendFunction;
  const state = {
    ...own,
    material: material ?? DEFAULT_MATERIAL,
    lighting: own.lighting && look.lighting,
    blend: own.blend && !(source === 'ONE' && destination === 'ZERO' && own.blendEquation === 'FUNC_ADD'),
    cull: own.cull || !look.backFaces,
    alphaFunction: { ...own.alphaFunction, reference: look.alphaCutOff ?? own.alphaFunction.reference },
    polygonMode: look.polygons === 'fill' ? own.polygonMode : POLYGON_MODES[look.polygons],
    pointPixels: Math.max(1, own.pointPixels * look.pointScale),
  };
  return { state, lighting, units, uniforms: resolveSettings({}, inherited.uniforms ?? {}) };
}

/** Whether studio lighting is worked out for each pixel, in place of OpenGL's lighting for each vertex. */
export function isStudioLit({ state, lighting, primitive, hasNormals }: Surface): boolean {
  return lighting !== 'classic' && state.lighting && (hasNormals || primitive === 'triangles');
}

export function generatedAxes({ generateS, generateT, generateR, generateQ }: UnitState): boolean[] {
  return [generateS, generateT, generateR, generateQ];
}

function usesPlanes(unit: UnitState): boolean {
  return unit.generator.mode.endsWith('_LINEAR') && generatedAxes(unit).includes(true);
}

/**
 * Returns the colour for geometry that has none. It is the one that OpenSceneGraph leaves current after applying the
 * material.
 */
function colorLeftByMaterial({ colorMode, front }: Material): Color {
  if (colorMode === 'MULTIPLY') return [1, 1, 1, 1];
  if (colorMode === 'AMBIENT') return front.ambient;
  if (colorMode === 'SPECULAR') return front.specular;
  return colorMode === 'EMISSION' ? front.emission : front.diffuse;
}

/** Returns the fields of a surface that come from its mesh and context. `lights` holds the lights that exist. */
export function surfaceTraits(
  { state, units }: Appearance,
  mesh: Mesh,
  context: { primitive: Primitive; mirrored: boolean; lights: Lights['uniforms'] },
): Omit<Surface, keyof Appearance> {
  const lights = LIGHT_MODES.flatMap((mode, number) => (state[mode] && context.lights.has(number) ? [number] : []));
  return {
    primitive: context.primitive,
    twoSided: state.lightModel.twoSided || Boolean(mesh.twoSided),
    mirrored: context.mirrored && state.mirroringSwapsFaces && !mesh.twoSided,
    lights,
    lamps: lights.filter((number) => context.lights.get(number)?.lamp),
    hasNormals: mesh.normals !== null,
    color: mesh.colors ? null : (mesh.color ?? colorLeftByMaterial(state.material)),
    hasTexCoords: mesh.texCoords.map(Boolean),
    origin: state.program || units.some(usesPlanes) ? mesh.origin : null,
  };
}

/** Returns how to fade a surface, given its blend function, so that it ends up leaving the background unchanged. */
export function fadeKind({ blend, blendFunction: { source, destination } }: State): 'alpha' | 'to-black' | 'to-white' {
  if (!blend || source === 'SRC_ALPHA') return 'alpha';
  return source === 'DST_COLOR' || destination === 'SRC_COLOR' ? 'to-white' : 'to-black';
}
