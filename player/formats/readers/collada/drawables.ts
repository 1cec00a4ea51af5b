/** Binds materials to the shapes of a geometry, as each instance of it asks. */
import { stateOfMaterial } from '../../common/material.ts';
import { normalsContradictWinding } from '../../geometry/sides.ts';
import type { Mesh, ModelNode } from '../../model/description.ts';
import type { StateSet } from '../../model/state.ts';
import { cached, childOf, childrenOf, type Element, rootOf, warnDamaged } from './document/elements.ts';
import { elementWithId, follow } from './document/links.ts';
import { countOf } from './document/numbers.ts';
import { effectOf, isDoubleSided, materialOf, texturesOf } from './materials/effects.ts';
import { backedMeshesOf } from './shapes/back-faces.ts';
import type { Shape } from './shapes/geometry.ts';

/** The element is an `<instance_geometry>` or an `<instance_controller>`, which binds the materials. */
export interface Instance {
  readonly element: Element;
  readonly shapes: readonly Shape[];
}

const bindingsOf = cached((instance) => {
  const all = childrenOf(instance, 'bind_material', 'technique_common', 'instance_material');
  return new Map(all.toReversed().map((binding) => [binding.attributes.symbol, binding]));
});

const materialsByName = cached(
  (root) => new Map(childrenOf(root, 'library_materials', 'material').map((each) => [each.attributes.name, each])),
);

/** Some exporters bind nothing and name the material itself, or bind one material to another symbol or to none. */
function boundMaterialOf({ symbol, geometry }: Shape, instance: Element): { binding?: Element; material?: Element } {
  const bindings = bindingsOf(instance);
  const own = bindings.get(symbol);
  const named =
    symbol && (elementWithId(symbol, geometry, ['material']) ?? materialsByName(rootOf(geometry)).get(symbol));
  if (!own && named) return { material: named };
  const isUnclaimed = (): boolean => !childOf(geometry, 'mesh')?.children.some(({ attributes }) => attributes.material);
  const binding = own ?? (bindings.size === 1 && (symbol || isUnclaimed()) ? [...bindings.values()][0] : undefined);
  if (!binding && symbol && bindings.size > 0) {
    warnDamaged(instance, `No material is bound to "${symbol}", so its surfaces are drawn white.`);
  }
  return { binding, material: follow(binding, 'target', 'material') };
}

/** Without a binding, a name such as `CHANNEL2` stands for the set of that number. The last resort is the first set. */
function texCoordSetOf(texture: Element, { texCoords }: Shape, binding: Element | undefined): number {
  const name = texture.attributes.texcoord ?? '';
  const boundBy = (tag: string): Element | undefined =>
    childrenOf(binding, tag).find(({ attributes }) => attributes.semantic === name);
  const bound = countOf(boundBy('bind_vertex_input'), 'input_set');
  const sourceId = boundBy('bind')?.attributes.target?.replace(/^#/, '') ?? name;
  const number = /\d+$/.exec(name.slice(-9))?.[0];
  const choices = [
    texCoords.findIndex(({ set }, place) => (set ?? place) === bound),
    texCoords.findIndex(({ source }) => source.attributes.id === sourceId || source.attributes.name === name),
    texCoords.findIndex(({ set }) => bound === undefined && set === Number(number)),
  ];
  return choices.find((choice) => choice >= 0) ?? Math.min(0, texCoords.length - 1);
}

/** Equal states are shared, so that the page makes one material for them. */
const statesOf = cached(() => new Map<string, { readonly state: StateSet; readonly mask?: number }>());
const agreements = new WeakMap<Mesh, boolean>();

/** Only then does the order of a face's corners tell its front from its back. */
function isWoundAsItsNormalsSay(mesh: Mesh): boolean {
  const { positions, normals, triangles } = mesh;
  const is =
    agreements.get(mesh) ?? (!!normals && !normalsContradictWinding(positions.values, normals.values, triangles));
  agreements.set(mesh, is);
  return is;
}

/** If `isBacked` is set, other faces cover the backs of the shape's own. */
function drawableOf(shape: Shape, instance: Element, isBacked: boolean): ModelNode {
  const { mesh, geometry } = shape;
  const { binding, material } = boundMaterialOf(shape, instance);
  const usage = {
    hasFaces: mesh.triangles.length > 0,
    hasColors: mesh.colors !== null,
    texCoordSetOf: (texture: Element) => texCoordSetOf(texture, shape, binding),
  };
  const sets = material ? texturesOf(material).map(usage.texCoordSetOf) : [];
  const isFlagged = [material && effectOf(material), geometry].some((each) => each && isDoubleSided(each));
  const twoSided = isFlagged && isWoundAsItsNormalsSay(mesh);
  const isSolid = !isFlagged && !mesh.twoSided && isWoundAsItsNormalsSay(mesh);
  const states = statesOf(material ?? rootOf(instance));
  const key = [usage.hasFaces, usage.hasColors, twoSided, isSolid, isBacked, sets].join();
  if (!states.has(key)) {
    const common = materialOf(material, usage);
    const state = stateOfMaterial({ ...common, twoSided });
    // The far side of a translucent solid would show through in patches, since its triangles are not sorted.
    const cull = isBacked || (isSolid && (common.opacity ?? 1) < 1);
    states.set(key, {
      state: cull ? { ...state, settings: { ...state.settings, cull: { value: true } } } : state,
      // An invisible surface would still hide the translucent ones behind it.
      ...(common.opacity === 0 && { mask: 0 }),
    });
  }
  return instance.document.builder.createNode(
    { kind: 'drawable', mesh, initialBox: null },
    { type: 'Geometry', name: material?.attributes.name, ...states.get(key) },
  );
}

/** Returns the drawables for each instance in one node, leaving out the instances that have none. */
export function drawablesOf(instances: readonly Instance[]): { geometry: Element; drawables: ModelNode[] }[] {
  const backed = backedMeshesOf(instances.flatMap(({ shapes }) => shapes));
  return instances.flatMap(({ element, shapes }) => {
    const drawables = shapes.map((shape) => drawableOf(shape, element, backed.has(shape.mesh)));
    return shapes[0] ? { geometry: shapes[0].geometry, drawables } : [];
  });
}
