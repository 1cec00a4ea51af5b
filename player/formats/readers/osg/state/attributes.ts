/**
 * Reads the attributes of a `StateSet`, such as `Material` and `BlendFunc`. Texture attributes are in `textures.ts`.
 */
import type { Color } from '../../../../../schema/show/show.ts';
import { DEFAULT_FACE, DEFAULT_STATE, HEADLIGHT } from '../../../model/defaults.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import type { BlendFactor, Comparison, FaceMaterial, Light, State } from '../../../model/state.ts';
import type { Block, Item } from '../syntax/blocks.ts';
import {
  choiceOf,
  colorFrom,
  finiteNumbers,
  flagOf,
  numberOf,
  occurrencesOf,
  vec3Of,
  vec4Of,
} from '../syntax/fields.ts';
import { readProgram } from './programs.ts';

export type AttributeReader<Of> = (block: Block, builder: ModelBuilder) => Partial<Of>;

const COMPARISONS: Comparison[] = ['NEVER', 'LESS', 'EQUAL', 'LEQUAL', 'GREATER', 'NOTEQUAL', 'GEQUAL', 'ALWAYS'];
const BLEND_FACTORS = ['SRC', 'DST', 'CONSTANT']
  .flatMap((of) => [`${of}_COLOR`, `${of}_ALPHA`])
  .flatMap((factor) => [factor, `ONE_MINUS_${factor}`])
  .concat('ZERO', 'ONE', 'SRC_ALPHA_SATURATE') as BlendFactor[];
const BLEND_EQUATIONS = ['FUNC_ADD', 'FUNC_SUBTRACT', 'FUNC_REVERSE_SUBTRACT', 'RGBA_MIN', 'RGBA_MAX'] as const;
const COLOR_MODES = ['AMBIENT', 'DIFFUSE', 'AMBIENT_AND_DIFFUSE', 'SPECULAR', 'EMISSION'] as const;
export function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}

function faceMaterial(block: Block, face: 'FRONT' | 'BACK'): FaceMaterial {
  const itemOf = (...names: string[]): Item | undefined =>
    occurrencesOf(block, ...names)
      .map(([first, second]) => (first === face ? second : first))
      .findLast(Array.isArray);
  const transparency = numberOf(block, 'transparency');
  const color = (fallback: Color, ...names: string[]): Color => {
    const [red, green, blue, alpha] = colorFrom(itemOf(...names)) ?? fallback;
    return [red, green, blue, transparency === undefined ? alpha : 1 - transparency];
  };
  return {
    ambient: color(DEFAULT_FACE.ambient, 'ambientColor'),
    diffuse: color(DEFAULT_FACE.diffuse, 'diffuseColor'),
    specular: color(DEFAULT_FACE.specular, 'specularColor'),
    emission: color(DEFAULT_FACE.emission, 'emissionColor', 'emissiveColor'),
    shininess: clamp(finiteNumbers(itemOf('shininess'), 1)?.[0] ?? 0, 0, 128),
  };
}

const readBlendFunction: AttributeReader<State> = (block) => ({
  blendFunction: {
    source: choiceOf(block, 'source', BLEND_FACTORS) ?? 'SRC_ALPHA',
    destination: choiceOf(block, 'destination', BLEND_FACTORS) ?? 'ONE_MINUS_SRC_ALPHA',
  },
});

const readPolygonMode: AttributeReader<State> = (block) => {
  const mode = occurrencesOf(block, 'mode').findLast(([face]) => face === 'FRONT' || face === 'FRONT_AND_BACK')?.[1];
  return { polygonMode: mode === 'LINE' || mode === 'POINT' ? mode : 'FILL' };
};

