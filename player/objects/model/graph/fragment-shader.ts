/** Generates a shader that emulates OpenGL's fixed-function fragment stage, and then applies the object's tint. */
import type { Combiner, Comparison, State } from '../../../formats/model/state.ts';
import { studioShader } from '../studio/shading.ts';
import { fadeKind, isStudioLit, type Surface, type TextureUnit } from './surface.ts';
import { shading, varyings, when } from './vertex-shader.ts';

const OPERATORS: Partial<Record<Comparison, string>> = {
  LESS: '<',
  EQUAL: '==',
  LEQUAL: '<=',
  GREATER: '>',
  NOTEQUAL: '!=',
  GEQUAL: '>=',
};

const FOG_FACTORS = {
  LINEAR: '(fog.z - eyeDepth) / (fog.z - fog.y)',
  EXP: 'exp(-fog.x * eyeDepth)',
  EXP2: 'exp(-fog.x * fog.x * eyeDepth * eyeDepth)',
};

const FADES = {
  alpha: 'color.a *= tinting.a;',
  'to-black': 'color *= tinting.a;',
  'to-white': 'color.rgb = mix(vec3(1.0), color.rgb, tinting.a);',
};

function combination({ environment, number, opaque }: TextureUnit): string {
  switch (environment.mode) {
    case 'MODULATE':
      return 'color *= texel;';
    case 'REPLACE':
      return opaque ? 'color.rgb = texel.rgb;' : 'color = texel;';
    case 'DECAL':
      return 'color.rgb = mix(color.rgb, texel.rgb, texel.a);';
    case 'BLEND':
      return `color = vec4(mix(color.rgb, environment${number}.rgb, texel.rgb), color.a * texel.a);`;
    case 'ADD':
      return 'color = vec4(min(color.rgb + texel.rgb, 1.0), color.a * texel.a);';
  }
}

/**
 * Emulates a texture's border colour, which WebGL lacks. With `CLAMP`, up to half of it is mixed in where the linear
 * filter reaches over the picture's edge.
 */
function border({ texture: { wrap, magFilter }, number }: TextureUnit): string {
  const linear = magFilter !== 'NEAREST';
  const shares = wrap.flatMap((mode, index) => {
    if (mode !== 'CLAMP_TO_BORDER' && !(mode === 'CLAMP' && linear)) return [];
    const inside = `inside.${'xy'[index]}`;
    return [linear ? `clamp(${inside} + 0.5, ${mode === 'CLAMP' ? '0.5' : '0.0'}, 1.0)` : `step(0.0, ${inside})`];
  });
  return when(
    shares.length > 0,
    `vec2 inside = min(st, 1.0 - st) / max(texelSize${number}, abs(dFdx(st)) + abs(dFdy(st)));
    texel = mix(border${number}, texel, ${shares.join(' * ')});`,
  );
}

function operandOf(color: string, operand: string, opaque: boolean): string {
  const isMask = operand.endsWith('MASK');
  if (isMask && opaque) return `vec4(dot(${color}.rgb, vec3(0.2126, 0.7152, 0.0722)))`;
  return isMask || operand.endsWith('ALPHA') ? `${color}.aaaa` : color;
}

function combined(
  { operation, sources, operands, scale }: Combiner,
  { number, opaque }: TextureUnit,
  units: readonly TextureUnit[],
): string {
  const named: Record<string, string> = {
    TEXTURE: 'texel',
    CONSTANT: `environment${number}`,
    PRIMARY_COLOR: 'primary',
  };
  for (const other of units) named[`TEXTURE${other.number}`] = `texel${other.number}`;
  const [a, b, c] = sources.map((source, index) => {
    const operand = operands[index] ?? '';
    const value = operandOf(Object.hasOwn(named, source) ? (named[source] as string) : 'color', operand, opaque);
    return operand.startsWith('ONE_MINUS') ? `(1.0 - ${value})` : value;
  });
  const dot = `vec4(4.0 * dot(${a}.rgb - 0.5, ${b}.rgb - 0.5))`;
  const results = {
    REPLACE: a,
    ADD: `${a} + ${b}`,
    ADD_SIGNED: `${a} + ${b} - 0.5`,
    SUBTRACT: `${a} - ${b}`,
    INTERPOLATE: `mix(${b}, ${a}, ${c})`,
    DOT3_RGB: dot,
    DOT3_RGBA: dot,
  };
  return `clamp((${new Map(Object.entries(results)).get(operation) ?? `${a} * ${b}`}) * ${Math.min(4, Math.abs(scale)).toFixed(3)}, 0.0, 1.0)`;
}

function sampling(unit: TextureUnit, { primitive }: Surface): string {
  const { number, texture, sprite } = unit;
  if (texture.faces) return `vec4 texel${number} = texture(picture${number}, stq${number});`;
  return `vec4 texel${number}; {
    vec2 st = ${sprite && primitive === 'points' ? 'vec2(gl_PointCoord.x, 1.0 - gl_PointCoord.y)' : `stq${number}.xy / stq${number}.z`};
    vec4 texel = texture(picture${number}, st);
    ${border(unit)}
    texel${number} = texel;
  }`;
}

