/**
 * Generates a shader that emulates OpenGL's fixed-function vertex stage. The source has only the features that a
 * surface needs, and takes its values from uniforms, so that similar surfaces share a compiled program.
 */
import type { Material } from '../../../formats/model/state.ts';
import { generatedAxes, isStudioLit, type Surface, type TextureUnit } from './surface.ts';

export function when(condition: unknown, source: string): string {
  return condition ? source : '';
}

/** Returns the faces that are lit separately, and whether specular highlights are added after texturing. */
export function shading(surface: Surface): { faces: string[]; highlights: boolean } {
  const { state, primitive, units, twoSided } = surface;
  const litBehind = state.lighting && twoSided && primitive === 'triangles';
  // In studio lighting, the same varyings carry the emission, which is added last too.
  const highlights = isStudioLit(surface) || (state.lighting && state.lightModel.separateSpecular && units.length > 0);
  return { faces: litBehind ? ['front', 'back'] : ['front'], highlights };
}

export function varyings(surface: Surface, direction: 'in' | 'out'): string {
  const { faces, highlights } = shading(surface);
  const shaded = `${when(surface.state.flat, 'flat ')}${direction}`;
  return [
    ...faces.map((face) => `${shaded} vec4 ${face}Color; ${when(highlights, `${shaded} vec3 ${face}Highlight;`)}`),
    ...surface.units.map(({ number }) => `${direction} vec3 stq${number};`),
    when(surface.state.gloss, `${direction} vec3 mirrored;`),
    when(isStudioLit(surface), `${direction} vec3 studioPosition; ${shaded} vec3 studioNormal;`),
    when(surface.state.fogged, `${direction} float eyeDepth;`),
  ].join('\n');
}

const LIGHTING = `
struct Face { vec4 ambient; vec4 diffuse; vec4 specular; vec4 emission; float shininess; };
struct Light { vec3 ambient; vec3 diffuse; vec3 specular; vec3 direction; };
uniform vec3 sceneAmbient;

void shine(Light light, Face face, vec3 n, vec3 toEye, inout vec3 lit, inout vec3 gloss) {
  float facing = dot(n, light.direction);
  lit += light.ambient * face.ambient.rgb + max(facing, 0.0) * light.diffuse * face.diffuse.rgb;
  float highlight = pow(max(dot(n, unit(light.direction + toEye)), 1e-9), face.shininess);
  gloss += (facing > 0.0 ? highlight : 0.0) * light.specular * face.specular.rgb;
}`;

/** `lampAt` returns the directional light that a lamp amounts to at one vertex. */
const LAMPS = `
struct Lamp { vec3 position; mat3 fromEye; vec3 attenuation; float radius; vec2 coneRadians; };

Light lampAt(vec3 vertex, Lamp lamp, Light light) {
  vec3 ray = lamp.fromEye * (vertex - lamp.position);
  float d = length(ray);
  float angle = acos(clamp(-unit(ray).z, -1.0, 1.0));
  float spot = clamp((lamp.coneRadians.y - angle) / max(lamp.coneRadians.y - lamp.coneRadians.x, 1e-6), 0.0, 1.0);
  float strength = d > lamp.radius ? 0.0 : spot / max(dot(lamp.attenuation, vec3(1.0, d, d * d)), 1.0);
  return Light(strength * light.ambient, strength * light.diffuse, strength * light.specular, unit(lamp.position - vertex));
}`;

/** Returns the statements that apply the vertex colour to `face`. */
function vertexColoring({ colorMode }: Material): string {
  if (colorMode === 'MULTIPLY') return 'face.ambient *= color; face.diffuse *= color;';
  const replaced = colorMode === 'OFF' ? [] : colorMode.toLowerCase().split('_and_');
  return replaced.map((part) => `face.${part} = color;`).join(' ');
}

function faceLighting(surface: Surface, face: string): string {
  const { material, lightModel } = surface.state;
  const { highlights } = shading(surface);
  if (isStudioLit(surface))
    return `{
      Face face = ${face};
      ${vertexColoring(material)}
      ${face}Color = clamp(face.diffuse, 0.0, 1.0);
      ${face}Highlight = face.emission.rgb;
    }`;
  const lightOf = (number: number): string =>
    surface.lamps.includes(number) ? `lampAt(eye.xyz, lamp${number}, light${number})` : `light${number}`;
  return `{
    Face face = ${face};
    ${vertexColoring(material)}
    vec3 n = ${face === 'back' ? '-' : ''}eyeNormal;
    vec3 toEye = ${lightModel.localViewer ? 'unit(-eye.xyz)' : 'vec3(0.0, 0.0, 1.0)'};
    vec3 lit = face.emission.rgb + sceneAmbient * face.ambient.rgb;
    vec3 gloss = vec3(0.0);
    ${surface.lights.map((number) => `shine(${lightOf(number)}, face, n, toEye, lit, gloss);`).join('\n')}
    ${face}Color = clamp(vec4(lit${when(!highlights, ' + gloss')}, face.diffuse.a), 0.0, 1.0);
    ${when(highlights, `${face}Highlight = min(gloss, 1.0);`)}
  }`;
}

