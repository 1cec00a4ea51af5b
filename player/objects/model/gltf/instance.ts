import * as three from 'three';
import { clone } from 'three/addons/utils/SkeletonUtils.js';
import { groupBy } from '../../../../schema/common/lists.ts';
import type { Model } from '../../../../schema/show/show.ts';
import { chosenClips, matchesAnyGlob, nodesUnder } from '../../../formats/model/names.ts';
import { type CopySet, instancingOf } from '../graph/instancing.ts';
import type { ModelFrame, ModelInstance } from '../graph/loaded-model.ts';
import type { DrawnObject, Grouping, Piece } from '../parts/piece.ts';
import { wholeGroup } from '../parts/region.ts';
import type { Environment } from '../studio/environments.ts';
import { aimedAt, BUILT_IN_EXPOSURE } from '../studio/studio-light.ts';
import { NodeGroup } from './node-group.ts';
import { isDrawn, namesOf, piecesUnder } from './pieces.ts';

/** The data that all instances of one glTF model share. */
interface GltfResources {
  readonly top: three.Object3D;
  readonly sphere: three.Sphere;
  readonly animations: readonly three.AnimationClip[];
  /** The built-in light for each kind of lighting. This is null if all the materials are unlit. */
  readonly environments: Readonly<Record<'classic' | 'studio', Environment>> | null;
  /** This is true if the model is watched live on a machine without a graphics card. */
  readonly isInSoftware: boolean;
}

/**
 * Applies `parts` and `hide`. A node outside `parts` may have a descendant inside, so instead of being made invisible
 * it is taken off all layers.
 */
function applyPartsAndHide(object: three.Object3D, choice: Pick<Model, 'parts' | 'hide'>, chosenAbove: boolean): void {
  const isAmong = (patterns: readonly string[]): boolean =>
    namesOf(object).some((name) => matchesAnyGlob(name, patterns));
  const chosen = chosenAbove || isAmong(choice.parts ?? []);
  if (isAmong(choice.hide)) object.visible = false;
  if (!chosen && isDrawn(object)) Object.assign(object, { raycast() {} }).layers.disableAll();
  for (const child of object.children) applyPartsAndHide(child, choice, chosen);
}

/** One show object's copy of a glTF scene, with its own materials and animation mixer. */
export class GltfInstance implements ModelInstance {
  readonly root = new three.Object3D();
  readonly animated: boolean;
  readonly #mixer: three.AnimationMixer;
  readonly #environments: GltfResources['environments'];
  readonly #mayLightByVertex: boolean;
  readonly #pieces: readonly Piece[];
  readonly #groups: readonly NodeGroup[];
  readonly #lights: { light: three.PointLight | three.SpotLight; intensity: number; distance: number }[] = [];
  /** The time for which the model was last posed. It is −1 while the model has the pose that its file stores. */
  #seconds = -1;

  constructor(
    { top, sphere, animations, environments, isInSoftware }: GltfResources,
    object: Model,
    copies: CopySet | null,
    grouping?: Grouping,
  ) {
    const own = clone(top);
    this.root.add(own).updateMatrixWorld(true);
    this.#environments = environments;
    this.#mayLightByVertex = isInSoftware && !nodesUnder(own).some((node) => node instanceof three.Light);
    for (const node of nodesUnder(own)) {
      // The scene sorts whole objects by their groups' `renderOrder`, which a nested group would override.
      if (node instanceof three.Group) Object.assign(node, { isGroup: false });
      if (node instanceof three.PointLight || node instanceof three.SpotLight) {
        this.#lights.push({ light: node, intensity: node.intensity, distance: node.distance });
      }
      // A skinned mesh's bounds are those of its rest pose, so they cannot be used for culling.
      if (node instanceof three.SkinnedMesh) node.frustumCulled = false;
    }
    if (!grouping) applyPartsAndHide(own, object, object.parts === null);
    const owners = new Map<DrawnObject, NodeGroup>();
    const found = piecesUnder(own, {
      root: this.root,
      pose: () => this.#seconds,
      objectsOf: (node) => owners.get(node)?.objectsOf(node) ?? [],
    });
    this.#pieces = found.map(({ piece }) => piece);
    const whole = wholeGroup(grouping ? null : object.region, () => new three.Box3().setFromObject(top));
    const groups = grouping?.(this.#pieces, this.root);
    const groupOfNode = new Map(found.map(({ object: node }, index) => [node, groups?.[index] ?? whole]));
    this.#groups = [...groupBy([...groupOfNode], ([, group]) => group)].map(([group, members]) => {
      const nodes = members.map(([node]) => node);
      const nodeGroup = new NodeGroup(
        nodes,
        group,
        instancingOf(this.root, group.toRegion, copies, sphere),
        !!grouping,
      );
      for (const node of nodes) owners.set(node, nodeGroup);
      return nodeGroup;
    });
    // The light is prefiltered now, while the step is loading, so that its first frame does not wait for that.
    if (!object.environment) void environments?.[object.lighting ?? 'classic'].texture;
    this.#mixer = new three.AnimationMixer(own);
    const clips = chosenClips(animations, object.animations).filter(({ duration }) => duration > 0);
    for (const clip of clips) this.#mixer.clipAction(clip).play();
    this.animated = clips.length > 0;
  }

  pieces(): readonly Piece[] {
    return this.#pieces;
  }

  update({ seconds, tint, look, studio, draft = false }: ModelFrame): void {
    const turn = aimedAt(look.light);
    const lighting = {
      isStudio: Boolean(studio),
      environment: studio?.environment ?? this.#environments?.[studio ? 'studio' : 'classic'].texture ?? null,
      exposure: studio && !studio.environment ? BUILT_IN_EXPOSURE : 1,
      toEye: studio ? turn.multiply(studio.toEye) : turn,
      byVertex: draft && this.#mayLightByVertex,
    };
    for (const group of this.#groups) group.update(tint, look, lighting);
    // A light's range and intensity are given in the model's own metres, so they are scaled with it.
    const scale = this.root.matrixWorld.getMaxScaleOnAxis();
    for (const { light, intensity, distance } of this.#lights)
      Object.assign(light, { intensity: intensity * scale ** 2, distance: distance * scale });
    if (!this.animated) return;
    this.#seconds = seconds;
    this.#mixer.setTime(seconds);
    this.root.updateMatrixWorld(true);
  }

  dispose(): void {
    for (const group of this.#groups) group.dispose();
    this.root.traverse((node) => {
      if (node instanceof three.SkinnedMesh) node.skeleton.dispose();
      if (node instanceof three.InstancedMesh) node.dispose();
    });
  }
}
