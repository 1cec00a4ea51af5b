import { Box3, Matrix4, Sphere, Vector3 } from 'three';
import { deform, deformableCopy, isDeformed } from '../../../formats/animation/deform.ts';
import type { Poser } from '../../../formats/animation/pose.ts';
import type { Mesh } from '../../../formats/model/description.ts';
import { type FlatGraph, modelMatrixAt } from './flat-graph.ts';
import type { Geometries } from './geometries.ts';

/** The motion of the clips is measured at this many moments. The margin allows for what happens between them. */
const [REACH_SAMPLES, REACH_MARGIN] = [12, 1.25];

/** Estimates the sphere within which the clips keep a graph's meshes, over their first `seconds`. */
export function reachOfClips(graph: FlatGraph, seconds: number): Sphere {
  const [reach, own] = [new Box3(), new Box3()];
  for (let sample = 0; sample < REACH_SAMPLES; sample++) {
    // A clip's very end may be its start again, so the last sample is taken just before.
    const time = (0.999 * seconds * sample) / (REACH_SAMPLES - 1);
    for (const placed of graph.meshes) {
      const { box, skin, positions, origin } = placed.mesh;
      if (!skin) own.set(new Vector3(...box.min), new Vector3(...box.max));
      else own.setFromArray(positions.values).translate(new Vector3(...origin));
      // A skinned vertex lies between the places to which each of its joints would take it alone.
      const matrices = skin?.joints.flatMap(({ id, inverseBind }) => {
        const joint = graph.joints.get(id);
        return joint ? [graph.matrixAt(joint, time).multiply(new Matrix4().fromArray(inverseBind))] : [];
      });
      for (const matrix of matrices ?? [graph.matrixAt(placed, time)]) reach.union(own.clone().applyMatrix4(matrix));
    }
  }
  const sphere = reach.getBoundingSphere(new Sphere());
  return sphere.set(sphere.center, Number.isFinite(sphere.radius) ? sphere.radius * REACH_MARGIN : -1);
}

/**
 * Moves the skinned and morphed meshes of one show object. Two objects can show one model in different poses, so each
 * has its own copies of those meshes and its own geometries.
 */
export class Deformations {
  /** This is the given graph, with the copies in place of the model's own meshes. */
  readonly graph: FlatGraph;
  readonly #geometries: Geometries;
  readonly #poser: Poser;
  readonly #copies: { readonly stored: Mesh; readonly placed: FlatGraph['meshes'][number] }[] = [];
  #posedAt: number | null = null;

  constructor(graph: FlatGraph, poser: Poser, geometries: Geometries) {
    const meshes = graph.meshes.map((each) => {
      if (!isDeformed(each.mesh)) return each;
      const placed = { ...each, mesh: deformableCopy(each.mesh) };
      this.#copies.push({ stored: each.mesh, placed });
      return placed;
    });
    this.graph = { ...graph, meshes };
    this.#poser = poser;
    this.#geometries = geometries;
  }

  /** Call this after the graph has been posed for the same time. */
  update(seconds: number): void {
    const time = this.#poser.moves ? seconds : 0;
    if (time === this.#posedAt) return;
    this.#posedAt = time;
    const { root, joints } = this.graph;
    const matrices = new Map([...joints].map(([id, context]) => [id, modelMatrixAt(context, root)]));
    // Each use of a mesh has a box of its own, but they all share its positions.
    const firstUses = new Map<Mesh['positions'], Matrix4>();
    for (const { stored, placed } of this.#copies) {
      const matrix = firstUses.get(stored.positions) ?? modelMatrixAt(placed, root);
      firstUses.set(stored.positions, matrix);
      const box = deform(
        stored,
        {
          matrix,
          jointMatrix: (id) => matrices.get(id),
          weightOf: ({ id, weight }) => this.#poser.weightAt(id, time) ?? weight,
        },
        placed.mesh,
      );
      this.#geometries.update(placed.mesh, box);
    }
  }
}
