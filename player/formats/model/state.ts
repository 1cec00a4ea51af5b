/** Defines OpenGL's fixed-function state, as far as models use it, and how nodes inherit it from their parents. */
import type { FilePosition } from '../../../schema/diagnostics/diagnostic.ts';
import type { Color, Vec3 } from '../../../schema/show/show.ts';

export type Vec4 = readonly [x: number, y: number, z: number, w: number];
/** A matrix has sixteen numbers in OpenGL's column-major order, so the translation is at 12 to 14. */
export type Matrix = readonly number[];

export type Comparison = 'NEVER' | 'LESS' | 'EQUAL' | 'LEQUAL' | 'GREATER' | 'NOTEQUAL' | 'GEQUAL' | 'ALWAYS';
export type BlendFactor =
  'ZERO' | 'ONE' | 'SRC_ALPHA_SATURATE' | `${'' | 'ONE_MINUS_'}${'SRC' | 'DST' | 'CONSTANT'}_${'COLOR' | 'ALPHA'}`;
export type Wrap = 'CLAMP' | 'CLAMP_TO_EDGE' | 'CLAMP_TO_BORDER' | 'REPEAT' | 'MIRROR';
export type Filter = 'NEAREST' | 'LINEAR' | `${'NEAREST' | 'LINEAR'}_MIPMAP_${'NEAREST' | 'LINEAR'}`;

export interface FaceMaterial {
  readonly ambient: Color;
  readonly diffuse: Color;
  readonly specular: Color;
  readonly emission: Color;
  readonly shininess: number;
}

export interface Material {
  /**
   * This says which of the material's colours are replaced by the vertex colour. `MULTIPLY` is not one of OpenGL's
   * modes: the vertex colour multiplies the ambient and the diffuse colour, even without lighting.
   */
  readonly colorMode: 'OFF' | 'AMBIENT' | 'DIFFUSE' | 'AMBIENT_AND_DIFFUSE' | 'SPECULAR' | 'EMISSION' | 'MULTIPLY';
  readonly front: FaceMaterial;
  readonly back: FaceMaterial;
  /** A clip's channel with this `target` replaces the diffuse colour of both faces. */
  readonly id?: number;
}

/** A lamp shines from the origin of its node, with its beam along −Z. Distances are in the node's coordinates. */
export interface Lamp {
  /** At a distance d, the light is divided by a + b·d + c·d² if that is above 1, where this is [a, b, c]. */
  readonly attenuation: Vec3;
  /** Nothing farther away than this is lit. */
  readonly radius: number;
  /** The light fades out between these two angles from the beam's axis. */
  readonly coneRadians: readonly [inner: number, outer: number];
}

export interface Light {
  /** Lights are numbered from 0 to 7. Light 0 replaces the headlight. */
  readonly number: number;
  readonly ambient: Color;
  readonly diffuse: Color;
  readonly specular: Color;
  /** If w is 0, this is the direction towards the light. */
  readonly position: Vec4;
  readonly spotDirection: Vec3;
  readonly spotExponent: number;
  /** This is 180 for a light that is not a spotlight. */
  readonly spotCutOffDegrees: number;
  /** Without this, the light is directional whatever its `position`, as in Present3D. */
  readonly lamp?: Lamp;
}

export interface Texture {
  /** This is an index into the model's `pictures`. */
  readonly picture: number;
  /** A cube map has six indices into `pictures`, for +X, −X, +Y, −Y, +Z and −Z. */
  readonly faces?: readonly number[];
  /** A rectangle texture's coordinates are in pixels, rather than from 0 to 1. */
  readonly rectangle?: boolean;
  readonly wrap: readonly [s: Wrap, t: Wrap];
  readonly minFilter: Filter;
  readonly magFilter: Filter;
  readonly anisotropy: number;
  readonly borderColor: Color;
}

/**
 * A combiner is the colour half or the alpha half of a `TexEnvCombine`. Its strings are OpenGL's constant names. There
 * is one more operand, `SRC_MASK`, which is a picture's alpha or, if the picture is opaque, its brightness.
 */
export interface Combiner {
  readonly operation: string;
  readonly sources: readonly string[];
  readonly operands: readonly string[];
  readonly scale: number;
}

/** A program holds desktop GLSL sources, unchanged from the file. */
export interface Program {
  readonly vertex: readonly string[];
  readonly fragment: readonly string[];
  /** This names the program's other stages, which WebGL lacks. */
  readonly others: readonly string[];
  /** This maps the name of each custom vertex attribute to its location. */
  readonly attributes: Readonly<Record<string, number>>;
  readonly at: FilePosition;
}

export interface UnitState {
  readonly enabled: boolean;
  readonly cubeEnabled: boolean;
  /** If this is set, points are drawn as sprites, each covered by the whole texture. */
  readonly sprite: boolean;
  /** If this is set, it is used instead of `environment.mode`. */
  readonly combine: { readonly color: Combiner; readonly alpha: Combiner } | null;
  readonly texture: Texture | null;
  readonly environment: { readonly mode: 'MODULATE' | 'REPLACE' | 'DECAL' | 'BLEND' | 'ADD'; readonly color: Color };
  readonly generator: {
    readonly mode: 'OBJECT_LINEAR' | 'EYE_LINEAR' | 'SPHERE_MAP' | 'NORMAL_MAP' | 'REFLECTION_MAP';
    readonly planes: readonly [s: Vec4, t: Vec4, r: Vec4, q: Vec4];
  };
  readonly generateS: boolean;
  readonly generateT: boolean;
  readonly generateR: boolean;
  readonly generateQ: boolean;
  readonly matrix: Matrix | null;
  /** This selects the mesh's texture coordinates. If it is null, the set with the unit's own number is used. */
  readonly texCoordSet: number | null;
}

