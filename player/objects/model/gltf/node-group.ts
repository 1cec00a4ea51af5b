import { type Material, Mesh, MeshStandardMaterial, type Quaternion, type Texture, Vector4 } from 'three';
import type { Color } from '../../../../schema/show/show.ts';
import type { RenderOptions } from '../../../protocol/snapshot.ts';
import type { Instancing } from '../graph/instancing.ts';
import { type DrawnObject, type PieceGroup, tintOf } from '../parts/piece.ts';
import {
  applyRenderOptions,
  depthMaterialFor,
  isSolid,
  materialFor,
  type SharedUniforms,
  setLitByVertex,
} from './materials.ts';
import { canLightByVertex } from './vertex-lighting.ts';

export interface Lighting {
  readonly isStudio: boolean;
  readonly environment: Texture | null;
  readonly exposure: number;
  readonly toEye: Quaternion;
  /** If this is true, plain materials are lit at their vertices. */
  readonly byVertex: boolean;
}

/** The nodes of a glTF instance that belong to one `PieceGroup`, with the materials that they share. */
export class NodeGroup {
  readonly #group: PieceGroup;
  readonly #instancing: Instancing;
  readonly #fadesInParts: boolean;
  readonly #uniforms: SharedUniforms = {
    tint: { value: new Vector4() },
    exposure: { value: 1 },
    roughestLevel: { value: 0 },
  };
  /** This holds the material that the file gives to each node. */
  readonly #originals: ReadonlyMap<DrawnObject, Material>;
  #materials = new Map<Material, Material>();
  /** While a solid node is faded, this child of it fills the depth buffer first, so that only its nearest faces show. */
  readonly #depthPasses = new Map<DrawnObject, DrawnObject>();
  readonly #depthMaterials = new Map<Material, Material>();
  #isStudio: boolean | null = null;

  /** `fadesInParts` is true if the group may fade while other groups of the model do not. */
  constructor(nodes: readonly DrawnObject[], group: PieceGroup, instancing: Instancing, fadesInParts: boolean) {
    [this.#group, this.#instancing, this.#fadesInParts] = [group, instancing, fadesInParts];
    this.#originals = new Map(nodes.map((node) => [node, node.material]));
    for (const node of nodes) instancing.applyTo(node);
  }

  objectsOf(node: DrawnObject): DrawnObject[] {
    const depthPass = this.#depthPasses.get(node);
    return depthPass ? [node, depthPass] : [node];
  }

  update(modelTint: Color, look: RenderOptions, { isStudio, environment, exposure, toEye, byVertex }: Lighting): void {
    const { w: opacity } = this.#uniforms.tint.value.fromArray(tintOf(this.#group, modelTint));
    this.#uniforms.exposure.value = exposure;
    this.#uniforms.roughestLevel.value = (environment?.mipmaps.length ?? 1) - 1;
    if (isStudio !== this.#isStudio) this.#makeMaterials(isStudio);
    for (const [original, material] of this.#materials) {
      applyRenderOptions(material, look, opacity < 1 || this.#instancing.copies?.copies.translucent === true);
      material.visible = opacity > 0;
      if (!(material instanceof MeshStandardMaterial)) continue;
      setLitByVertex(material, byVertex && canLightByVertex(original));
      material.envMap = environment;
      material.envMapRotation.setFromQuaternion(toEye);
    }
    const needsDepth = this.#fadesInParts && opacity > 0 && opacity < 1 && look.polygons === 'fill';
    if (needsDepth && this.#depthPasses.size === 0) this.#addDepthPasses();
    for (const material of this.#depthMaterials.values()) material.visible = needsDepth;
  }

  #makeMaterials(isStudio: boolean): void {
    for (const material of this.#materials.values()) material.dispose();
    [this.#isStudio, this.#materials] = [isStudio, new Map()];
    const options = { isStudio, fadesInParts: this.#fadesInParts };
    for (const [node, original] of this.#originals) {
      node.material = this.#materials.get(original) ?? materialFor(original, this.#instancing, this.#uniforms, options);
      this.#materials.set(original, node.material);
    }
  }

  #addDepthPasses(): void {
    for (const [node, original] of this.#originals) {
      if (!(node instanceof Mesh) || !isSolid(original)) continue;
      const material =
        this.#depthMaterials.get(original) ?? depthMaterialFor(original, this.#instancing, this.#uniforms);
      this.#depthMaterials.set(original, material);
      const { morphTargetInfluences } = node;
      const depthPass = Object.assign(node.clone(false), {
        material,
        morphTargetInfluences,
        renderOrder: -1,
        name: '',
      });
      Object.assign(depthPass, { matrixAutoUpdate: false, raycast() {} }).matrix.identity();
      this.#depthPasses.set(node, depthPass);
      node.add(depthPass);
    }
  }

  dispose(): void {
    for (const material of [...this.#materials.values(), ...this.#depthMaterials.values()]) material.dispose();
  }
}