function generated({ generator, number }: TextureUnit): string {
  const reflection = 'reflect(unit(eye.xyz), eyeNormal)';
  switch (generator.mode) {
    case 'SPHERE_MAP':
      return `vec4(unit(${reflection} + vec3(0.0, 0.0, 1.0)).xy * 0.5 + 0.5, stq.zw)`;
    case 'REFLECTION_MAP':
      return `vec4(${reflection}, stq.w)`;
    case 'NORMAL_MAP':
      return 'vec4(eyeNormal, stq.w)';
    // OpenSceneGraph sets eye planes while the drawable's own matrix is current, so they move with it as object planes
    // do.
    case 'EYE_LINEAR':
    case 'OBJECT_LINEAR':
      return `vec4(position, 1.0) * planes${number}`;
  }
}

const texCoordSetOf = ({ texCoordSet, number }: TextureUnit): number => texCoordSet ?? number;

function texCoordinates(unit: TextureUnit, { hasTexCoords }: Surface): string {
  const set = texCoordSetOf(unit);
  const axes = [...'xyzw'].filter((_, axis) => generatedAxes(unit)[axis]).join('');
  return `{
    vec4 stq = ${hasTexCoords[set] ? `texCoord${set}` : 'vec4(0.0, 0.0, 0.0, 1.0)'};
    ${when(axes, `stq.${axes} = (${generated(unit)}).${axes};`)}
    ${when(unit.matrix, `stq = textureMatrix${unit.number} * stq;`)}
    ${when(unit.texture.rectangle, `stq.xy *= texelSize${unit.number};`)}
    stq${unit.number} = ${unit.texture.faces ? 'stq.xyz' : 'vec3(stq.x, stq.w - stq.y, stq.w)'}; // Pictures are stored top row first.
  }`;
}

/** As in OpenGL, a mostly horizontal line is widened vertically, and a mostly vertical one horizontally. */
const WIDEN = `
  vec4 other = projectionMatrix * applyInstancePosition(modelViewMatrix * vec4(otherEnd.xyz, 1.0));
  vec2 run = abs(other.xy * gl_Position.w - gl_Position.xy * other.w) * viewportPixels;
  gl_Position.xy += (run.x > run.y ? vec2(0.0, 1.0) : vec2(1.0, 0.0)) * otherEnd.w * pixels * gl_Position.w / viewportPixels;`;

const ATTENUATED_POINT_SIZE =
  'clamp(pixels * inversesqrt(dot(falloff, vec3(1.0, length(eye.xyz), dot(eye.xyz, eye.xyz)))), pixelRange.x, pixelRange.y)';

export function vertexShader(surface: Surface, instancing: string): string {
  const { state, units, primitive, hasNormals, hasTexCoords } = surface;
  const { faces } = shading(surface);
  const unitInputs = units.map(
    ({ number }) => `uniform mat4 planes${number}, textureMatrix${number}; uniform vec2 texelSize${number};`,
  );
  const texCoordSets = [...new Set(units.map(texCoordSetOf))].filter((set) => hasTexCoords[set]);
  const unlitColor = state.material.colorMode === 'MULTIPLY' ? 'color * unlitColor' : 'color';
  const lightInputs = `${LIGHTING}
    uniform Face ${faces.join(', ')};
    ${surface.lights.map((number) => `uniform Light light${number};`).join('\n')}
    ${when(surface.lamps.length > 0, LAMPS)}
    ${surface.lamps.map((number) => `uniform Lamp lamp${number};`).join('\n')}`;
  return `precision highp float;
    uniform mat4 modelViewMatrix, projectionMatrix, viewMatrix;
    ${instancing}
    uniform mat3 normalMatrix;
    uniform float pixels;
    uniform vec4 unlitColor;
    uniform vec3 falloff;
    uniform vec2 pixelRange;
    in vec3 position;
    ${hasNormals ? 'in vec3 normal;' : 'const vec3 normal = vec3(0.0, 0.0, 1.0);'}
    ${surface.color ? 'uniform' : 'in'} vec4 color;
    ${when(primitive === 'wide-lines', 'in vec4 otherEnd; uniform vec2 viewportPixels;')}
    ${unitInputs.join('\n')}
    ${texCoordSets.map((set) => `in vec4 texCoord${set};`).join('\n')}
    ${varyings(surface, 'out')}
    vec3 unit(vec3 v) { return v * inversesqrt(max(dot(v, v), 1e-36)); }
    ${when(state.lighting, lightInputs)}

    void main() {
      vec4 eye = modelViewMatrix * vec4(position, 1.0);
      setInstanceVaryings(eye);
      eye = applyInstancePosition(eye);
      vec3 eyeNormal = ${when(state.normalize || state.rescaleNormals, 'unit')}(applyInstanceNormal(normalMatrix * normal));
      ${when(state.gloss, 'mirrored = reflect(unit(eye.xyz), eyeNormal);')}
      ${when(isStudioLit(surface), 'studioPosition = eye.xyz; studioNormal = eyeNormal;')}
      gl_Position = projectionMatrix * eye;
      ${when(primitive === 'wide-lines', WIDEN)}
      ${when(primitive === 'points', `gl_PointSize = ${state.pointFalloff ? ATTENUATED_POINT_SIZE : 'pixels'};`)}
      ${when(state.fogged, 'eyeDepth = abs(eye.z);')}
      ${state.lighting ? faces.map((face) => faceLighting(surface, face)).join('\n') : `frontColor = clamp(${unlitColor}, 0.0, 1.0);`}
      ${units.map((unit) => texCoordinates(unit, surface)).join('\n')}
    }`;
}