function texturing(unit: TextureUnit, units: readonly TextureUnit[]): string {
  const { combine, number } = unit;
  const applied = combine
    ? `color = vec4(${combined(combine.color, unit, units)}.rgb, ${combined(combine.alpha, unit, units)}.a);`
    : combination(unit);
  return `{ vec4 texel = texel${number}; ${applied} }`;
}

function alphaTest({ alphaTest, alphaFunction: { comparison } }: State): string {
  if (!alphaTest || comparison === 'ALWAYS') return '';
  // Alpha is compared at eight bits, as on a graphics card, because an interpolated 1 is seldom exactly 1.
  const passes = `round(color.a * 255.0) ${OPERATORS[comparison]} alphaReference`;
  return `if (!(${comparison === 'NEVER' ? 'false' : passes})) discard;`;
}

/**
 * Returns the GLSL that ends every fragment shader, even a model's own. It applies the alpha test and tint to `color`.
 */
export function fragmentEpilogue(state: State): { inputs: string; steps: string } {
  return {
    inputs: 'uniform vec4 tint; uniform float alphaReference; out vec4 result;',
    steps: `${alphaTest(state)}
  vec4 tinting = applyInstanceColor(tint);
  color.rgb *= tinting.rgb;
  ${state.blend ? FADES[fadeKind(state)] : 'color.a = tinting.a;'}
  result = color;`,
  };
}

/** Whichever side of a triangle is seen is lit, since many files have their faces or their normals inside out. */
function studioNormal({ primitive, hasNormals }: Surface): string {
  if (primitive !== 'triangles') return 'vec3 n = normalize(studioNormal); n *= sign(-dot(n, studioPosition));';
  const flat = 'vec3 flatNormal = cross(dFdx(studioPosition), dFdy(studioPosition));';
  return `${flat} vec3 n = normalize(${hasNormals ? 'studioNormal + flatNormal * 1e-3' : 'flatNormal * 1e6'});
    if (dot(n, flatNormal) < 0.0) n = -n;`;
}

export function fragmentShader(surface: Surface, instancing: string): string {
  const { state, units } = surface;
  const { faces, highlights } = shading(surface);
  const ofFace = (name: string): string =>
    faces.length > 1 ? `(gl_FrontFacing != swapFaces ? front${name} : back${name})` : `front${name}`;
  const studio = isStudioLit(surface);
  const texturings = (chosen: readonly TextureUnit[]): string =>
    chosen.map((unit) => texturing(unit, units)).join('\n');
  // A texture that is added to the colour glows, so it is applied after the light.
  const glowing = units.filter((unit) => studio && (unit.combine?.color.operation ?? unit.environment.mode) === 'ADD');
  // As in OpenGL, a texture multiplies the emission too.
  const studioLighting = `${studioNormal(surface)}
    vec3 textured = ${units.length > glowing.length ? `mix(color.rgb / max(primary.rgb, 1e-3), texel${units[0]?.number}.rgb, step(primary.rgb, vec3(1e-3)))` : 'vec3(1.0)'};
    color.rgb = inStudio(color.rgb, ${ofFace('Highlight')} * textured, n, studioPosition);`;
  const unitInputs = units.map(
    ({ number: n, texture }) =>
      `uniform sampler${texture.faces ? 'Cube' : '2D'} picture${n}; uniform vec4 environment${n}; uniform vec4 border${n}; uniform vec2 texelSize${n};`,
  );
  return `precision highp float;
    uniform vec3 fog, fogColor, towardsLight;
    uniform vec4 gloss;
    ${instancing}
    uniform bool swapFaces;
    ${unitInputs.join('\n')}
    ${varyings(surface, 'in')}
    ${fragmentEpilogue(state).inputs}
    ${when(studio, studioShader(surface.lighting === 'panorama'))}

    void main() {
      vec4 color = ${ofFace('Color')};
      vec4 primary = color;
      ${units.map((unit) => sampling(unit, surface)).join('\n')}
      ${texturings(units.filter((unit) => !glowing.includes(unit)))}
      ${when(studio, studioLighting)}
      ${texturings(glowing)}
      ${when(state.gloss && !studio, 'color.rgb = min(color.rgb + gloss.rgb * pow(max(dot(normalize(mirrored), towardsLight), 1e-9), gloss.a), 1.0);')}
      ${when(highlights && !studio, `color.rgb = min(color.rgb + ${ofFace('Highlight')}, 1.0);`)}
      ${when(state.fogged, `color.rgb = mix(fogColor, color.rgb, clamp(${FOG_FACTORS[state.fog.mode]}, 0.0, 1.0));`)}
      ${fragmentEpilogue(state).steps}
    }`;
}
