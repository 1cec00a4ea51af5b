/** Translates each of a model's own shader programs once, and then adapts it to each surface that uses it. */
import { Matrix4, Vector3, type WebGLRenderer } from 'three';
import type { FilePosition, Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import { DEFAULT_STATE } from '../../../formats/model/defaults.ts';
import { LIGHT_MODES, type Program, TEXTURE_UNITS } from '../../../formats/model/state.ts';
import type { MaterialContext, Programs, Uniforms } from '../graph/materials.ts';
import type { Surface } from '../graph/surface.ts';
import { type AssemblyOptions, assemble } from './assemble.ts';
import { defaultStage } from './built-ins.ts';
import { link, repairUntilCompiles } from './compile.ts';
import { MODEL_PREFIX, type Translation, translate } from './translate.ts';

interface Prepared {
  /** A stage is null if the program leaves it to OpenGL's fixed-function pipeline. */
  readonly stages: readonly [vertex: Translation | null, fragment: Translation | null];
  readonly uniforms: readonly WebGLActiveInfo[];
}

const STAGES = ['vertex', 'fragment'] as const;
const MAX_SOURCE_LENGTH = 2 ** 19;
/** OpenGL's codes for the types SAMPLER_2D, SAMPLER_3D and SAMPLER_CUBE. */
const SAMPLERS = [0x8b5e, 0x8b5f, 0x8b60];
/** The number of components in each vector and matrix type, by OpenGL's code for the type. */
const COMPONENT_COUNTS = new Map([
  ...[0x8b50, 0x8b53, 0x8b57, 0x8dc6].flatMap((first) =>
    [2, 3, 4].map((length) => [first + length - 2, length] as const),
  ),
  [0x8b5a, 4],
  [0x8b5b, 9],
  [0x8b5c, 16],
]);
const LIGHT_OFF = {
  ambient: new Vector3(),
  diffuse: new Vector3(),
  specular: new Vector3(),
  direction: new Vector3(0, 0, 1),
};
const TRIAL_OPTIONS = {
  state: DEFAULT_STATE,
  hasNormals: true,
  hasTexCoords: [true],
  color: null,
  instancing: {
    vertex: 'void setInstanceVaryings(vec4 eye) {} vec4 applyInstancePosition(vec4 eye) { return eye; }',
    fragment: 'vec4 applyInstanceColor(vec4 color) { return color; }',
  },
};

function sourcesOf(
  stages: Prepared['stages'],
  given: Omit<AssemblyOptions, 'bothSources'>,
  textured: boolean,
): [string, string] {
  const whole = STAGES.map(
    (stage, index) => stages[index] ?? translate([defaultStage(stage, textured, given.state.lighting)], stage),
  );
  const options = { ...given, bothSources: whole.flatMap(({ lines }) => lines).join('\n') };
  return STAGES.map((stage, index) => assemble(whole[index] as Translation, stage, options)) as [string, string];
}

/** Adds the varyings that only the fragment shader declares to the vertex shader. Desktop GLSL lets it lack them. */
function declareMissing(vertex: Translation, fragment: Translation): void {
  const written = vertex.lines.join('\n');
  const unwritten = fragment.lines.filter(
    (line) => /^in \w+ \w+ ?;$/.test(line) && !new RegExp(`\\b${line.split(/[ ;]/)[2]}\\b`).test(written),
  );
  vertex.lines.push(...unwritten.map((line) => line.replace('in', 'out')));
}

function prepare(program: Program, gl: WebGL2RenderingContext): Prepared {
  if (program.others.length > 0) throw new Error(`WebGL has no ${program.others[0]?.toLowerCase()} stage`);
  if ([...program.vertex, ...program.fragment].join().length > MAX_SOURCE_LENGTH) throw new Error('it is too long');
  const [vertex = null, fragment = null] = STAGES.map((stage) =>
    program[stage].length > 0 ? translate(program[stage], stage) : null,
  );
  if (vertex && fragment) declareMissing(vertex, fragment);
  const stages = [vertex, fragment] as const;
  const sources = (): [string, string] => sourcesOf(stages, { ...TRIAL_OPTIONS, bindings: program.attributes }, false);
  if (vertex) repairUntilCompiles(gl, 'vertex', vertex, () => sources()[0]);
  if (fragment) repairUntilCompiles(gl, 'fragment', fragment, () => sources()[1]);
  return { stages, uniforms: link(gl, ...sources()).filter(({ name }) => name.startsWith(MODEL_PREFIX)) };
}

/**
 * Gives each active uniform a value: the model's if it has one, otherwise the one in its declaration, otherwise zero.
 */
function ownUniforms({ stages, uniforms }: Prepared, surface: Surface, { textures }: MaterialContext): Uniforms {
  const tree: Record<string, unknown> = {};
  for (const { name: full, type, size } of uniforms) {
    const name = full.replace(/\[0\]$/, '');
    const declared = stages.map((stage) => stage?.defaults.get(name)).find(Boolean);
    const stored = Object.entries(surface.uniforms).find(
      ([key]) => key.replace(/\[0\]$/, '') === name.replaceAll(MODEL_PREFIX, ''),
    )?.[1];
    const given = stored ?? declared ?? [];
    const numbers = Array.from(
      { length: size * (COMPONENT_COUNTS.get(type) ?? 1) },
      (_, index) => given[given.length === 1 && !stored ? 0 : index] ?? 0,
    );
    const textureOf = (unit: number): unknown => {
      const texture = surface.units.find(({ number }) => number === unit)?.texture;
      return texture && Boolean(texture.faces) === (type === SAMPLERS[2]) && type !== SAMPLERS[1]
        ? textures.get(texture)
        : null;
    };
    const values = SAMPLERS.includes(type) ? numbers.map(textureOf) : numbers;
    const path = name.match(/\w+/g) ?? [];
    const holder = path
      .slice(0, -1)
      .reduce((within, key) => Object.assign(within, { [key]: within[key] ?? {} })[key] as typeof tree, tree);
    holder[path.at(-1) ?? ''] = values.length === 1 && name === full ? values[0] : values;
  }
  return Object.fromEntries(Object.entries(tree).map(([name, value]) => [name, { value }]));
}

export function preparePrograms(
  programs: Iterable<Program>,
  renderer: WebGLRenderer,
  report: (problem: Problem, at: FilePosition) => void,
): Programs {
  const prepared = new Map<Program | null, Prepared>();
  for (const program of programs) {
    try {
      prepared.set(program, prepare(program, renderer.getContext() as WebGL2RenderingContext));
    } catch (error) {
      const message = `A shader program cannot be used: ${(error as Error).message}`;
      report(
        {
          code: 'shader-unusable',
          severity: 'warning',
          message,
          advice: 'Its surfaces are shaded plainly. docs/model-formats.md tells what is translated.',
        },
        program.at,
      );
    }
  }
  return {
    readsClock: [...prepared.values()].some(({ stages }) =>
      stages.some((stage) => /osg_(\w+Time|FrameNumber)/.test(`${stage?.lines} ${stage?.prologue}`)),
    ),
    shadersFor(surface, materialContext) {
      const { state, units } = surface;
      const own = prepared.get(state.program);
      if (!own || !state.program) return null;
      const textured = units.some(({ number, enabled, texture }) => number === 0 && enabled && !texture.faces);
      const isSprite = surface.primitive === 'points' && units.some(({ number, sprite }) => number === 0 && sprite);
      const [vertexShader, fragmentShader] = sourcesOf(
        own.stages,
        { ...surface, instancing: materialContext.instancing, bindings: state.program.attributes, isSprite },
        textured,
      );
      const matrixOf = (unit: number): Matrix4 =>
        new Matrix4().fromArray(units.find(({ number }) => number === unit)?.matrix ?? new Matrix4().elements);
      const uniforms = {
        ...ownUniforms(own, surface, materialContext),
        seconds: materialContext.seconds,
        origin: { value: surface.origin },
        lights: { value: LIGHT_MODES.map((_, number) => materialContext.lights.uniforms.get(number) ?? LIGHT_OFF) },
        textureMatrices: { value: Array.from({ length: TEXTURE_UNITS }, (_, unit) => matrixOf(unit)) },
      };
      return { vertexShader, fragmentShader, uniforms };
    },
  };
}
