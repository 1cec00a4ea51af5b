/** Defines the built-ins that OpenGL, OpenSceneGraph and Open Inventor give a shader, for translated shaders to use. */

const MATRICES = {
  ModelView: 'p3d_toEye',
  Projection: 'projectionMatrix',
  ModelViewProjection: '(projectionMatrix * p3d_toEye)',
};

const each = (count: number, item: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => item(index)).join(', ');

export const STRUCTS = `
struct Face { vec4 ambient; vec4 diffuse; vec4 specular; vec4 emission; float shininess; };
struct Light { vec3 ambient; vec3 diffuse; vec3 specular; vec3 direction; };
struct Source { vec4 ambient; vec4 diffuse; vec4 specular; vec4 position; vec4 halfVector; vec3 spotDirection; float spotExponent;
  float spotCutoff; float spotCosCutoff; float constantAttenuation; float linearAttenuation; float quadraticAttenuation; };
struct Product { vec4 ambient; vec4 diffuse; vec4 specular; };
struct Ambience { vec4 ambient; };
struct SceneProduct { vec4 sceneColor; };
struct Fog { vec4 color; float density; float start; float end; float scale; };
uniform Face front, back;
uniform Light lights[8];
uniform vec3 sceneAmbient, fog, fogColor, origin;
uniform float seconds;
uniform mat4 modelViewMatrix, projectionMatrix, viewMatrix, textureMatrices[8];
const mat4 p3d_home = mat4(1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1);
mat4 p3d_toEye;
Source sourceOf(Light it) {
  return Source(vec4(it.ambient, 1), vec4(it.diffuse, 1), vec4(it.specular, 1), vec4(it.direction, 0),
    vec4(normalize(it.direction + vec3(0, 0, 1)), 0), vec3(0, 0, -1), 0.0, 180.0, -1.0, 1.0, 0.0, 0.0);
}
Product productOf(Light it, Face face) {
  return Product(vec4(it.ambient, 1) * face.ambient, vec4(it.diffuse, 1) * face.diffuse, vec4(it.specular, 1) * face.specular);
}
vec2 upright(vec2 st) { return vec2(st.x, 1.0 - st.y); }
vec4 p3d_texture(sampler2D it, vec2 st) { return texture(it, upright(st)); }
vec4 p3d_texture(sampler2D it, float s) { return texture(it, vec2(s, 0.5)); }
vec4 p3d_texture(samplerCube it, vec3 way) { return texture(it, way); }
vec4 p3d_textureLod(sampler2D it, vec2 st, float level) { return textureLod(it, upright(st), level); }
vec4 p3d_textureLod(samplerCube it, vec3 way, float level) { return textureLod(it, way, level); }
vec4 p3d_textureProj(sampler2D it, vec3 stq) { return p3d_texture(it, stq.xy / stq.z); }
vec4 p3d_textureProj(sampler2D it, vec4 strq) { return p3d_texture(it, strq.xy / strq.w); }
vec4 p3d_texture2DRect(sampler2D it, vec2 pixel) { return p3d_texture(it, pixel / vec2(textureSize(it, 0))); }
`;

/** The GLSL type and value of each built-in variable, by name. */
export const BUILT_IN_VALUES: ReadonlyMap<string, readonly [type: string, value: string]> = new Map<
  string,
  readonly [string, string]
>([
  ...Object.entries(MATRICES).flatMap(([name, value]) =>
    Object.entries({
      '': value,
      Inverse: `inverse(${value})`,
      Transpose: `transpose(${value})`,
      InverseTranspose: `transpose(inverse(${value}))`,
    }).flatMap(([suffix, made]) =>
      ['gl_', 'osg_'].map((prefix) => [`${prefix}${name}Matrix${suffix}`, ['mat4', made]] as const),
    ),
  ),
  ...['gl_', 'osg_'].map(
    (prefix) => [`${prefix}NormalMatrix`, ['mat3', 'transpose(inverse(mat3(p3d_toEye)))']] as const,
  ),
  ...(['Front', 'Back'] as const).flatMap((side) => {
    const face = side.toLowerCase();
    return [
      [`gl_${side}Material`, ['Face', face]],
      [
        `gl_${side}LightProduct`,
        ['Product[8]', `Product[8](${each(8, (light) => `productOf(lights[${light}], ${face})`)})`],
      ],
      [
        `gl_${side}LightModelProduct`,
        ['SceneProduct', `SceneProduct(${face}.emission + ${face}.ambient * vec4(sceneAmbient, 1))`],
      ],
    ] as const;
  }),
  ['gl_LightSource', ['Source[8]', `Source[8](${each(8, (light) => `sourceOf(lights[${light}])`)})`]],
  ['gl_LightModel', ['Ambience', 'Ambience(vec4(sceneAmbient, 1))']],
  ['gl_Fog', ['Fog', 'Fog(vec4(fogColor, 1), fog.x, fog.y, fog.z, 1.0 / (fog.z - fog.y))']],
  ['gl_TextureMatrix', ['mat4[8]', 'textureMatrices']],
  ['gl_NormalScale', ['float', 'length(p3d_toEye[0].xyz)']],
  ['gl_ClipVertex', ['vec4', 'vec4(0)']],
  ['osg_FrameTime', ['float', 'seconds']],
  ['osg_SimulationTime', ['float', 'seconds']],
  ['osg_DeltaFrameTime', ['float', '1.0 / 60.0']],
  ['osg_DeltaSimulationTime', ['float', '1.0 / 60.0']],
  ['osg_FrameNumber', ['int', 'int(seconds * 60.0)']],
  ['osg_ViewMatrix', ['mat4', 'p3d_home']],
  ['osg_ViewMatrixInverse', ['mat4', 'transpose(p3d_home)']],
]);

