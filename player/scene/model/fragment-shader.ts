/** OpenGL's fixed-function fragment stage, and after it the object's tint. */
import type { Comparison, State } from '../../formats/model/state.ts';
import { fadeKind, type Surface, type Unit } from './surface.ts';
import { shading, varyings, when } from './vertex-shader.ts';

const OPERATORS: Partial<Record<Comparison, string>> = {
  LESS: '<',
  EQUAL: '==',
  LEQUAL: '<=',
  GREATER: '>',
  NOTEQUAL: '!=',
  GEQUAL: '>=',
};

const FOG_CLARITY = {
  LINEAR: '(fog.z - eyeDepth) / (fog.z - fog.y)',
  EXP: 'exp(-fog.x * eyeDepth)',
  EXP2: 'exp(-fog.x * fog.x * eyeDepth * eyeDepth)',
};

const FADES = {
  alpha: 'color.a *= tint.a;',
  'to-black': 'color *= tint.a;',
  'to-white': 'color.rgb = mix(vec3(1.0), color.rgb, tint.a);',
};

function combination({ environment, number, opaque }: Unit): string {
  switch (environment.mode) {
    case 'MODULATE':
      return 'color *= texel;';
    case 'REPLACE':
      return opaque ? 'color.rgb = texel.rgb;' : 'color = texel;';
    case 'DECAL':
      return 'color.rgb = mix(color.rgb, texel.rgb, texel.a);';
    case 'BLEND':
      return `color = vec4(mix(color.rgb, environment${number}, texel.rgb), color.a * texel.a);`;
    case 'ADD':
      return 'color = vec4(min(color.rgb + texel.rgb, 1.0), color.a * texel.a);';
  }
}

/** WebGL has no border colour. `CLAMP` mixes in up to half of it, as the filter reaches over the picture's edge. */
function border({ texture: { wrap, magFilter }, number }: Unit): string {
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

function texturing(unit: Unit): string {
  return `{
    vec2 st = stq${unit.number}.xy / stq${unit.number}.z;
    vec4 texel = texture(picture${unit.number}, st);
    ${border(unit)}
    ${combination(unit)}
  }`;
}

function alphaTest({ alphaTest, alphaFunction: { comparison } }: State): string {
  if (!alphaTest || comparison === 'ALWAYS') return '';
  // At eight bits, as a graphics card compares them: an interpolated 1 is seldom exactly 1.
  const passes = `round(color.a * 255.0) ${OPERATORS[comparison]} alphaReference`;
  return `if (!(${comparison === 'NEVER' ? 'false' : passes})) discard;`;
}

export function fragmentShader(surface: Surface): string {
  const { state, units } = surface;
  const { faces, highlights } = shading(surface);
  const ofFace = (name: string): string =>
    faces.length > 1 ? `(gl_FrontFacing != swapFaces ? front${name} : back${name})` : `front${name}`;
  const unitInputs = units.map(
    ({ number: n }) =>
      `uniform sampler2D picture${n}; uniform vec3 environment${n}; uniform vec4 border${n}; uniform vec2 texelSize${n};`,
  );
  return `precision highp float;
    uniform vec4 tint;
    uniform vec3 fog, fogColor;
    uniform float alphaReference;
    uniform bool swapFaces;
    ${unitInputs.join('\n')}
    ${varyings(surface, 'in')}
    out vec4 result;

    void main() {
      vec4 color = ${ofFace('Color')};
      ${units.map(texturing).join('\n')}
      ${when(highlights, `color.rgb = min(color.rgb + ${ofFace('Highlight')}, 1.0);`)}
      ${when(state.fogged, `color.rgb = mix(fogColor, color.rgb, clamp(${FOG_CLARITY[state.fog.mode]}, 0.0, 1.0));`)}
      ${alphaTest(state)}
      color.rgb *= tint.rgb;
      ${state.blend ? FADES[fadeKind(state)] : 'color.a = tint.a;'}
      result = color;
    }`;
}