export const LIGHT_MODES = ['light0', 'light1', 'light2', 'light3', 'light4', 'light5', 'light6', 'light7'] as const;

export interface State extends Readonly<Record<(typeof LIGHT_MODES)[number], boolean>> {
  readonly lighting: boolean;
  readonly lightModel: {
    readonly ambient: Color;
    readonly twoSided: boolean;
    readonly localViewer: boolean;
    /** If this is set, specular highlights are added after texturing. */
    readonly separateSpecular: boolean;
  };
  /** Without a material, the vertex colour is both the ambient and the diffuse colour. */
  readonly material: Material | null;
  readonly flat: boolean;
  /** If neither is set, normals are lit at the length that the transforms give them, so a shrunken model is brighter. */
  readonly normalize: boolean;
  readonly rescaleNormals: boolean;
  readonly blend: boolean;
  /** If this is set, a mesh is blended and sorted if its textures or its vertex colours turn out to be translucent. */
  readonly blendWhereTranslucent: boolean;
  readonly blendFunction: { readonly source: BlendFactor; readonly destination: BlendFactor };
  readonly blendEquation: 'FUNC_ADD' | 'FUNC_SUBTRACT' | 'FUNC_REVERSE_SUBTRACT' | 'RGBA_MIN' | 'RGBA_MAX';
  readonly blendColor: Color;
  readonly alphaTest: boolean;
  readonly alphaFunction: { readonly comparison: Comparison; readonly reference: number };
  readonly cull: boolean;
  readonly cullFace: 'FRONT' | 'BACK' | 'FRONT_AND_BACK';
  readonly clockwise: boolean;
  /** In OpenGL, a transform that mirrors a mesh turns its front faces into back faces. In modelling programs it does not. */
  readonly mirroringSwapsFaces: boolean;
  readonly depthTest: boolean;
  readonly depth: { readonly comparison: Comparison; readonly write: boolean };
  readonly colorWrite: boolean;
  readonly polygonMode: 'FILL' | 'LINE' | 'POINT';
  readonly offsetPolygons: boolean;
  readonly polygonOffset: { readonly factor: number; readonly units: number };
  readonly pointPixels: number;
  /**
   * At a distance d, a point's size is divided by √(a + b·d + c·d²), where `terms` is [a, b, c]. The size is kept
   * between `least` and `most`.
   */
  readonly pointFalloff: { readonly terms: Vec3; readonly least: number; readonly most: number } | null;
  readonly program: Program | null;
  /** This extra highlight comes from `osgFX::SpecularHighlights`, or from a show's `effect="glossy"`. */
  readonly gloss: { readonly color: Color; readonly exponent: number } | null;
  readonly linePixels: number;
  readonly fogged: boolean;
  readonly fog: {
    readonly mode: 'LINEAR' | 'EXP' | 'EXP2';
    readonly density: number;
    readonly start: number;
    readonly end: number;
    readonly color: Color;
  };
  /** Render bins are drawn in the order of their numbers. The contents of a sorted bin are drawn from back to front. */
  readonly bin: { readonly number: number; readonly sorted: boolean };
}

export interface Setting<Value> {
  readonly value: Value;
  /** If this is set, the value applies to all descendants, even those that set their own. */
  readonly override?: boolean;
  /** If this is set, the value applies even if an ancestor overrides it. */
  readonly protected?: boolean;
}

export type Settings<Of> = { -readonly [Key in keyof Of]?: Setting<Of[Key]> };

/** A state set holds the state that one node changes. `units` has an entry for each texture unit. */
export interface StateSet {
  readonly settings: Settings<State>;
  readonly units: readonly Settings<UnitState>[];
  readonly uniforms?: Settings<Record<string, readonly number[]>>;
}

export const TEXTURE_UNITS = 8;
export const NO_STATE: StateSet = { settings: {}, units: [] };

function inheritSettings<Of>(above: Settings<Of>, own: Settings<Of>): Settings<Of> {
  const merged = { ...above };
  for (const key of Object.keys(own) as (keyof Of)[]) {
    if (!above[key]?.override || own[key]?.protected) merged[key] = own[key];
  }
  return merged;
}

export function inherit(above: StateSet, own: StateSet): StateSet {
  return {
    settings: inheritSettings(above.settings, own.settings),
    uniforms: own.uniforms ? inheritSettings(above.uniforms ?? {}, own.uniforms) : above.uniforms,
    units: Array.from({ length: Math.max(above.units.length, own.units.length) }, (_, unit) =>
      inheritSettings(above.units[unit] ?? {}, own.units[unit] ?? {}),
    ),
  };
}

export function resolveSettings<Of>(defaults: Of, settings: Settings<Of>): Of {
  const values = { ...defaults };
  for (const key of Object.keys(settings) as (keyof Of)[]) {
    const setting = settings[key];
    if (setting) values[key] = setting.value;
  }
  return values;
}

export function settingsOf<Of>(values: Partial<Of>, flags: Omit<Setting<unknown>, 'value'> = {}): Settings<Of> {
  return Object.fromEntries(Object.entries(values).map(([key, value]) => [key, { value, ...flags }])) as Settings<Of>;
}
