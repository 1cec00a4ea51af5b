/** Wraps a translated shader stage in the declarations and the `main` that make it a complete WebGL shader. */
import type { Program, State } from '../../../formats/model/state.ts';
import { fragmentEpilogue } from '../graph/fragment-shader.ts';
import type { Instancing } from '../graph/instancing.ts';
import type { Surface } from '../graph/surface.ts';
import { ALIASES, BUILT_IN_VALUES, STRUCTS } from './built-ins.ts';
import { MODEL_PREFIX, type Translation } from './translate.ts';

export interface AssemblyOptions extends Pick<Surface, 'hasNormals' | 'hasTexCoords' | 'color'> {
  readonly state: State;
  readonly instancing: Pick<Instancing, 'vertex' | 'fragment'>;
  readonly bindings: Program['attributes'];
  /** The source of both stages, which decides the varyings that pass between them. */
  readonly bothSources: string;
  /** If this is set, the first texture coordinates run across each point. */
  readonly isSprite?: boolean;
}

/** The values at the locations of OpenGL's built-in attributes. A program may bind its own attributes to these. */
const BUILT_IN_ATTRIBUTES: Readonly<Record<number, string>> = {
  0: 'vec4(position + origin, 1)',
  2: 'vec4(normal, 0)',
  3: 'color',
};

const FIRST_TEX_COORD = /p3d_gl_TexCoord\s*\[\s*0\s*\]/g;
const SPRITE_COORD = 'vec4(gl_PointCoord.x, 1.0 - gl_PointCoord.y, 0, 1)';

const prefixed = (text: string): string => text.replace(/\b(gl_|osg_)/g, 'p3d_$1');

function aliasesIn(text: string): string {
  return [...ALIASES]
    .flatMap(([name, meaning]) =>
      text.includes(`p3d_${name.replace(/\(.*/, '')}`) ? `#define p3d_${name} ${prefixed(meaning)}\n` : [],
    )
    .join('');
}

function varyings(bothSources: string, direction: 'in' | 'out'): string {
  const all = bothSources + aliasesIn(bothSources);
  const indices = [...all.matchAll(/p3d_gl_TexCoord\s*\[\s*(\d?)/g)].map(([, digit]) => Number(digit || 3));
  const texCoords = indices.length > 0 ? `${direction} vec4 p3d_gl_TexCoord[${Math.max(...indices) + 1}];` : '';
  return `${direction} vec4 p3d_gl_FrontColor, p3d_gl_FrontSecondaryColor; ${direction} float p3d_gl_FogFragCoord; ${texCoords}`;
}

function vertexInputs(
  { hasNormals, hasTexCoords, color, bindings }: AssemblyOptions,
  { attributes }: Translation,
  text: string,
): [string, string] {
  const units = Array.from({ length: 8 }, (_, unit) => unit).filter((unit) => text.includes(`MultiTexCoord${unit}`));
  const own = [...attributes].map(([name, type]) => {
    const location = bindings[name.slice(MODEL_PREFIX.length)] ?? -1;
    return { name, type, location, usual: BUILT_IN_ATTRIBUTES[location] ?? (location < 0 ? 'vec4(0, 0, 0, 1)' : null) };
  });
  const extras = new Set(own.flatMap(({ location, usual }) => (usual ? [] : `in vec4 extra${location};`)));
  return [
    `in vec3 position; uniform float pixels; vec4 p3d_gl_BackColor, p3d_gl_BackSecondaryColor;
${hasNormals ? 'in vec3 normal;' : 'const vec3 normal = vec3(0, 0, 1);'} ${color ? 'uniform' : 'in'} vec4 color; ${[...extras].join(' ')}
${units.map((unit) => `${hasTexCoords[unit] ? `in vec4 texCoord${unit};` : `const vec4 texCoord${unit} = vec4(0, 0, 0, 1);`}\n#define p3d_gl_MultiTexCoord${unit} texCoord${unit}`).join('\n')}
#define p3d_gl_Vertex vec4(position + origin, 1)
#define p3d_gl_Normal normal
#define p3d_gl_Color color
#define p3d_gl_SecondaryColor vec4(0)
#define ftransform() (projectionMatrix * applyInstancePosition(modelViewMatrix * vec4(position, 1)))`,
    own.map(({ name, type, location, usual }) => `${name} = ${type}(${usual ?? `extra${location}`});`).join(' '),
  ];
}

/** Returns the complete shader. In the compiler's messages, the translation's first line is line 1 of source 1. */
export function assemble(translation: Translation, stage: 'vertex' | 'fragment', options: AssemblyOptions): string {
  const source = translation.lines.join('\n');
  const content = stage === 'fragment' && options.isSprite ? source.replace(FIRST_TEX_COORD, SPRITE_COORD) : source;
  const aliases = aliasesIn(content + translation.prologue);
  const text = content + translation.prologue + aliases;
  const values = [...BUILT_IN_VALUES].filter(([name]) => new RegExp(`p3d_${name}\\b`).test(text));
  const isVertex = stage === 'vertex';
  const [inputs, takeInputs] = isVertex ? vertexInputs(options, translation, text) : ['', ''];
  const { inputs: lastInputs, steps } = fragmentEpilogue(options.state);
  const head = isVertex
    ? `${options.instancing.vertex} ${varyings(options.bothSources, 'out')}\n${inputs}`
    : `${options.instancing.fragment} ${varyings(options.bothSources, 'in')} ${lastInputs} vec4 p3d_gl_FragColor; uniform sampler2D picture0;
vec4 p3d_texture(sampler2D it, vec2 st, float bias) { return texture(it, upright(st), bias); }
#define p3d_osg_Picture picture0
#define p3d_gl_Color clamp(p3d_gl_FrontColor, 0.0, 1.0)
#define p3d_gl_SecondaryColor p3d_gl_FrontSecondaryColor`;
  const placeEye = `setInstanceVaryings(modelViewMatrix * vec4(position, 1));
  p3d_toEye = mat4(applyInstancePosition(p3d_toEye[0]), applyInstancePosition(p3d_toEye[1]), applyInstancePosition(p3d_toEye[2]), applyInstancePosition(p3d_toEye[3]));
  gl_PointSize = pixels; p3d_gl_FrontColor = color; p3d_gl_FrontSecondaryColor = vec4(0); p3d_gl_FogFragCoord = 0.0;`;
  return `precision highp float; precision highp int; precision highp sampler3D;
${STRUCTS}${head}
${values.map(([name, [type]]) => `${type} p3d_${name};`).join(' ')}
${aliases}#line 1 1
${content}
#line 1 2
void main() {
  p3d_toEye = modelViewMatrix;
  p3d_toEye[3] -= p3d_toEye * vec4(origin, 0);
  ${isVertex ? placeEye : ''}
  ${values.map(([name, [, value]]) => `p3d_${name} = ${value};`).join(' ')}
  ${takeInputs} ${translation.prologue}
  ${MODEL_PREFIX}main();
  ${isVertex ? '' : `vec4 color = clamp(p3d_gl_FragColor, 0.0, 1.0); ${steps}`}
}`;
}