const OIV_PARTS = { Ambient: 'ambient', Diffuse: 'diffuse', Specular: 'specular' };

/** Built-ins that are macros for other built-ins. A name with parentheses is a function-like macro. */
export const ALIASES: ReadonlyMap<string, string> = new Map([
  ...['Vertex', 'Normal', 'Color', ...Array.from({ length: 8 }, (_, unit) => `MultiTexCoord${unit}`)].map(
    (name) => [`osg_${name}`, `gl_${name}`] as const,
  ),
  ...[...Object.keys(MATRICES), 'Normal'].map((name) => [`Oiv${name}Matrix()`, `gl_${name}Matrix`] as const),
  ...Object.entries({ ...OIV_PARTS, Emissive: 'emission', Shininess: 'shininess' }).flatMap(([name, part]) =>
    ['Front', 'Back'].map((side) => [`Oiv${side}Material${name}()`, `gl_${side}Material.${part}`] as const),
  ),
  ...Object.entries({
    ...OIV_PARTS,
    Position: 'position',
    HalfVector: 'halfVector',
    SpotDirection: 'spotDirection',
  }).map(([name, part]) => [`OivLightSource${name}(index)`, `gl_LightSource[index].${part}`] as const),
  ...Object.entries({
    'OivVertexPosition()': 'gl_Vertex',
    'OivVertexNormal()': 'gl_Normal',
    'OivVertexColor()': 'gl_Color',
    'OivVertexTexCoord(unit)': '(unit == 0 ? gl_MultiTexCoord0 : gl_MultiTexCoord1)',
    'OivViewMatrix()': 'osg_ViewMatrix',
    'OivModelMatrix()': '(osg_ViewMatrixInverse * gl_ModelViewMatrix)',
    'OivTextureMatrix(unit)': 'gl_TextureMatrix[unit]',
    'OivLightModelAmbient()': 'gl_LightModel.ambient',
    'OivSetTexCoord(unit, value)': 'gl_TexCoord[unit] = value',
    'OivFragmentTexCoord(unit)': 'gl_TexCoord[unit]',
    'OivSetFrontColor(value)': 'gl_FrontColor = value',
    'OivFragmentColor()': 'gl_Color',
    'OivFragmentOutput(value)': 'gl_FragColor = value',
    'OivDepthPeel(place)': 'true',
    'OivClipVertex(place)': '',
    'OivSetupVertex()': '',
    gl_MaxLights: '8',
  }),
]);

/** Returns a default shader for a stage that a program lacks. It applies the headlight and one texture. */
export function defaultStage(stage: 'vertex' | 'fragment', textured: boolean, lit: boolean): string {
  if (stage === 'fragment')
    return `void main() { gl_FragColor = gl_Color${textured ? ' * texture2D(osg_Picture, gl_TexCoord[0].st)' : ''}; }`;
  const light =
    'vec4(gl_LightModel.ambient.rgb + gl_LightSource[0].diffuse.rgb * max(0.0, dot(normalize(gl_NormalMatrix * gl_Normal), gl_LightSource[0].position.xyz)), 1.0)';
  return `void main() { gl_Position = ftransform(); gl_TexCoord[0] = gl_TextureMatrix[0] * gl_MultiTexCoord0; gl_FrontColor = gl_Color${lit ? ` * ${light}` : ''}; }`;
}
