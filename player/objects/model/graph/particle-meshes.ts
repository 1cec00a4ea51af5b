import { Sphere } from 'three';
import type { ParticleSystem } from '../../../formats/geometry/particles.ts';
import { Simulation } from '../../../formats/particles/simulation.ts';
import { meshForParticles, writeParticles } from '../../../formats/particles/vertices.ts';
import { eyeMatrixAt, type FlatGraph, modelMatrixAt } from './flat-graph.ts';
import type { Geometries } from './geometries.ts';

interface PlacedSystem {
  readonly placed: FlatGraph['meshes'][number];
  readonly system: ParticleSystem;
  readonly simulation: Simulation;
  readonly trailSpeed: number;
}

/** A few particles get farther than those that are followed to measure a system. */
const REACH_MARGIN = 1.5;

/** Draws the particle systems of one show object, each into a mesh of its own that is filled anew for every frame. */
export class ParticleMeshes {
  /** This is the given graph, with those meshes in place of the systems' empty ones. */
  readonly graph: FlatGraph;
  /** The particles stay within this sphere, in the model's coordinates. */
  readonly reach = new Sphere();
  readonly #geometries: Geometries;
  readonly #systems: PlacedSystem[] = [];

  constructor(graph: FlatGraph, geometries: Geometries) {
    const meshes = graph.meshes.map((each) => {
      const system = each.mesh.particles;
      if (!system) return each;
      const placed = { ...each, mesh: meshForParticles(each.mesh, system) };
      const simulation = new Simulation(system, {
        system: (seconds) => graph.matrixAt(placed, seconds),
        node(id, seconds) {
          const context = graph.joints.get(id);
          return context ? graph.matrixAt(context, seconds) : null;
        },
      });
      this.#systems.push({ placed, system, simulation, trailSpeed: simulation.trailSpeed() });
      this.reach.union(simulation.reach());
      return placed;
    });
    this.reach.radius = Number.isFinite(this.reach.radius) ? this.reach.radius * REACH_MARGIN : -1;
    this.graph = { ...graph, meshes, animated: true };
    this.#geometries = geometries;
  }

  /** Call this after the graph has been posed for the same time. */
  update(seconds: number): void {
    for (const { placed, system, simulation, trailSpeed } of this.#systems) {
      const view = { toEye: eyeMatrixAt(placed), toModel: modelMatrixAt(placed, this.graph.root), trailSpeed };
      const { box, count } = writeParticles(system, simulation.at(seconds), view, placed.mesh);
      const corners = box.isEmpty() ? placed.mesh.box : { min: box.min.toArray(), max: box.max.toArray() };
      this.#geometries.update(placed.mesh, corners);
      this.#geometries.drawFirst(placed.mesh, count / system.capacity);
    }
  }
}
