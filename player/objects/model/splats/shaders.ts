/**
 * Holds the shaders that draw splats. Each splat is a quad around the ellipse to which its Gaussian projects, as in
 * "3D Gaussian Splatting for Real-Time Radiance Field Rendering". The quads have no attributes: a vertex finds its
 * splat through the texture `order`.
 */
import {
  COLOR_STEPS,
  HARMONIC_STEPS,
  SCALE_STEPS,
  SHORT_ONE,
  type Splats,
  TEXTURE_WIDTH,
} from '../../../formats/geometry/splats.ts';

/** These are the real spherical harmonics of degrees 1 to 3, with the signs and the order that the trainers use. */
const HARMONICS = [
  ['-0.4886025 * y', '0.4886025 * z', '-0.4886025 * x'],
  [
    '1.0925484 * x * y',
    '-1.0925484 * y * z',
    '0.3153916 * (3.0 * z * z - 1.0)',
    '-1.0925484 * x * z',
    '0.5462742 * (x * x - y * y)',
  ],
  [
    '-0.5900436 * y * (3.0 * x * x - y * y)',
    '2.8906114 * x * y * z',
    '-0.4570458 * y * (5.0 * z * z - 1.0)',
    '0.3731763 * z * (5.0 * z * z - 3.0)',
    '-0.4570458 * x * (5.0 * z * z - 1.0)',
    '1.4453057 * z * (x * x - y * y)',
    '-0.5900436 * x * (x * x - 3.0 * y * y)',
  ],
];

/** Returns the statements that add the harmonics to `color`. */
function harmonicSum(degree: number): string {
  const fetches = HARMONICS.slice(0, degree).map(
    (_, index) => `uvec4 bytes${index} = texel(harmonics, splat * ${degree} + ${index});`,
  );
  const byteAt = (at: number): string => `(bytes${at >> 4}[${(at >> 2) % 4}] >> ${(at % 4) * 8}) & 255u`;
  const terms = HARMONICS.slice(0, degree)
    .flat()
    .map((value, index) => {
      const bytes = [0, 1, 2].map((channel) => byteAt(index * 3 + channel));
      return `color += ${value} * (vec3(${bytes.join(', ')}) - 128.0) / ${HARMONIC_STEPS}.0;`;
    });
  return [...fetches, ...terms].join('\n  ');
}

