import { Box3, MathUtils, Matrix4, Sphere, Vector3 } from 'three';
import type { Emitter, ParticleSystem, Program } from '../geometry/particles.ts';
import { birthOf, emittingSpanOf, isActive, newParticle, numbersAliveAt, type Particle } from './births.ts';
import { type Action, actionOf } from './operators.ts';

/** Says where the nodes of a model are at any time. Each matrix leads to the model's coordinates. */
export interface NodePlaces {
  system(seconds: number): Matrix4;
  /** Returns null for a node that is switched off or hidden. */
  node(id: number, seconds: number): Matrix4 | null;
}

/** This is a particle at one moment, in the system's coordinates. */
export interface ShownParticle
  extends Pick<Particle, 'template' | 'bornSeconds' | 'look' | 'position' | 'velocity' | 'angles'> {
  readonly ageSeconds: number;
}

const STEP_SECONDS = 1 / 60;
/** These limit the steps of one particle and of all of them, and so the time that it takes to jump to any moment. */
const [MOST_STEPS, MOST_STEPS_IN_ALL] = [3600, 5e6];
/** To measure a system, this many particles of each emitter are followed, each at this many ages. */
const [SAMPLED_BIRTHS, SAMPLED_AGES] = [48, 8];
const SAMPLED_SECONDS = 60;

/**
 * Works out the particles of one system at any time. Particles do not act on each other, so each follows from its number
 * alone, by fixed steps from its birth. The steps already taken are kept to save time, which never changes the result.
 */
export class Simulation {
  readonly #emitters: readonly Emitter[];
  readonly #programs: readonly { readonly program: Program; readonly actions: readonly Action[] }[];
  readonly #places: NodePlaces;
  readonly #mostSteps: number;
  readonly #known = new Map<Emitter, Map<number, Particle>>();

  constructor({ emitters, programs, capacity }: ParticleSystem, places: NodePlaces) {
    this.#places = places;
    this.#emitters = emitters.filter(({ node }) => places.node(node, 0));
    this.#programs = programs.flatMap((program) => {
      const own = places.node(program.node, 0);
      const matrix = own && program.absolute ? new Matrix4() : own;
      return matrix ? [{ program, actions: program.operators.map((operator) => actionOf(operator, matrix)) }] : [];
    });
    const operatorCount = this.#programs.reduce((count, { actions }) => count + actions.length, 0);
    const affordable = Math.ceil(MOST_STEPS_IN_ALL / capacity / Math.ceil(operatorCount / 8));
    this.#mostSteps = operatorCount > 0 ? Math.min(MOST_STEPS, affordable) : 0;
  }

  #born(emitter: Emitter, number: number): Particle {
    const seconds = birthOf(emitter, number);
    const toSystem = this.#places.system(seconds).invert();
    const own = emitter.absolute ? null : this.#places.node(emitter.node, seconds);
    return newParticle(emitter, number, own ? toSystem.multiply(own) : toSystem);
  }

  /** A long life gets longer steps. A particle that lives for ever drifts on after its last step. */
  #stepSecondsOf({ template: { lifeSeconds } }: Emitter): number {
    return lifeSeconds < Infinity && this.#mostSteps > 0
      ? Math.max(STEP_SECONDS, lifeSeconds / this.#mostSteps)
      : STEP_SECONDS;
  }

  /** The step that spans the particle's age is taken whole, and the particle is then shown part of the way along it. */
  #stepsAt(ageSeconds: number, stepSeconds: number): number {
    return Math.min(this.#mostSteps, Math.floor(ageSeconds / stepSeconds) + 1);
  }

  #shown(particle: Particle, ageSeconds: number, stepSeconds: number): ShownParticle | null {
    const { template, bornSeconds, look, position, velocity, angles, spin } = particle;
    for (
      const steps = this.#stepsAt(ageSeconds, stepSeconds);
      particle.steps < steps && !particle.isRemoved;
      particle.steps++
    ) {
      for (const { program, actions } of this.#programs) {
        if (isActive(program, bornSeconds + particle.steps * stepSeconds))
          for (const act of actions) act(particle, stepSeconds);
      }
      position.addScaledVector(velocity, stepSeconds);
      angles.addScaledVector(spin, stepSeconds);
    }
    const rest = ageSeconds - particle.steps * stepSeconds;
    const now = position.clone().addScaledVector(velocity, rest);
    if (particle.isRemoved || !Number.isFinite(Math.fround(now.x + now.y + now.z))) return null;
    return {
      template,
      bornSeconds,
      look,
      ageSeconds,
      velocity,
      position: now,
      angles: angles.clone().addScaledVector(spin, rest),
    };
  }

  /** Returns the living particles, the oldest first. They are valid until the next call. */
  at(seconds: number): ShownParticle[] {
    const shown: ShownParticle[] = [];
    for (const emitter of this.#emitters) {
      const [before, alive] = [this.#known.get(emitter), new Map<number, Particle>()];
      const [[first, last], stepSeconds] = [numbersAliveAt(emitter, seconds), this.#stepSecondsOf(emitter)];
      for (let number = first; number <= last && Number.isSafeInteger(number); number++) {
        if (!isActive(emitter, birthOf(emitter, number))) continue;
        const [known, age] = [before?.get(number), Math.max(0, seconds - birthOf(emitter, number))];
        const particle = known && known.steps <= this.#stepsAt(age, stepSeconds) ? known : this.#born(emitter, number);
        alive.set(number, particle);
        const now = this.#shown(particle, age, stepSeconds);
        if (now) shown.push(now);
      }
      this.#known.set(emitter, alive);
    }
    return shown.sort((a, b) => a.bornSeconds - b.bornSeconds);
  }

  /** Follows some particles of each emitter through their lives. Each list holds one particle, from its birth on. */
  #samples(): ShownParticle[][] {
    return this.#emitters.flatMap((emitter) => {
      const [start, end] = emittingSpanOf(emitter);
      const life = Math.min(SAMPLED_SECONDS, emitter.template.lifeSeconds);
      return Array.from({ length: SAMPLED_BIRTHS }, (_, birth) => {
        const seconds = MathUtils.lerp(start, Math.min(end, start + SAMPLED_SECONDS), birth / SAMPLED_BIRTHS);
        const particle = this.#born(emitter, Math.floor(seconds * emitter.perSecond));
        const ages = Array.from({ length: SAMPLED_AGES + 1 }, (_, age) => (life * age) / SAMPLED_AGES);
        return ages.flatMap((age) => this.#shown(particle, age, this.#stepSecondsOf(emitter)) ?? []);
      });
    });
  }

  /** Estimates how far the particles get, as a sphere in the model's coordinates. */
  reach(): Sphere {
    const [box, own] = [new Box3(), new Box3()];
    for (const { position, template, bornSeconds, ageSeconds } of this.#samples().flat()) {
      const width = new Vector3().setScalar(2 * Math.max(...template.size.map(Math.abs)));
      box.union(own.setFromCenterAndSize(position, width).applyMatrix4(this.#places.system(bornSeconds + ageSeconds)));
    }
    return box.getBoundingSphere(new Sphere());
  }

  /** Estimates how fast newborn particles and their emitter draw apart, in the system's units a second. */
  trailSpeed(): number {
    const [emitter] = this.#emitters;
    if (!emitter) return 0;
    const first = Math.ceil(emittingSpanOf(emitter)[0] * emitter.perSecond);
    const [older, newer] = [this.#born(emitter, first), this.#born(emitter, first + 1)];
    return older.position.sub(newer.position).multiplyScalar(emitter.perSecond).add(older.velocity).length();
  }
}
