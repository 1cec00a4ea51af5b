import type { Matrix4 } from 'three';
import { deform, deformableCopy, isDeformed } from '../../../formats/animation/deform.ts';
import type { Poser } from '../../../formats/animation/pose.ts';
import type { Mesh } from '../../../formats/model/description.ts';
import { type FlatGraph, modelMatrixAt } from './flat-graph.ts';
import type { Geometries } from './geometries.ts';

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
    const firstUses = new Map<Mesh, Matrix4>();
    for (const { stored, placed } of this.#copies) {
      const matrix = firstUses.get(stored) ?? modelMatrixAt(placed, root);
      firstUses.set(stored, matrix);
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