export function vertexShader({ degree, antialiased }: Splats, hasRegion: boolean): string {
  return `precision highp float;
precision highp int;
precision highp usampler2D;
uniform mat4 projectionMatrix, modelViewMatrix;
uniform usampler2D order, splats, harmonics;
uniform vec2 viewportPixels;
uniform vec3 tint;
// This is the model's bounding sphere, with its centre in the mesh's coordinates and its radius in eye space.
uniform vec4 sphere;
// This is the eye in the mesh's coordinates.
uniform vec3 eye;
// This takes the mesh's coordinates to those of the show's region, which span 0 to 1.
uniform mat4 toRegion;
flat out vec4 splatColor;
// This is the offset from the splat's centre, in standard deviations.
out vec2 offset;

// Training adds this variance, in square pixels, so that no splat falls between the pixels.
const float BLUR = 0.3;
const float LEAST_ALPHA = 1.0 / 255.0;
const float MOST_DEVIATIONS = 3.0;

uvec4 texel(usampler2D table, int index) {
  return texelFetch(table, ivec2(index % ${TEXTURE_WIDTH}, index / ${TEXTURE_WIDTH}), 0);
}

vec4 shortsOf(uvec2 words) { return vec4(ivec4(words.x << 16, words.x, words.y << 16, words.y) >> 16); }

vec3 turned(vec4 rotation, vec3 v) { return v + 2.0 * cross(rotation.yzw, cross(rotation.yzw, v) + rotation.x * v); }

vec3 colorOf(int splat, uint word, vec3 direction) {
  vec3 color = vec3((uvec3(word) >> uvec3(0, 10, 20)) & 1023u) / ${COLOR_STEPS}.0 - 1.0;
  float x = direction.x, y = direction.y, z = direction.z;
  ${harmonicSum(degree)}
  return max(color, 0.0);
}

// The scene's near and far planes enclose only the bounding sphere, so splats outside it take their depth from it.
float depthOf(float distance, float middle) {
  mat4 rows = transpose(projectionMatrix);
  float slope = dot(rows[2].xyz, rows[3].xyz) / dot(rows[3].xyz, rows[3].xyz);
  return slope + (rows[2].w - slope * rows[3].w) / clamp(distance, middle - sphere.w, middle + sphere.w);
}

void main() {
  int splat = int(texel(order, gl_VertexID >> 2).x);
  uvec4 head = texel(splats, splat * 2), shape = texel(splats, splat * 2 + 1);
  vec3 center = uintBitsToFloat(head.xyz);
  mat4 toClip = projectionMatrix * modelViewMatrix;
  vec4 clip = toClip * vec4(center, 1.0);
  vec2 onScreen = clip.xy / clip.w;
  gl_Position = vec4(0.0, 0.0, 2.0, 1.0);
  // The linear projection below would smear a splat that lies beside the eye over the whole view.
  if (clip.w <= 0.0 || any(greaterThan(abs(onScreen), vec2(3.0)))) return;
  ${hasRegion ? 'if (any(greaterThan(abs((toRegion * vec4(center, 1.0)).xyz - 0.5), vec3(0.5)))) return;' : ''}
  // The surroundings of a capture fade out where they come between the eye and the subject.
  float middle = (toClip * vec4(sphere.xyz, 1.0)).w;
  float clearView = 1.0 - smoothstep(1.0, 1.25, (middle - clip.w) / sphere.w);

  vec4 rotation = normalize(shortsOf(shape.xy)), rest = shortsOf(shape.zw);
  vec3 deviations = exp(rest.xyz / ${SCALE_STEPS}.0);
  // This holds the variances along x and y in pixels, and then their covariance.
  vec3 spread = vec3(0.0);
  for (int axis = 0; axis < 3; axis++) {
    vec4 along = toClip * vec4(turned(rotation, mat3(1.0)[axis] * deviations), 0.0);
    vec2 pixels = (along.xy - clamp(onScreen, -1.3, 1.3) * along.w) / clip.w * viewportPixels / 2.0;
    spread += pixels.xyx * pixels.xyy;
  }
  float halfGap = length(vec2((spread.x - spread.y) / 2.0, spread.z));
  vec2 variances = max((spread.x + spread.y) / 2.0 + vec2(halfGap, -halfGap), 0.0);
  float angle = halfGap > 1e-6 ? atan(2.0 * spread.z, spread.x - spread.y) / 2.0 : 0.0;

  vec2 kept = ${antialiased ? 'variances / (variances + BLUR)' : 'vec2(1.0)'};
  float opacity = rest.w / ${SHORT_ONE}.0 * sqrt(kept.x * kept.y) * clearView;
  if (opacity <= LEAST_ALPHA) return;
  splatColor = vec4(colorOf(splat, head.w, normalize(center - eye)) * tint, opacity);
  vec2 corner = vec2(gl_VertexID & 1, (gl_VertexID >> 1) & 1) * 2.0 - 1.0;
  offset = corner * min(MOST_DEVIATIONS, sqrt(2.0 * log(opacity / LEAST_ALPHA)));
  vec2 pixels = mat2(cos(angle), sin(angle), -sin(angle), cos(angle)) * (offset * sqrt(variances + BLUR));
  gl_Position = vec4(onScreen + 2.0 * pixels / viewportPixels, depthOf(clip.w, middle), 1.0);
}`;
}

export const FRAGMENT_SHADER = `precision highp float;
flat in vec4 splatColor;
in vec2 offset;
out vec4 color;
void main() { color = vec4(splatColor.rgb, 1.0) * splatColor.a * exp(-0.5 * dot(offset, offset)); }`;
