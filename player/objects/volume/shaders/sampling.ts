/**
 * The GLSL that all renderers share for reading voxels. A place is in texture coordinates. A level is a voxel's value,
 * counted from 0 to 1 across the window.
 */
import { COLOR_CELLS } from '../shading/tables.ts';

export const SAMPLING = `
uniform sampler3D voxels;
uniform vec3 voxelCounts;
// A texel has the level texel * levelMap.x + levelMap.y.
uniform vec2 levelMap;
uniform float outsideLevel;
uniform float topLevel;
uniform sampler2D colors;
// A level has the colour at level * transferMap.x + transferMap.y.
uniform vec2 transferMap;
uniform sampler3D emptyDistances;
uniform float blockSide;
uniform vec3 lastBlock;
// This turns a gradient along the texture's axes into one along the axes in which the light is given.
uniform mat3 toLightAxes;
uniform vec3 toLight;

// The result's alpha is the level.
vec4 voxelOf(vec4 texel) {
#ifdef COLORED
  return vec4(texel.rgb, texel.a * levelMap.x + levelMap.y);
#else
  return vec4(texel.r * levelMap.x + levelMap.y);
#endif
}

vec4 voxelAt(vec3 place) {
  vec4 voxel = voxelOf(textureLod(voxels, place, 0.0));
#ifdef BORDER
  // WebGL has no border colour, so the blend with the nothing that lies outside is worked out here.
  vec3 within = clamp(min(place, 1.0 - place) * voxelCounts + 0.5, 0.0, 1.0);
#ifdef COLORED
  vec4 outside = vec4(0.0, 0.0, 0.0, outsideLevel);
#else
  vec4 outside = vec4(outsideLevel);
#endif
  voxel = mix(outside, voxel, within.x * within.y * within.z);
#endif
  return voxel;
}

float levelAt(vec3 place) {
  return voxelAt(place).a;
}

float placeInTable(float level) {
  return clamp(level, 0.0, topLevel) * transferMap.x + transferMap.y;
}

vec4 colorOf(vec4 voxel, float level) {
#ifdef TRANSFER
  float place = placeInTable(level);
  vec4 color = textureLod(colors, vec2(place, 0.5), 0.0);
#ifdef BORDER
  color *= clamp(min(place, 1.0 - place) * ${COLOR_CELLS}.0 + 0.5, 0.5, 1.0);
#endif
  return color;
#else
  return clamp(voxel, 0.0, 1.0);
#endif
}

vec3 differencesAt(vec3 place, vec3 reach) {
  vec3 x = vec3(reach.x, 0.0, 0.0), y = vec3(0.0, reach.y, 0.0), z = vec3(0.0, 0.0, reach.z);
  return vec3(levelAt(place + x), levelAt(place + y), levelAt(place + z))
    - vec3(levelAt(place - x), levelAt(place - y), levelAt(place - z));
}

// The samples of a ray are numbered from 0, the nearest, to count - 1.
struct Ray { vec3 start; vec3 step; float count; };

// Returns the first sample, from the one numbered "index" on, that lies in a block which can show.
float skipEmpty(Ray ray, float index) {
  vec3 start = (ray.start * voxelCounts - 0.5) / blockSide, stride = ray.step * voxelCounts / blockSide;
  vec3 samplesPerBlock = 1.0 / max(abs(stride), 1e-9), heading = sign(stride);
#ifdef SURFACE
  // A longer step could leap from one side of a surface to the other.
  if (max(abs(stride.x), max(abs(stride.y), abs(stride.z))) > 1.0) return index;
#endif
  while (index < ray.count) {
    vec3 place = start + stride * index, block = floor(place);
    float reach = 255.0 * texelFetch(emptyDistances, ivec3(clamp(block, vec3(0.0), lastBlock)), 0).r;
    if (reach < 0.5) break;
    vec3 exits = (reach - 0.5 - heading * (place - block - 0.5)) * samplesPerBlock;
    index += floor(max(0.0, min(exits.x, min(exits.y, exits.z)))) + 1.0;
  }
  return index;
}

// Returns the place at which the level first crosses "level". Its w is 0 if there is none.
vec4 firstCrossing(Ray ray, float level, int refinements) {
  for (float index = skipEmpty(ray, 0.0); index < ray.count; index = skipEmpty(ray, index)) {
    float before = levelAt(ray.start + ray.step * max(0.0, index - 1.0)) - level;
    for (float end = min(ray.count, index + 8.0); index < end; index++) {
      float after = levelAt(ray.start + ray.step * index) - level;
      if (before * after > 0.0) {
        before = after;
        continue;
      }
      float near = index - 1.0, far = index, crossing = index;
      for (int round = 0; round <= refinements && before != after; round++) {
        crossing = mix(near, far, before / (before - after));
        if (round == refinements) break;
        float there = levelAt(ray.start + ray.step * crossing) - level;
        if (there * before > 0.0) { near = crossing; before = there; }
        else { far = crossing; after = there; }
      }
      return vec4(ray.start + ray.step * crossing, 1.0);
    }
  }
  return vec4(0.0);
}
`;

/**
 * Returns a loop that runs `body` for each sample of `ray` that can show, with its `index` and its `place`. `afterLeap`
 * runs whenever samples may have been skipped. The loop ends early once `isDone` holds.
 */
export function forEachSample(body: string, isDone = 'false', afterLeap = ''): string {
  return `
  for (float index = skipEmpty(ray, 0.0); index < ray.count; index = skipEmpty(ray, index)) {
    ${afterLeap}
    for (float end = min(ray.count, index + 8.0); index < end; index++) {
      vec3 place = ray.start + ray.step * index;
      ${body}
      if (${isDone}) break;
    }
    if (${isDone}) break;
  }`;
}
