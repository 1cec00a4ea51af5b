import * as three from 'three';
import { clone } from 'three/addons/utils/SkeletonUtils.js';
import type { Model } from '../../../../schema/show/show.ts';
import { chosenClips, matchesAnyGlob, nodesUnder } from '../../../formats/model/names.ts';
import { type CopySet, instancingOf } from '../graph/instancing.ts';
import type { ModelFrame, ModelInstance } from '../graph/loaded-model.ts';
import { applyRenderOptions, materialFor } from './materials.ts';

/** The data that all instances of one glTF model share. */
interface GltfResources {
  readonly top: three.Object3D;
  readonly sphere: three.Sphere;
  readonly animations: readonly three.AnimationClip[];
  readonly environment: three.Texture | null;
}

type Drawn = three.Mesh<three.BufferGeometry, three.Material>;

export const isDrawn = (object: three.Object3D): object is Drawn => 'geometry' in object;

/** Returns the node's name as the file has it. three.js changes `name` to be unique and valid in animation tracks. */
export const nameOf = ({ userData, name }: three.Object3D): string => String(userData.name ?? name);

/**
 * Applies `parts` and `hide`. A node outside `parts` may have a descendant inside, so instead of being made invisible
 * it is taken off all layers.
 */
function applyPartsAndHide(object: three.Object3D, choice: Pick<Model, 'parts' | 'hide'>, chosenAbove: boolean): void {
  const chosen = chosenAbove || matchesAnyGlob(nameOf(object), choice.parts ?? []);
  if (matchesAnyGlob(nameOf(object), choice.hide)) object.visible = false;
  if (!chosen && isDrawn(object)) Object.assign(object, { raycast() {} }).layers.disableAll();
  for (const child of object.children) applyPartsAndHide(child, choice, chosen);
}

/** One show object's copy of a glTF scene, with its own materials and animation mixer. */
export class GltfInstance implements ModelInstance {
  readonly root = new three.Object3D();
  readonly animated: boolean;
  readonly #mixer: three.AnimationMixer;
  readonly #materials = new Map<three.Material, three.Material>();
  readonly #lights: { light: three.PointLight | three.SpotLight; intensity: number; distance: number }[] = [];
  readonly #tint = new three.Vector4();
  readonly #translucent: boolean;

  constructor({ top, sphere, animations, environment }: GltfResources, object: Model, copies: CopySet | null) {
    const own = clone(top);
    this.root.add(own);
    this.#translucent = copies?.copies.translucent ?? false;
    const instancing = instancingOf(this.root, object, copies, {
      sphere,
      box: () => new three.Box3().setFromObject(top),
    });
    for (const node of nodesUnder(own)) {
      // The scene sorts whole objects by their groups' `renderOrder`, which a nested group would override.
      if (node instanceof three.Group) Object.assign(node, { isGroup: false });
      if (node instanceof three.PointLight || node instanceof three.SpotLight) {
        this.#lights.push({ light: node, intensity: node.intensity, distance: node.distance });
      }
      if (!isDrawn(node)) continue;
      const material =
        this.#materials.get(node.material) ?? materialFor(node.material, instancing, this.#tint, environment);
      this.#materials.set(node.material, material);
      node.material = material;
      // A skinned mesh's bounds are those of its rest pose, so they cannot be used for culling.
      if (node instanceof three.SkinnedMesh) node.frustumCulled = false;
      instancing.applyTo(node);
    }
    applyPartsAndHide(own, object, object.parts === null);
    this.#mixer = new three.AnimationMixer(own);
    const clips = chosenClips(animations, object.animations).filter(({ duration }) => duration > 0);
    for (const clip of clips) this.#mixer.clipAction(clip).play();
    this.animated = clips.length > 0;
  }

  update({ seconds, tint, look }: ModelFrame): void {
    this.#tint.fromArray(tint);
    const towardsLight = new three.Quaternion().setFromUnitVectors(
      new three.Vector3(0, 0, 1),
      new three.Vector3(...look.light),
    );
    for (const material of this.#materials.values()) {
      applyRenderOptions(material, look, tint[3] < 1 || this.#translucent);
      if (material instanceof three.MeshStandardMaterial) material.envMapRotation.setFromQuaternion(towardsLight);
    }
    // A light's range and intensity are given in the model's own metres, so they are scaled with it.
    const scale = this.root.matrixWorld.getMaxScaleOnAxis();
    for (const { light, intensity, distance } of this.#lights)
      Object.assign(light, { intensity: intensity * scale ** 2, distance: distance * scale });
    if (!this.animated) return;
    this.#mixer.setTime(seconds);
    this.root.updateMatrixWorld(true);
  }

  dispose(): void {
    for (const material of this.#materials.values()) material.dispose();
    this.root.traverse((node) => {
      if (node instanceof three.SkinnedMesh) node.skeleton.dispose();
      if (node instanceof three.InstancedMesh) node.dispose();
    });
  }
}
