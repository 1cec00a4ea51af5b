import { Camera, Data3DTexture, DataTexture, LinearFilter, Matrix4, RedFormat, type WebGLRenderer } from 'three';
import type { ShaderVariant } from '../shaders/ray-shader.ts';
import { targetOfSize } from './offscreen.ts';
import { RayCaster } from './ray-caster.ts';
import { RegionBox } from './region-box.ts';

/**
 * Compiles a volume's shaders while its voxels are still being read. It casts one ray, which misses, because many drivers
 * finish compiling only when they draw. The programs are kept until the returned function is called.
 */
export function compileAhead(renderer: WebGLRenderer, variant: ShaderVariant): () => void {
  const [caster, box] = [new RayCaster(renderer), new RegionBox()];
  const smooth = { minFilter: LinearFilter, magFilter: LinearFilter, needsUpdate: true };
  const oneVoxel = (): Data3DTexture =>
    Object.assign(new Data3DTexture(new Uint8Array(1)), { format: RedFormat, needsUpdate: true });
  const textures = {
    voxels: Object.assign(oneVoxel(), smooth),
    emptyDistances: oneVoxel(),
    colors: Object.assign(new DataTexture(new Uint8Array(4)), smooth),
  };
  const [pixel, uniforms] = [
    { x: 0, y: 0, width: 1, height: 1 },
    { ...textures, clipToRegion: new Matrix4().makeTranslation(5, 5, 5) },
  ];
  const target = targetOfSize(null, pixel, 'color');
  renderer.compile(box, new Camera());
  caster.cast({ variant, uniforms }, target, pixel, true);
  renderer.getContext().flush();
  for (const each of [target, ...Object.values(textures)]) each.dispose();
  return () => {
    caster.dispose();
    box.dispose();
  };
}
