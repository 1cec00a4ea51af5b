/** Turns the kernel's shapes into model nodes. */
import { Color } from 'three';
import { groupBy } from '../../../../schema/common/lists.ts';
import type { Vec3 } from '../../../../schema/show/show.ts';
import { atLeastCharcoal, stateOfMaterial } from '../../common/material.ts';
import { floatList, intList } from '../../geometry/growable-array.ts';
import type { ModelNode } from '../../model/description.ts';
import { buildMesh } from '../../model/mesh.ts';
import { FILE_START, type ModelBuilder } from '../../model/model-builder.ts';
import type { StateSet } from '../../model/state.ts';
import { type KernelMesh, meshesUnder, type Shape } from './kernel.ts';

const PLAIN_GREY: Vec3 = [0.8, 0.8, 0.8];

/** Returns a key that is the same for display colours that differ only by rounding. */
export const colorKey = (color: Vec3): string => color.map((value) => Math.round(value * 255 + 0.01)).join();

function displayColor(linear: Vec3): Vec3 {
  const { r, g, b } = new Color(...linear).convertLinearToSRGB();
  return [r, g, b];
}

/** A slight highlight shows how faces curve. Both sides are lit, because loose surfaces face either way. */
export function stateOfColor(color: Vec3, opacity = 1): StateSet {
  const diffuse = atLeastCharcoal(color);
  return stateOfMaterial({ diffuse, opacity, specular: [0.15, 0.15, 0.15], shininess: 40, twoSided: true });
}

interface Face {
  readonly mesh: KernelMesh;
  readonly first: number;
  readonly last: number;
  readonly color: Vec3;
}

/** Builds the nodes of one file's shapes, which share a state for each colour. */
export class ShapeNodes {
  readonly #builder: ModelBuilder;
  readonly #opacities: ReadonlyMap<string, number>;
  readonly #states = new Map<string, StateSet>();

  /** `opacities` maps the `colorKey` of each translucent colour to its opacity. */
  constructor(builder: ModelBuilder, opacities: ReadonlyMap<string, number> = new Map()) {
    this.#builder = builder;
    this.#opacities = opacities;
  }

  /** Returns a node for each shape. Shapes of one name and no children become one, since each may be a single face. */
  nodesOf(shapes: readonly Shape[]): ModelNode[] {
    const simple = shapes.filter(({ children }) => children.length === 0);
    const merged = [...groupBy(simple, ({ name }) => name)].map(
      ([name, same]): Shape => ({ name, meshes: same.flatMap(({ meshes }) => meshes), children: [] }),
    );
    return [...merged, ...shapes.filter(({ children }) => children.length > 0)].flatMap((shape) => {
      const children = this.contentsOf(shape);
      const type = shape.children.length > 0 ? 'Assembly' : 'Part';
      if (children.length === 0) return [];
      return this.#builder.createNode({ kind: 'group' }, { type, name: shape.name, children });
    });
  }

  /** Returns what lies within a shape: its bodies, and the nodes of its children. Faces without a colour are `plain`. */
  contentsOf({ name: partName, meshes, children }: Shape, plain = PLAIN_GREY): ModelNode[] {
    const bodies = [...groupBy(meshes, ({ name }) => (name === partName ? '' : name))].flatMap(([name, same]) => {
      const drawables = this.#drawablesOf(same, plain);
      if (drawables.length === 0) return [];
      return this.#builder.createNode({ kind: 'leaf' }, { type: 'Body', name, children: drawables });
    });
    return [...bodies, ...this.nodesOf(children)];
  }

  #drawablesOf(meshes: readonly KernelMesh[], plain: Vec3): ModelNode[] {
    const faces = meshes.flatMap((mesh) =>
      mesh.brep_faces.flatMap(({ first, last, color }): Face | [] => {
        const linear = color ?? mesh.color;
        return last < first ? [] : { mesh, first, last, color: linear ? displayColor(linear) : plain };
      }),
    );
    return [...groupBy(faces, ({ color }) => colorKey(color))].map(([key, same]) => {
      const state = this.#states.get(key) ?? stateOfColor((same[0] as Face).color, this.#opacities.get(key));
      this.#states.set(key, state);
      const mesh = buildMesh(geometryOf(same), this.#builder, FILE_START);
      return this.#builder.createNode({ kind: 'drawable', mesh, initialBox: null }, { type: 'Faces', state });
    });
  }
}

function geometryOf(faces: readonly Face[]): Parameters<typeof buildMesh>[0] {
  const [positions, normals, corners] = [floatList(), floatList(), intList()];
  for (const { mesh, first, last } of faces) {
    const { position, normal } = mesh.attributes;
    // A face's vertices lie together in the kernel's arrays, and no other face uses them.
    const indices = mesh.index.array.slice(first * 3, last * 3 + 3);
    const lowest = indices.reduce((a, b) => Math.min(a, b));
    const highest = indices.reduce((a, b) => Math.max(a, b));
    for (const index of indices) corners.push(index - lowest + positions.length / 3);
    for (let at = lowest * 3; at < highest * 3 + 3; at++) {
      positions.push(position.array[at] ?? 0);
      normals.push(normal?.array[at] ?? 0);
    }
  }
  return {
    runs: [{ mode: 'TRIANGLES', set: 0, first: 0, count: corners.length, elements: corners.values }],
    positions: { size: 3, values: positions.values.subarray(0, positions.length) },
    normals: { size: 3, values: normals.values.subarray(0, normals.length) },
  };
}

/** Warns if the kernel left faces out. `stated` is the number of faces in the file. It may split some into several. */
export function warnOfLostFaces(shapes: readonly Shape[], stated: number, builder: ModelBuilder): void {
  const faces = shapes.flatMap(meshesUnder).flatMap((mesh) => mesh.brep_faces);
  const lost = faces.filter(({ first, last }) => last < first).length + Math.max(0, stated - faces.length);
  if (lost === 0) return;
  const count = lost === 1 ? 'One face' : `${lost} faces`;
  builder.warnDamaged(FILE_START, `${count} of the model could not be built, and may leave a gap.`);
}
