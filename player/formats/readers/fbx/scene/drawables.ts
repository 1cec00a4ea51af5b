import { stateOfMaterial } from '../../../common/material.ts';
import type { Mesh, ModelNode } from '../../../model/description.ts';
import type { StateSet } from '../../../model/state.ts';
import { type FbxObject, sourcesOf } from '../document/document.ts';
import type { MeshContext } from '../geometry/deformers.ts';
import { type GeometryMeshes, meshesOf } from '../geometry/meshes.ts';
import type { Materials } from '../materials/materials.ts';
import { DEFAULT_SHADING, shadingOf } from '../materials/shading.ts';
import { isTexture } from '../materials/textures.ts';
import { childOf } from '../syntax/records.ts';
import { geometricMatrix } from './transform.ts';

/** Version 6 keeps a model's mesh within the model's own record. */
export function geometriesOf(model: FbxObject): FbxObject[] {
  const isInner = childOf(model.record, 'Vertices') || childOf(model.record, 'Points');
  return isInner ? [model] : sourcesOf(model, 'Geometry').filter(({ subtype }) => subtype !== 'Shape');
}

/** Makes the drawable nodes of each model. Models that share a geometry share its meshes. */
export class Drawables {
  readonly #meshes = new Map<FbxObject, GeometryMeshes>();
  readonly #context: MeshContext;
  readonly #materials: Materials;

  constructor(context: MeshContext, materials: Materials) {
    this.#context = context;
    this.#materials = materials;
  }

  of(model: FbxObject): ModelNode[] {
    const { builder } = this.#context;
    const geometries = geometriesOf(model);
    if (model.subtype === 'Mesh' && geometries.length === 0 && !childOf(model.record, 'NodeAttributeName')) {
      builder.warnDamaged(model.record.at, `The mesh of "${model.name}" is missing from the file.`);
    }
    return geometries.flatMap((geometry) => {
      if (geometry.subtype === 'Line' || geometry.subtype === 'Mesh' || childOf(geometry.record, 'Vertices')) {
        return this.#drawablesOf(model, geometry);
      }
      const kind = /Nurb/.test(geometry.subtype) ? 'NURBS' : `Shapes of the type "${geometry.subtype}"`;
      builder.warn(
        geometry.record.at,
        'model-unknown-node',
        `${kind} are not drawn.`,
        'Convert them to meshes, and export the model again.',
      );
      return [];
    });
  }

  #meshesOf(model: FbxObject, geometry: FbxObject): GeometryMeshes {
    const known = this.#meshes.get(geometry);
    if (known?.surfaces.some(({ mesh }) => mesh.skin)) {
      this.#context.builder.warnUnsupported(
        model.record.at,
        'The copies of a skinned mesh are all drawn in one place.',
      );
    }
    const meshes =
      known ?? meshesOf(geometry, geometricMatrix(model), this.#materials.textures.usedUvSets, this.#context);
    this.#meshes.set(geometry, meshes);
    return meshes;
  }

  #drawablesOf(model: FbxObject, geometry: FbxObject): ModelNode[] {
    const { builder } = this.#context;
    const meshes = this.#meshesOf(model, geometry);
    const materials = sourcesOf(model, 'Material');
    const textures = model.sources.map(({ object }) => object).filter(isTexture);
    const drawable = (mesh: Mesh, state: StateSet, name?: string): ModelNode =>
      builder.createNode({ kind: 'drawable', mesh, initialBox: null }, { type: 'Geometry', name, state });

    const nodes = meshes.surfaces.map(({ slot, mesh }) => {
      const material = materials[materials.length === 1 ? 0 : slot.material];
      if (!material && materials.length > 0 && slot.material >= 0) {
        builder.warnDamaged(model.record.at, 'Faces whose material is missing are drawn grey.');
      }
      const ofFaces = slot.textures.flatMap(([property, number]) =>
        textures[number] ? [{ property, object: textures[number] }] : [],
      );
      return drawable(mesh, this.#materials.stateOf(material, ofFaces, meshes), material?.name);
    });
    if (!meshes.lines) return nodes;
    const ofMaterial = materials[0] && shadingOf(materials[0], false)?.diffuse;
    const own = geometry.properties.vector('Color', null) ?? model.properties.vector('Color', DEFAULT_SHADING.diffuse);
    const diffuse = meshes.lines.colors ? ([1, 1, 1] as const) : (ofMaterial ?? own);
    return [...nodes, drawable(meshes.lines, stateOfMaterial({ diffuse, unlit: true }))];
  }
}
