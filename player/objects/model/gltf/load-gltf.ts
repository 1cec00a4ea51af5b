/**
 * Loads a glTF model. It keeps three.js's materials, so it is lit as its authors meant rather than as Present3D would.
 */

import * as three from 'three';
import { RoomEnvironment } from 'three/addons/environments/RoomEnvironment.js';
import { enclosingSphere } from '../../../formats/geometry/enclosing-sphere.ts';
import { sphereFrom } from '../../../formats/model/bounds.ts';
import { Y_TO_Z } from '../../../formats/model/defaults.ts';
import type { ModelNode } from '../../../formats/model/description.ts';
import { FILE_START, ModelBuilder } from '../../../formats/model/model-builder.ts';
import { nodesUnder } from '../../../formats/model/names.ts';
import type { FoundFile } from '../../../protocol/files.ts';
import { isLiveInSoftware } from '../../../scene/texture.ts';
import { fixedObject } from '../graph/flat-graph.ts';
import type { LoadedModel, ModelContext } from '../graph/loaded-model.ts';
import { Environment, environmentOf } from '../studio/environments.ts';
import { studioPanorama } from '../studio/panorama.ts';
import { GltfInstance } from './instance.ts';
import { isGlass } from './materials.ts';
import { parseGltf } from './parse.ts';
import { isDrawn, namesOf, noteNames } from './pieces.ts';
import { namesMissingVertices, repairNormals } from './repair.ts';

const ENVIRONMENT_PIXELS = 128;

const GLASS_WITHOUT_REFRACTION = {
  code: 'model-unsupported',
  severity: 'warning',
  message:
    'In classic lighting, glass is drawn as a translucent surface, without refraction or the colour of its inside',
  advice: 'Give the model lighting="studio".',
} as const;

function classicEnvironment(renderer: three.WebGLRenderer): Environment {
  return new Environment(renderer, (generator) => {
    const room = new RoomEnvironment();
    const target = generator.fromScene(room, 0.04, 0.1, 100, { size: ENVIRONMENT_PIXELS });
    room.dispose();
    return target;
  });
}

/**
 * Copies the tree with a box in place of each mesh, to compute the bounding sphere that OpenSceneGraph would give it.
 */
function boundsTreeOf(object: three.Object3D, builder: ModelBuilder): ModelNode {
  const children = object.children.map((child) => boundsTreeOf(child, builder));
  if (isDrawn(object)) {
    const bounded =
      object instanceof three.SkinnedMesh || object instanceof three.InstancedMesh ? object : object.geometry;
    if (!bounded.boundingBox) bounded.computeBoundingBox();
    const { min, max } = bounded.boundingBox ?? new three.Box3();
    children.push(
      builder.createNode(
        { kind: 'drawable', mesh: null, initialBox: { min: min.toArray(), max: max.toArray() } },
        { type: 'Mesh' },
      ),
    );
  }
  return builder.createNode(
    { kind: 'transform', matrix: object.matrix.toArray(), absolute: false },
    { type: object.type, children },
  );
}

/** Visits each vertex in the model's coordinates, as it is skinned, morphed and copied. */
function eachVertex(drawn: readonly three.Mesh[], visit: (vertex: three.Vector3) => void): void {
  const [vertex, matrix] = [new three.Vector3(), new three.Matrix4()];
  for (const object of drawn) {
    const positions = object.geometry.getAttribute('position');
    for (let copy = 0; copy < (object instanceof three.InstancedMesh ? object.count : 1); copy++) {
      if (object instanceof three.InstancedMesh) object.getMatrixAt(copy, matrix);
      else matrix.identity();
      matrix.premultiply(object.matrixWorld);
      for (let index = 0; index < (positions?.count ?? 0); index++) {
        // Lines and points are not meshes, and have no skin.
        const own = object.isMesh
          ? object.getVertexPosition(index, vertex)
          : vertex.fromBufferAttribute(positions, index);
        visit(own.applyMatrix4(matrix));
      }
    }
  }
}

function bytesOf(owned: three.BufferGeometry | three.Texture): number {
  if (owned instanceof three.Texture) return Math.round((owned.width * owned.height * 4 * 7) / 3);
  return (
    2 *
    [...Object.values(owned.attributes), owned.index].reduce(
      (sum, each) => sum + (each ? each.count * each.itemSize * 4 : 0),
      0,
    )
  );
}

export async function loadGltf(file: FoundFile, context: ModelContext): Promise<LoadedModel> {
  const gltf = await parseGltf(file, context);
  const { scene, animations } = gltf;
  noteNames(gltf);
  const top = fixedObject(new three.Object3D(), new three.Matrix4().fromArray(Y_TO_Z)).add(
    scene ?? new three.Object3D(),
  );
  top.updateMatrixWorld(true);
  const builder = new ModelBuilder(file, 0);
  const sphere = sphereFrom(builder.finish([boundsTreeOf(top, builder)]).sphere);
  const drawn = nodesUnder(top).filter(isDrawn) as three.Mesh[];
  for (const geometry of new Set(drawn.flatMap((each) => (each instanceof three.Mesh ? each.geometry : [])))) {
    repairNormals(geometry);
    if (namesMissingVertices(geometry))
      builder.warnDamaged(FILE_START, 'Triangles that name missing vertices are left out.');
  }
  for (const { problem, at } of builder.notes) context.report(problem, { file: file.path, ...at });
  const materials = new Set(drawn.flatMap(({ material }) => material));
  const textures = [...materials].flatMap((material) =>
    Object.values(material).filter((value) => value instanceof three.Texture),
  );
  const owned = new Set<three.BufferGeometry | three.Texture>([...drawn.map(({ geometry }) => geometry), ...textures]);
  const isLit = [...materials].some((material) => material instanceof three.MeshStandardMaterial);
  const { cache, renderer } = context;
  const [classic, studio] = await Promise.all([
    cache.lease('classic light', async () => classicEnvironment(renderer)),
    cache.lease('studio light', async () => environmentOf(renderer, studioPanorama)),
  ]);
  const environments = isLit ? { classic: classic.value, studio: studio.value } : null;
  return {
    bytes: [...owned].reduce((sum, each) => sum + bytesOf(each), 0),
    sphere,
    ...([...materials].some(isGlass) && { problemInClassicLight: GLASS_WITHOUT_REFRACTION }),
    enclosingSphere: () => enclosingSphere((visit) => eachVertex(drawn, visit), sphere),
    box: () => new three.Box3().setFromObject(top),
    names: { nodes: nodesUnder(top).flatMap(namesOf), animations: animations.map(({ name }) => name) },
    instantiate: (object, copies, grouping) =>
      new GltfInstance(
        { top, sphere, animations, environments, isInSoftware: isLiveInSoftware(renderer) },
        object,
        copies,
        grouping,
      ),
    dispose() {
      for (const each of owned) each.dispose();
      for (const { image } of textures) if (image instanceof ImageBitmap) image.close();
      for (const lease of [classic, studio]) lease.release();
    },
  };
}
