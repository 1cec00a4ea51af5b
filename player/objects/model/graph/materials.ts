/** Turns the OpenGL state of a model's surfaces into three.js materials. */
import * as three from 'three';
import type { Poser } from '../../../formats/animation/pose.ts';
import type { BlendFactor, Comparison, FaceMaterial, Material, State } from '../../../formats/model/state.ts';
import { finishOf, type StudioUniforms } from '../studio/shading.ts';
import { fragmentShader } from './fragment-shader.ts';
import type { Instancing } from './instancing.ts';
import type { Lights } from './lights.ts';
import type { Surface, TextureUnit } from './surface.ts';
import type { Textures } from './textures.ts';
import { vertexShader } from './vertex-shader.ts';

export type Uniforms = Record<string, three.IUniform>;

interface Shaders {
  readonly vertexShader: string;
  readonly fragmentShader: string;
  readonly uniforms: Uniforms;
}

/** The shader programs that a model's file supplies. */
export interface Programs {
  readonly readsClock: boolean;
  /** Returns null if the surface has no program, or has one that cannot be used. */
  shadersFor(surface: Surface, materialContext: MaterialContext): Shaders | null;
}

export const NO_PROGRAMS: Programs = { readsClock: false, shadersFor: () => null };

/** The resources and uniform values that all the materials of one show object share. */
export interface MaterialContext {
  readonly textures: Textures;
  readonly programs: Programs;
  readonly lights: Lights;
  readonly studio: StudioUniforms;
  readonly instancing: Instancing;
  readonly poser: Poser;
  readonly seconds: three.IUniform<number>;
  readonly tint: three.Vector4;
  readonly viewportPixels: three.Vector2;
}

const DEPTH_FUNCTIONS: Record<Comparison, three.DepthModes> = {
  NEVER: three.NeverDepth,
  LESS: three.LessDepth,
  EQUAL: three.EqualDepth,
  LEQUAL: three.LessEqualDepth,
  GREATER: three.GreaterDepth,
  NOTEQUAL: three.NotEqualDepth,
  GEQUAL: three.GreaterEqualDepth,
  ALWAYS: three.AlwaysDepth,
};

const BLEND_FACTORS: Record<BlendFactor, three.BlendingSrcFactor> = {
  ZERO: three.ZeroFactor,
  ONE: three.OneFactor,
  SRC_ALPHA_SATURATE: three.SrcAlphaSaturateFactor,
  SRC_COLOR: three.SrcColorFactor,
  SRC_ALPHA: three.SrcAlphaFactor,
  DST_COLOR: three.DstColorFactor,
  DST_ALPHA: three.DstAlphaFactor,
  CONSTANT_COLOR: three.ConstantColorFactor,
  CONSTANT_ALPHA: three.ConstantAlphaFactor,
  ONE_MINUS_SRC_COLOR: three.OneMinusSrcColorFactor,
  ONE_MINUS_SRC_ALPHA: three.OneMinusSrcAlphaFactor,
  ONE_MINUS_DST_COLOR: three.OneMinusDstColorFactor,
  ONE_MINUS_DST_ALPHA: three.OneMinusDstAlphaFactor,
  ONE_MINUS_CONSTANT_COLOR: three.OneMinusConstantColorFactor,
  ONE_MINUS_CONSTANT_ALPHA: three.OneMinusConstantAlphaFactor,
};

const BLEND_EQUATIONS: Record<State['blendEquation'], three.BlendingEquation> = {
  FUNC_ADD: three.AddEquation,
  FUNC_SUBTRACT: three.SubtractEquation,
  FUNC_REVERSE_SUBTRACT: three.ReverseSubtractEquation,
  RGBA_MIN: three.MinEquation,
  RGBA_MAX: three.MaxEquation,
};

function unitValues(unit: TextureUnit, { origin }: Surface, textures: Textures): [string, unknown][] {
  const { texture, generator, environment, matrix } = unit;
  const { width = 1, height = 1 } = textures.pictureOf(texture)?.bitmap ?? {};
  const [x, y, z] = origin ?? [0, 0, 0];
  return Object.entries({
    picture: textures.get(texture),
    planes: generator.planes.flatMap(([a, b, c, d]) => [a, b, c, d + a * x + b * y + c * z]),
    textureMatrix: matrix,
    environment: environment.color,
    border: texture.borderColor.with(3, unit.opaque ? 1 : texture.borderColor[3]),
    texelSize: [1 / width, 1 / height],
  }).map(([name, value]) => [`${name}${unit.number}`, value]);
}

function faceUniform(
  { id, ...faces }: Material,
  side: 'front' | 'back',
  { poser, seconds }: MaterialContext,
): FaceMaterial {
  const face = faces[side];
  if (!poser.animates(id)) return face;
  return {
    ...face,
    get diffuse() {
      return poser.colorAt(id, seconds.value)?.toArray() ?? face.diffuse;
    },
  };
}

