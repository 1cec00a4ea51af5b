/** The GLSL of the renderer that themes and presets use. It defines `trace`, as those of `present3d.ts` do. */
import type { Technique } from '../../../../schema/show/show.ts';
import { OPACITY_LENGTH, SEGMENT_CELLS } from '../shading/tables.ts';
import { forEachSample } from './sampling.ts';

const COMMON = `
// These turn a step in the texture into one in the volume's own unit, and into one in eye space.
uniform mat3 toBox, toEye;

// Returns a ray that has been cut to the voxels, which need not fill the box of a tilted scan.
Ray rayWithin(vec3 from, vec3 to) {
  vec2 span = spanInCube(from, to - from);
  if (span.y <= span.x) return Ray(from, vec3(0.0), 0.0);
  vec3 whole = (to - from) * (span.y - span.x);
  float steps = clamp(ceil(length(toBox * whole) / (stepLength * thinning)), 1.0, 8192.0);
  return Ray(mix(from, to, span.x), whole / steps, steps + 1.0);
}

// "inward" points into the matter, in eye space. Where "slope" is 0 there is no surface to light.
vec3 lit(vec3 color, vec3 inward, float slope, vec3 step) {
  vec3 toViewer = -normalize(toEye * step), normal = -normalize(inward + toViewer * -1e-12);
  normal = faceforward(normal, -toViewer, normal);
  vec3 toKey = normalize(toLight + vec3(-0.45, 0.6, 0.0));
  float diffuse = 0.16 + 0.34 * dot(normal, toViewer) + 0.58 * max(0.0, dot(normal, toKey));
  float gloss = 0.2 * pow(max(0.0, dot(normal, normalize(toKey + toViewer))), 36.0);
  return mix(color * 0.8, color * diffuse + gloss, slope);
}

// Near the face at which the ray came in, that face is lit in place of the voxels, and is the brighter the higher their
// level. So a cut looks flat, and shows what a slice would.
vec3 litAt(vec3 color, vec3 place, vec3 step, float nearFace) {
  vec3 differences = differencesAt(place, 1.0 / voxelCounts);
  float slope = smoothstep(0.0, 0.04, length(differences) * abs(transferMap.x));
  vec3 within = lit(color, toLightAxes * (differences * voxelCounts), slope, step);
  if (nearFace == 0.0) return within;
  vec3 onFace = mix(color, vec3(1.0), 0.45) * (0.08 + 1.2 * clamp(levelAt(place), 0.0, 0.85));
  return mix(within, lit(onFace, toLightAxes * entryNormal, 0.4, step) * 1.15, nearFace);
}`;

const CLOUD = `
uniform sampler2D segments;
uniform vec4 firstSegment, lastSegment;

// Returns the mean extinction between two places in the table, after the mean colour multiplied by it.
vec4 segmentBetween(float from, float to) {
  float low = min(from, to), high = max(from, to), span = max(high - low, 1e-5);
  float below = clamp(-low / span, 0.0, 1.0), above = clamp((high - 1.0) / span, 0.0, 1.0);
  vec2 cell = (clamp(vec2(from, to), 0.0, 1.0) * ${SEGMENT_CELLS - 1}.0 + 0.5) / ${SEGMENT_CELLS}.0;
  return textureLod(segments, cell, 0.0) * (1.0 - below - above) + firstSegment * below + lastSegment * above;
}

float unclampedPlace(float level) {
  return level * transferMap.x + transferMap.y;
}

vec4 trace(vec3 from, vec3 to) {
  Ray ray = rayWithin(from, to);
  float thickness = length(toBox * ray.step) / ${OPACITY_LENGTH}, voxelsPerStep = length(ray.step * voxelCounts);
  float before = 0.0, isCut = 0.0;
  vec4 gathered = vec4(0.0);
  ${forEachSample(
    `vec4 voxel = voxelAt(place);
      float after = unclampedPlace(voxel.a);
      vec4 segment = segmentBetween(before, after);
      if (index > 0.0 && segment.a * thickness > 1e-4) {
        // An opaque step is taken in parts, to find the colour and the depth of what is seen of it. That prevents bands.
        float parts = clamp(ceil(segment.a * thickness * 4.0), 1.0, 6.0), clear = 1.0, depth = 0.0;
        vec3 color = vec3(0.0);
        for (float part = 0.0; part < parts; part++) {
          if (parts > 1.0) segment = segmentBetween(mix(before, after, part / parts), mix(before, after, (part + 1.0) / parts));
          float covered = clear * (1.0 - exp(-segment.a * thickness / parts));
          color += covered * segment.rgb / max(segment.a, 1e-9);
          depth += covered * (part + 0.5) / parts;
          clear -= covered;
        }
        float opacity = max(1.0 - clear, 1e-9), back = 1.0 - depth / opacity;
        color /= opacity;
#ifdef COLORED
        color = keepsColors ? voxelAt(place - ray.step * back).rgb : color;
#endif
#ifdef LIT
        color = litAt(color, place - ray.step * back, ray.step, isCut * (1.0 - smoothstep(1.0, 4.0, (index - back) * voxelsPerStep)));
#endif
        gathered += vec4(color, 1.0) * opacity * (1.0 - gathered.a);
      }
      before = after;`,
    'gathered.a > 0.995',
    `before = unclampedPlace(levelAt(ray.start + ray.step * max(0.0, index - 1.0)));
    if (index == 0.0) isCut = smoothstep(0.0, 0.1, segmentBetween(before, before).a);`,
  )}
  return gathered.a > 0.995 ? gathered / gathered.a : gathered;
}`;

const SURFACE = `
vec4 trace(vec3 from, vec3 to) {
  Ray ray = rayWithin(from, to);
  if (ray.count == 0.0) return vec4(0.0);
  float isCut = step(surfaceLevel, levelAt(ray.start));
  vec4 hit = isCut > 0.0 ? vec4(ray.start, 1.0) : firstCrossing(ray, surfaceLevel, 2);
  if (hit.w == 0.0) return vec4(0.0);
  // A preset's colour at the level itself is that of a faint rim, so the colour is taken from a little way inside.
  vec3 color = colorOf(vec4(1.0), mix(surfaceLevel, 1.0, keepsColors ? 0.3 : 0.0)).rgb;
#ifdef COLORED
  color = keepsColors ? voxelAt(hit.xyz + ray.step).rgb : color;
#endif
  return vec4(litAt(color, hit.xyz, ray.step, isCut), 1.0);
}`;

const MIP = `
uniform vec3 ink;

vec4 trace(vec3 from, vec3 to) {
  Ray ray = rayWithin(from, to);
  vec4 greatest = vec4(0.0);
  ${forEachSample('vec4 voxel = voxelAt(place);\n      if (voxel.a > greatest.a) greatest = voxel;', 'greatest.a >= 1.0')}
#ifdef COLORED
  vec3 color = greatest.rgb;
#else
  vec3 color = ink;
#endif
  float opacity = clamp(greatest.a * alpha, 0.0, 1.0);
  return opacity < cutoff ? vec4(0.0) : vec4(keepsColors ? color : colorOf(greatest, greatest.a).rgb, 1.0) * opacity;
}`;

export function physicalTrace(technique: Exclude<Technique, 'slice'>): string {
  // A preset colours grey voxels alone, while a show's own transfer function colours all.
  const keepsColors = 'uniform bool keepsColors;';
  return keepsColors + COMMON + (technique === 'isosurface' ? SURFACE : technique === 'mip' ? MIP : CLOUD);
}
