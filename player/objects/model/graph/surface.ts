import type { Color, Vec3 } from '../../../../schema/show/show.ts';
import { DEFAULT_MATERIAL, DEFAULT_STATE, DEFAULT_UNIT } from '../../../formats/model/defaults.ts';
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
import type { Textures } from './textures.ts';

/** A texture unit that is in use. */
export interface Unit extends UnitState {
  readonly number: number;
  readonly texture: Texture;
  /** The picture has no alpha to speak of. */
  readonly opaque: boolean;
}

/** A node's inherited state, as the view keys change it. */
export interface Appearance {
  readonly state: State & { readonly material: Material };
  readonly units: readonly Unit[];
  readonly uniforms: Readonly<Record<string, readonly number[]>>;
}

export type Primitive = 'triangles' | 'lines' | 'wide-lines' | 'points';

/** All that a material depends on, as plain data. */
export interface Surface extends Appearance {
  readonly primitive: Primitive;
  /** The lights that are on, by number. */
  readonly lights: readonly number[];
  readonly hasNormals: boolean;
  /** Null for a colour at each vertex. */
  readonly color: Color | null;
  /** By the number of the unit. */
  readonly hasTexCoords: readonly boolean[];
  /** The mesh's, where coordinates are generated from positions or a program reads them. */
  readonly origin: Vec3 | null;
  /** The model's own transforms turn the mesh inside out. */
  readonly mirrored: boolean;
}

const POLYGON_MODES = { lines: 'LINE', points: 'POINT' } as const;

function withOpacity(material: Material, opacity: number): Material {
  const face = ({ diffuse: [red, green, blue], ...rest }: FaceMaterial): FaceMaterial => ({
    ...rest,
    diffuse: [red, green, blue, opacity],
  });
  return { ...material, front: face(material.front), back: face(material.back) };
}

export function appearanceOf(inherited: StateSet, look: RenderOptions, textures: Textures): Appearance {
  const own = resolveSettings(DEFAULT_STATE, inherited.settings);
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
  const units = inherited.units.flatMap((settings, number) => {
    const { texture, ...unit } = resolveSettings(DEFAULT_UNIT, settings);
    const picture = textures.pictureOf(texture);
    // A program samples a texture whether or not its mode is on.
    const on = own.program !== null || (look.textures && (texture?.faces ? unit.cubeEnabled : unit.enabled));
    return on && texture && picture ? [{ ...unit, texture, number, opaque: picture.opaque }] : [];
  });
  return { state, units, uniforms: resolveSettings({}, inherited.uniforms ?? {}) };
}

export function generatedAxes({ generateS, generateT, generateR, generateQ }: UnitState): boolean[] {
  return [generateS, generateT, generateR, generateQ];
}

export function usesPlanes(unit: UnitState): boolean {
  return unit.generator.mode.endsWith('_LINEAR') && generatedAxes(unit).includes(true);
}

/** Without a colour of its own, geometry takes the one that OpenSceneGraph leaves behind on applying the material. */
function leftColor({ colorMode, front }: Material): Color {
  if (colorMode === 'AMBIENT') return front.ambient;
  if (colorMode === 'SPECULAR') return front.specular;
  return colorMode === 'EMISSION' ? front.emission : front.diffuse;
}

/** What a surface takes from its mesh and its place. `litNumbers` are the lights that exist. */
export function surfaceTraits(
  { state, units }: Appearance,
  mesh: Mesh,
  place: { primitive: Primitive; mirrored: boolean; litNumbers: ReadonlySet<number> },
): Omit<Surface, keyof Appearance> {
  return {
    primitive: place.primitive,
    mirrored: place.mirrored,
    lights: LIGHT_MODES.flatMap((mode, number) => (state[mode] && place.litNumbers.has(number) ? [number] : [])),
    hasNormals: mesh.normals !== null,
    color: mesh.colors ? null : (mesh.color ?? leftColor(state.material)),
    hasTexCoords: mesh.texCoords.map(Boolean),
    origin: state.program || units.some(usesPlanes) ? mesh.origin : null,
  };
}

/** Which colours a fade must move, and where, to leave what is behind untouched at its end. */
export function fadeKind({ blend, blendFunction: { source, destination } }: State): 'alpha' | 'to-black' | 'to-white' {
  if (!blend || source === 'SRC_ALPHA') return 'alpha';
  return source === 'DST_COLOR' || destination === 'SRC_COLOR' ? 'to-white' : 'to-black';
}
