/** Puts together the fragment shader that casts one ray for each pixel. */
import type { Technique } from '../../../../schema/show/show.ts';
import type { Renderer } from '../shading/shading.ts';
import { physicalTrace } from './physical.ts';
import { present3dTrace } from './present3d.ts';
import { SAMPLING } from './sampling.ts';

/** Volumes that agree in all of these share a shader. */
export interface ShaderVariant {
  readonly renderer: Renderer;
  readonly technique: Technique;
  readonly isColored: boolean;
  readonly hasTransfer: boolean;
  readonly hasSceneDepth: boolean;
  readonly hasHull: boolean;
}

const HEAD = `precision highp float;
precision highp sampler2D;
precision highp sampler3D;
uniform float alpha, cutoff, surfaceLevel, stepLength;
// This is 2 if a coarse picture takes only every other sample, and otherwise 1.
uniform float thinning;
// This is the normal of the region's face at which the ray came in, as a gradient along the texture's axes.
vec3 entryNormal;
out vec4 pixel;

// Returns the shares of "along" at which a line enters and leaves the unit cube, held to the range from 0 to 1.
vec2 spanInCube(vec3 start, vec3 along) {
  vec3 inverse = 1.0 / mix(along, vec3(1e-20), equal(along, vec3(0.0)));
  vec3 one = -start * inverse, other = one + inverse, entries = min(one, other), exits = max(one, other);
  return vec2(max(max(entries.x, entries.y), max(entries.z, 0.0)), min(min(exits.x, exits.y), min(exits.z, 1.0)));
}`;

const SLICE = `
uniform bool isInverted;

vec4 trace(vec3 from, vec3 to) {
  // A tilted scan does not fill its box, so the ray goes on to the scan's own faces.
  vec2 span = spanInCube(from, to - from);
  if (span.y < span.x) return vec4(0.0);
  vec3 color = clamp(voxelAt(mix(from, to, span.x)).rgb, 0.0, 1.0);
  return vec4(isInverted ? 1.0 - color : color, 1.0);
}`;

const MAIN = `
// The region is a unit cube in its own coordinates.
uniform mat4 clipToRegion, regionToTexture;
uniform mat3 regionNormalsToTexture;
uniform vec2 pictureSize;
uniform sampler2D sceneDepths, hullFronts, hullBacks;
uniform float exterior;

vec3 inRegion(vec2 screen, float depth) {
  vec4 point = clipToRegion * vec4(2.0 * vec3(screen, depth) - 1.0, 1.0);
  return point.xyz / point.w;
}

float shareAt(vec2 screen, float depth, vec3 near, vec3 along) {
  return dot(inRegion(screen, depth) - near, along) / dot(along, along);
}

void main() {
  vec2 screen = gl_FragCoord.xy / pictureSize;
  vec3 near = inRegion(screen, 0.0), along = inRegion(screen, 1.0) - near;
  vec2 span = spanInCube(near, along);
#ifdef SCENE_DEPTH
  span.y = min(span.y, shareAt(screen, texture(sceneDepths, screen).r, near, along));
#endif
  pixel = vec4(0.0);
  if (span.y <= span.x) return;
  vec3 fromCenter = abs(near + along * span.x - 0.5);
  entryNormal = regionNormalsToTexture * step(max(fromCenter.x, max(fromCenter.y, fromCenter.z)), fromCenter);
  vec3 start = (regionToTexture * vec4(near, 1.0)).xyz, whole = mat3(regionToTexture) * along;
#ifdef HULL
  // A ray that misses the hull has the depths that the textures were cleared to. One that starts inside it has no front.
  float front = textureLod(hullFronts, screen, 0.0).r, back = textureLod(hullBacks, screen, 0.0).r;
  vec2 inside = vec2(front < 1.0 ? shareAt(screen, front, near, along) : 0.0, shareAt(screen, back, near, along));
  if (front < 1.0 && back == 0.0) inside.y = 1.0;
  vec4 ends = clamp(vec4(span.x, min(inside.x, inside.y), max(inside.x, inside.y), span.y), span.x, span.y);
  for (int part = 0; part < 3; part++) {
    float share = part == 1 ? 1.0 : exterior;
    if (share > 0.0 && pixel.a < 1.0 && ends[part + 1] > ends[part])
      pixel += trace(start + whole * ends[part], start + whole * ends[part + 1]) * share * (1.0 - pixel.a);
  }
#else
  pixel = trace(start + whole * span.x, start + whole * span.y);
#endif
}`;

/** Whether the voxels at the volume's faces blend with nothing, as they do in Present3D. */
export function hasBorder({ renderer, technique }: Pick<ShaderVariant, 'renderer' | 'technique'>): boolean {
  return technique !== 'slice' && (renderer === 'RayTraced' || renderer === 'MultiPass');
}

export function rayShader(variant: ShaderVariant): string {
  const { renderer, technique } = variant;
  const switches = {
    COLORED: variant.isColored,
    TRANSFER: variant.hasTransfer,
    SCENE_DEPTH: variant.hasSceneDepth,
    HULL: variant.hasHull,
    BORDER: hasBorder(variant),
    LIT: technique === 'light',
    SURFACE: technique === 'isosurface' && renderer !== 'FixedFunction',
  };
  const defines = Object.entries(switches).flatMap(([name, isOn]) => (isOn ? `#define ${name}` : []));
  const trace =
    technique === 'slice'
      ? SLICE
      : renderer === 'physical'
        ? physicalTrace(technique)
        : present3dTrace(renderer, technique);
  return [...defines, HEAD, SAMPLING, trace, MAIN].join('\n');
}
