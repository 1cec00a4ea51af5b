/**
 * The GLSL of Present3D's three renderers. Each defines `trace`, which returns the premultiplied colour of a ray between two
 * places. All go from near to far, so that they can stop once nothing more shows through.
 */
import type { Technique, VolumeRenderer } from '../../../../schema/show/show.ts';
import { forEachSample } from './sampling.ts';

const LIGHT = `
float brightnessAt(vec3 place, float reach) {
  vec3 gradient = toLightAxes * differencesAt(place, vec3(reach));
  return gradient == vec3(0.0) ? 1.0 : 0.1 + 0.9 * max(0.0, -dot(normalize(gradient), toLight));
}

Ray evenRay(vec3 from, vec3 to, float mostSamples, float thinning) {
  float count = clamp(ceil(distance(from, to) / stepLength), 2.0, mostSamples);
  count = max(2.0, ceil(count / thinning));
  return Ray(from, (to - from) / (count - 1.0), count);
}`;

const surface = (mostSamples: number, reach: string): string => `
vec4 trace(vec3 from, vec3 to) {
  Ray ray = evenRay(from, to, ${mostSamples}.0, thinning);
  vec4 hit = firstCrossing(ray, surfaceLevel, 0);
  if (hit.w == 0.0) return vec4(0.0);
  vec4 color = colorOf(vec4(1.0), levelAt(hit.xyz));
  return vec4(color.rgb * brightnessAt(hit.xyz, ${reach}), 1.0) * color.a;
}`;

const FINISH = `
  float opacity = min(1.0, result.a * alpha);
  return opacity < cutoff ? vec4(0.0) : vec4(clamp(result.rgb, 0.0, 1.0), 1.0) * max(0.0, opacity);`;

/**
 * Present3D goes from far to near, and starts afresh at any sample that is more opaque than all that it has gathered. The
 * last such start is the sample whose alpha, plus all that is gathered in front of it, is greatest.
 */
const RAY_TRACED_CLOUD = `
vec4 trace(vec3 from, vec3 to) {
  Ray ray = evenRay(from, to, 2048.0, thinning);
  vec4 gathered = vec4(0.0), best = vec4(0.0);
  float clear = 1.0;
  ${forEachSample(
    `vec4 voxel = voxelAt(place), color = colorOf(voxel, voxel.a);
      if (color.a > 0.0) {
#ifdef LIT
        color.rgb *= brightnessAt(place, 1.0 / 512.0);
#endif
        if (color.a + gathered.a >= best.a) best = gathered + vec4(clear * color.rgb, color.a);
        float share = color.a * alpha;
        share = share > cutoff ? share : 0.0;
        // In a thinned ray, a sample stands for two.
        float covered = share * mix(1.0, 2.0 - share, thinning - 1.0);
        gathered += vec4(clear * covered * color.rgb, share * thinning);
        clear *= 1.0 - covered;
      }`,
    'abs(clear) < 0.002 && gathered.a >= best.a && gathered.a * alpha >= 1.0 && alpha <= 2.0',
  )}
  vec4 result = gathered.a >= best.a ? gathered : best;
  ${FINISH}
}`;

const RAY_TRACED_MIP = `
vec4 trace(vec3 from, vec3 to) {
  Ray ray = evenRay(from, to, 2048.0, thinning);
  vec4 result = vec4(0.0);
  ${forEachSample(`vec4 voxel = voxelAt(place), color = colorOf(voxel, voxel.r);
      if (color.a >= result.a) result = color;`)}
  ${FINISH}
}`;

/** Present3D multiplies the gathered colour by its opacity a second time. */
const MULTI_PASS_CLOUD = `
vec4 trace(vec3 from, vec3 to) {
  Ray ray = evenRay(from, to, 8192.0, thinning);
  float reach = length(ray.step) / thinning, clear = 1.0;
  float weight = thinning * min(1.0, 1.73 * reach / length(1.0 / voxelCounts));
  vec3 gathered = vec3(0.0);
  ${forEachSample(
    `vec4 voxel = voxelAt(place), color = colorOf(voxel, voxel.a);
      if (voxel.a >= cutoff && color.a > 0.0) {
#ifdef LIT
        color.rgb *= brightnessAt(place, reach);
#endif
        float covered = clear * (1.0 - pow(max(1e-12, 1.0 - clamp(color.a * alpha, 0.0, 1.0)), weight));
        gathered += covered * color.rgb;
        clear -= covered;
      }`,
    'clear < 1.0 / 256.0',
  )}
  return vec4(gathered, 1.0) * (clear < 1.0 / 256.0 ? 1.0 : 1.0 - clear);
}`;

const MULTI_PASS_MIP = `
vec4 trace(vec3 from, vec3 to) {
  Ray ray = evenRay(from, to, 8192.0, thinning);
  vec4 result = vec4(0.0);
  float greatest = 0.0;
  ${forEachSample(`vec4 voxel = voxelAt(place), color = colorOf(voxel, voxel.a);
      if (voxel.a > greatest && color.a > cutoff) { result = color; greatest = voxel.a; }`)}
  return vec4(result.rgb, 1.0) * clamp(result.a * alpha, 0.0, 1.0);
}`;

/** This draws 500 flat slices that face the eye, with no interpolation and no transfer function. */
const fixedFunction = (isMip: boolean): string => `
// The slices lie where the dot product of this with a place is a whole number.
uniform vec4 sliceNumbers;
uniform float sliceBrightness;

vec4 trace(vec3 from, vec3 to) {
  float first = dot(sliceNumbers, vec4(from, 1.0)), last = dot(sliceNumbers, vec4(to, 1.0));
  if (last <= first) return vec4(0.0);
  vec3 stride = (to - from) / (last - first);
  Ray ray = Ray(from + stride * (ceil(first) - first), stride, floor(last) - ceil(first) + 1.0);
  vec4 gathered = vec4(0.0);
  ${forEachSample(
    `ivec3 voxel = ivec3(clamp(place * voxelCounts, vec3(0.0), voxelCounts - 1.0));
      vec4 color = clamp(voxelOf(texelFetch(voxels, voxel, 0)), 0.0, 1.0);
      if (color.a > cutoff) ${isMip ? 'gathered = max(gathered, color);' : 'gathered += vec4(color.rgb, 1.0) * color.a * (1.0 - gathered.a);'}`,
    isMip ? 'false' : 'gathered.a > 0.998',
  )}
  return vec4(gathered.rgb * sliceBrightness, gathered.a);
}`;

export function present3dTrace(renderer: VolumeRenderer, technique: Exclude<Technique, 'slice'>): string {
  if (renderer === 'FixedFunction') return fixedFunction(technique === 'mip');
  const isMultiPass = renderer === 'MultiPass';
  if (technique === 'isosurface')
    return LIGHT + (isMultiPass ? surface(8192, 'length(ray.step) / thinning') : surface(2048, '1.0 / 512.0'));
  if (technique === 'mip') return LIGHT + (isMultiPass ? MULTI_PASS_MIP : RAY_TRACED_MIP);
  return LIGHT + (isMultiPass ? MULTI_PASS_CLOUD : RAY_TRACED_CLOUD);
}