export const ATTRIBUTES = new Map<string, AttributeReader<State>>(
  Object.entries({
    Material: (block) => ({
      material: {
        colorMode: choiceOf(block, 'ColorMode', COLOR_MODES) ?? 'OFF',
        front: faceMaterial(block, 'FRONT'),
        back: faceMaterial(block, 'BACK'),
      },
    }),
    LightModel: (block) => ({
      lightModel: {
        ambient: vec4Of(block, 'ambientIntensity') ?? [0.2, 0.2, 0.2, 1],
        twoSided: flagOf(block, 'twoSided') ?? false,
        // OpenSceneGraph writes `localViewer` to an .osg file, but never reads it back.
        localViewer: flagOf(block, 'LocalViewer') ?? false,
        separateSpecular: choiceOf(block, 'colorControl', ['SEPARATE_SPECULAR_COLOR']) !== undefined,
      },
    }),
    ShadeModel: (block) => ({ flat: choiceOf(block, 'mode', ['FLAT']) !== undefined }),
    BlendFunc: readBlendFunction,
    Transparency: readBlendFunction,
    BlendEquation: (block) => ({
      blendEquation:
        choiceOf(block, 'equationRGB', BLEND_EQUATIONS) ?? choiceOf(block, 'equation', BLEND_EQUATIONS) ?? 'FUNC_ADD',
    }),
    BlendColor: (block) => ({ blendColor: vec4Of(block, 'constantColor') ?? DEFAULT_STATE.blendColor }),
    AlphaFunc: (block) => ({
      alphaFunction: {
        comparison: choiceOf(block, 'comparisonFunc', COMPARISONS) ?? 'ALWAYS',
        reference: clamp(numberOf(block, 'referenceValue') ?? 1, 0, 1),
      },
    }),
    CullFace: (block) => ({ cullFace: choiceOf(block, 'mode', ['FRONT', 'FRONT_AND_BACK']) ?? 'BACK' }),
    FrontFace: (block) => ({ clockwise: choiceOf(block, 'mode', ['CLOCKWISE']) !== undefined }),
    Depth: (block) => ({
      depth: {
        comparison: choiceOf(block, 'function', COMPARISONS) ?? 'LESS',
        write: flagOf(block, 'writeMask') ?? true,
      },
    }),
    ColorMask: (block) => ({
      colorWrite: ['redMask', 'greenMask', 'blueMask'].some((name) => flagOf(block, name) ?? true),
    }),
    PolygonMode: readPolygonMode,
    PolygonOffset: (block) => ({
      polygonOffset: { factor: numberOf(block, 'factor') ?? 0, units: numberOf(block, 'units') ?? 0 },
    }),
    Point: (block) => {
      const terms = vec3Of(block, 'distance_attenuation') ?? [1, 0, 0];
      const limits = { least: numberOf(block, 'min_size') ?? 0, most: numberOf(block, 'max_size') ?? 100 };
      const pointFalloff = terms[0] === 1 && terms[1] === 0 && terms[2] === 0 ? null : { terms, ...limits };
      return { pointPixels: clamp(numberOf(block, 'size') ?? 1, 1, 255), pointFalloff };
    },
    Program: readProgram,
    LineWidth: (block) => ({ linePixels: clamp(numberOf(block, 'width') ?? 1, 1, 255) }),
    Fog: (block) => ({
      fog: {
        mode: choiceOf(block, 'mode', ['LINEAR', 'EXP2']) ?? 'EXP',
        density: numberOf(block, 'density') ?? 1,
        start: numberOf(block, 'start') ?? 0,
        end: numberOf(block, 'end') ?? 1,
        color: vec4Of(block, 'color') ?? DEFAULT_STATE.fog.color,
      },
    }),
  } satisfies Record<string, AttributeReader<State>>),
);

/** `block` may be empty, since a `LightSource` without a `Light` has a light with default values. */
export function readLight(block: Block): Light {
  return {
    number: clamp(Math.floor(numberOf(block, 'light_num') ?? 0), 0, 7),
    ambient: vec4Of(block, 'ambient') ?? [0.05, 0.05, 0.05, 1],
    diffuse: vec4Of(block, 'diffuse') ?? HEADLIGHT.diffuse,
    specular: vec4Of(block, 'specular') ?? [0.05, 0.05, 0.05, 1],
    position: vec4Of(block, 'position') ?? HEADLIGHT.position,
    spotDirection: vec3Of(block, 'direction') ?? HEADLIGHT.spotDirection,
    spotExponent: clamp(numberOf(block, 'spot_exponent') ?? 0, 0, 128),
    spotCutOffDegrees: numberOf(block, 'spot_cutoff') ?? 180,
  };
}