function uniformsOf(surface: Surface, materialContext: MaterialContext, swapFaces: boolean): Uniforms {
  const { state } = surface;
  const values = [
    ...Object.entries({
      tint: materialContext.tint,
      viewportPixels: materialContext.viewportPixels,
      color: surface.color,
      unlitColor: state.material.front.diffuse,
      front: faceUniform(state.material, 'front', materialContext),
      back: faceUniform(state.material, 'back', materialContext),
      sceneAmbient: state.lightModel.ambient.slice(0, 3),
      pixels: surface.primitive === 'points' ? state.pointPixels : Math.round(state.linePixels),
      fog: [state.fog.density, state.fog.start, state.fog.end],
      fogColor: state.fog.color.slice(0, 3),
      alphaReference: Math.round(state.alphaFunction.reference * 255),
      swapFaces,
      falloff: state.pointFalloff?.terms,
      pixelRange: [state.pointFalloff?.least, state.pointFalloff?.most],
      gloss: state.gloss?.color.with(3, state.gloss.exponent),
      finish: finishOf(state.material.front, state.gloss !== null),
      towardsLight: materialContext.lights.uniforms.get(0)?.direction,
    }),
    ...surface.lights.map((number) => [`light${number}`, materialContext.lights.uniforms.get(number)]),
    ...surface.lamps.map((number) => [`lamp${number}`, materialContext.lights.uniforms.get(number)?.lamp]),
    ...surface.units.flatMap((unit) => unitValues(unit, surface, materialContext.textures)),
  ];
  return Object.fromEntries(values.map(([name, value]) => [name, { value }]));
}

/**
 * Returns whether the faces that three.js calls the front are OpenGL's back faces. three.js flips the winding of a
 * mirrored mesh, but OpenGL does not.
 */
function isReversed({ state, mirrored }: Surface): boolean {
  return state.clockwise !== mirrored;
}

function sideOf(surface: Surface): three.Side {
  const { cull, cullFace } = surface.state;
  if (!cull || surface.primitive !== 'triangles') return three.DoubleSide;
  return (cullFace === 'FRONT') !== isReversed(surface) ? three.BackSide : three.FrontSide;
}

/** With `faded`, the material is blended by the tint's alpha, so that what is behind it shows through. */
function materialOf(surface: Surface, materialContext: MaterialContext, faded: boolean): three.RawShaderMaterial {
  const { state } = surface;
  const side = sideOf(surface);
  const { instancing } = materialContext;
  const own = materialContext.programs.shadersFor(surface, materialContext);
  const translucent = faded || instancing.copies?.copies.translucent;
  const material = new three.RawShaderMaterial({
    glslVersion: three.GLSL3,
    vertexShader: own?.vertexShader ?? vertexShader(surface, instancing.vertex),
    fragmentShader: own?.fragmentShader ?? fragmentShader(surface, instancing.fragment),
    uniforms: {
      ...uniformsOf(surface, materialContext, (side === three.BackSide) !== isReversed(surface)),
      ...instancing.uniforms,
      ...materialContext.studio.uniforms,
      ...own?.uniforms,
    },
    side,
    transparent: translucent || state.bin.sorted || state.bin.number > 0,
    blending: translucent || state.blend ? three.CustomBlending : three.NoBlending,
    depthTest: state.depthTest,
    depthFunc: DEPTH_FUNCTIONS[state.depth.comparison],
    depthWrite: state.depth.write,
    colorWrite: state.colorWrite,
    polygonOffset: state.offsetPolygons,
    polygonOffsetFactor: state.polygonOffset.factor,
    polygonOffsetUnits: state.polygonOffset.units,
  });
  if (state.blend) {
    material.blendSrc = BLEND_FACTORS[state.blendFunction.source];
    material.blendDst = BLEND_FACTORS[state.blendFunction.destination] as three.BlendingDstFactor;
    material.blendEquation = BLEND_EQUATIONS[state.blendEquation];
    material.blendColor.fromArray(state.blendColor);
    material.blendAlpha = state.blendColor[3];
  }
  return material;
}

/**
 * The materials that draw a surface. If there is a `depth` pass, it is drawn before any of the model's `color` passes.
 */
export interface MaterialPasses {
  readonly color: three.Material;
  readonly depth: three.Material | null;
}

/** A faded model first fills the depth buffer with its solid parts, so that only the nearest of them is visible. */
export function materialPassesOf(surface: Surface, materialContext: MaterialContext, faded: boolean): MaterialPasses {
  const { blend, depthTest, depth } = surface.state;
  const color = materialOf(surface, materialContext, faded);
  const solid = !blend && depthTest && depth.write && (depth.comparison === 'LESS' || depth.comparison === 'LEQUAL');
  if (!faded || !solid) return { color, depth: null };
  const depthOnly = materialOf(surface, materialContext, faded);
  depthOnly.colorWrite = false;
  color.depthFunc = three.LessEqualDepth;
  return { color, depth: depthOnly };
}
