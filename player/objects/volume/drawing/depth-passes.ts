/** Draws the depths at which a volume's rays end, and those at which they enter and leave its hull. */
import {
  BackSide,
  type Camera,
  FrontSide,
  GreaterEqualDepth,
  MeshBasicMaterial,
  type Object3D,
  Scene,
  type Sphere,
  type Texture,
  type WebGLRenderer,
} from 'three';
import type { Size } from '../../../../schema/show/size.ts';
import type { PosedObject } from '../../../scene/object-content.ts';
import { drawInto, targetOfSize } from './offscreen.ts';
import type { ViewPicture } from './view-picture.ts';

/** Lists the objects that reach into a volume's sphere, which is in eye space, and can hide part of it. */
export function occludersOf(sphere: Sphere, objects: readonly PosedObject[]): PosedObject[] {
  return objects.filter(
    ({ content: { beforeView, quads }, extent }) =>
      !beforeView && extent.intersectsSphere(sphere) && (quads?.some(({ material }) => material.depthWrite) ?? true),
  );
}

export class DepthPasses {
  readonly #renderer: WebGLRenderer;
  readonly #scene = Object.assign(new Scene(), { matrixWorldAutoUpdate: false });
  readonly #fronts = new MeshBasicMaterial({ colorWrite: false, side: FrontSide });
  readonly #backs = new MeshBasicMaterial({ colorWrite: false, side: BackSide, depthFunc: GreaterEqualDepth });

  constructor(renderer: WebGLRenderer) {
    this.#renderer = renderer;
  }

  /** Draws into the picture's depth textures, and returns the uniforms that give them to the shader. */
  draw(
    { depths }: ViewPicture,
    size: Size,
    camera: Camera,
    occluders: readonly PosedObject[],
    hull: Object3D | null,
  ): Record<string, Texture | null> {
    const passes = [
      ['sceneDepths', occluders.map(({ group }) => group), null, 1],
      ['hullFronts', hull ? [hull] : [], this.#fronts, 1],
      ['hullBacks', hull ? [hull] : [], this.#backs, 0],
    ] as const;
    const uniforms: Record<string, Texture | null> = {};
    for (const [name, objects, material, clearDepth] of passes.filter(([, shown]) => shown.length > 0)) {
      const target = targetOfSize(depths.get(name) ?? null, size, 'depth');
      depths.set(name, target);
      Object.assign(this.#scene, { children: objects, overrideMaterial: material });
      drawInto(this.#renderer, target, { scene: this.#scene, camera, clearDepth });
      uniforms[name] = target.depthTexture;
    }
    this.#scene.children = [];
    return uniforms;
  }

  dispose(): void {
    this.#fronts.dispose();
    this.#backs.dispose();
  }
}
