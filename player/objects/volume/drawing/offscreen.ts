/** Draws into textures in the middle of a frame, and leaves the renderer as it was. */
import {
  type Camera,
  Color,
  DepthTexture,
  type Object3D,
  RedFormat,
  type WebGLRenderer,
  WebGLRenderTarget,
} from 'three';
import type { Size } from '../../../../schema/show/size.ts';

/** Returns `target` if it has this size. Otherwise it frees it, and returns a new one. */
export function targetOfSize(
  target: WebGLRenderTarget | null,
  { width, height }: Size,
  holds: 'color' | 'depth',
): WebGLRenderTarget {
  if (target?.width === width && target.height === height) return target;
  target?.dispose();
  const options =
    holds === 'color' ? { depthBuffer: false } : { format: RedFormat, depthTexture: new DepthTexture(width, height) };
  return new WebGLRenderTarget(width, height, options);
}

interface Drawing {
  readonly scene: Object3D;
  readonly camera: Camera;
  /** If this is given, the target is cleared first: to no colour, and to this depth. */
  readonly clearDepth?: 0 | 1;
  /** Only this part of the target is drawn. */
  readonly area?: readonly [x: number, y: number, width: number, height: number];
}

export function drawInto(
  renderer: WebGLRenderer,
  target: WebGLRenderTarget,
  { scene, camera, clearDepth, area }: Drawing,
): void {
  const [before, color, alpha] = [
    renderer.getRenderTarget(),
    renderer.getClearColor(new Color()),
    renderer.getClearAlpha(),
  ];
  if (clearDepth !== undefined) {
    target.scissorTest = false;
    renderer.setRenderTarget(target);
    renderer.setClearColor(0, 0);
    renderer.state.buffers.color.setMask(true);
    renderer.state.buffers.depth.setMask(true);
    renderer.state.buffers.depth.setClear(clearDepth);
    renderer.clear(true, true, false);
    renderer.state.buffers.depth.setClear(1);
    renderer.setClearColor(color, alpha);
  }
  target.scissor.fromArray(area ?? [0, 0, target.width, target.height]);
  target.scissorTest = true;
  renderer.setRenderTarget(target);
  renderer.render(scene, camera);
  renderer.setRenderTarget(before);
}
