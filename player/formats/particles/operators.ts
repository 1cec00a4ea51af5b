/** Applies the forces of a particle system's programs, with the same physics as OpenSceneGraph. */
import { Matrix3, Matrix4, Vector3 } from 'three';
import type { Operator } from '../geometry/particles.ts';
import type { Particle } from './births.ts';
import { placedDomain } from './domains.ts';

/** Changes a particle's velocity or spin, or removes it, for one step of this many seconds. */
export type Action = (particle: Particle, seconds: number) => void;

type Of<Kind> = Operator & { readonly kind: Kind };

const scratch = new Vector3();

/** Stokes's law gives the drag that grows with speed, and a drag coefficient gives that which grows with its square. */
const [VISCOUS_DRAG, DENSE_DRAG] = [6 * Math.PI, 0.2 * Math.PI];
/** Drag that would turn a particle round within one step takes only this share of its speed, in a fluid. */
const MOST_FLUID_DRAG = 0.8;

function damping({ of, kept, squaredSpeed: [least, most] }: Of<'damping'>): Action {
  const loss = new Vector3(...kept).subScalar(1);
  return ({ [of]: vector }, seconds) => {
    if (vector.lengthSq() >= least && vector.lengthSq() <= most)
      vector.addScaledVector(scratch.multiplyVectors(vector, loss), seconds);
  };
}

function friction({ density, viscosity, wind, radius: given }: Of<'friction'>): Action {
  const air = new Vector3(...wind);
  return ({ velocity, template }, seconds) => {
    const radius = given > 0 ? given : template.radius;
    const speed = scratch.subVectors(velocity, air).length();
    const drag = VISCOUS_DRAG * viscosity * radius + DENSE_DRAG * density * radius ** 2 * speed;
    velocity.addScaledVector(scratch, -Math.min(1, (drag * seconds) / template.mass));
  };
}

function fluid({ density, viscosity, wind, gravity }: Of<'fluid'>): Action {
  const [air, down] = [new Vector3(...wind), new Vector3(...gravity)];
  return ({ velocity, template: { radius, mass } }, seconds) => {
    const area = Math.PI * radius ** 2;
    const speed = scratch.subVectors(velocity, air).length();
    const lost = (area * (VISCOUS_DRAG * viscosity + DENSE_DRAG * density * speed) * seconds) / mass;
    const displacedMass = (density * area * radius * 4) / 3;
    velocity.addScaledVector(scratch, lost > 1 ? -MOST_FLUID_DRAG : -lost);
    velocity.addScaledVector(down, (1 - displacedMass / mass) * seconds);
  };
}

/** Makes a force that falls with the square of the distance from a centre. `factorAt` is positive for a push. */
function central(operator: Of<'orbit' | 'explosion'>, matrix: Matrix4, factorAt: (distance: number) => number): Action {
  const center = new Vector3(...operator.center).applyMatrix4(matrix);
  return ({ position, velocity }, seconds) => {
    const distance = scratch.subVectors(position, center).length();
    const push = (factorAt(distance) * operator.strength) / (operator.softening + distance ** 2);
    if (distance > 0) velocity.addScaledVector(scratch, (push * seconds) / distance);
  };
}

function bounce({ domain, friction, resilience, cutoff }: Of<'bounce'>, matrix: Matrix4): Action {
  const surface = placedDomain(domain, matrix);
  const crossed = ({ position, velocity }: Particle, seconds: number): Vector3 | null =>
    surface.normalCrossed(position, scratch.copy(position).addScaledVector(velocity, seconds));
  return (particle, seconds) => {
    const normal = crossed(particle, seconds);
    if (!normal) return;
    const { velocity } = particle;
    const across = velocity.dot(normal);
    velocity.addScaledVector(normal, -across);
    if (velocity.lengthSq() > cutoff) velocity.multiplyScalar(1 - friction);
    velocity.addScaledVector(normal, -across * resilience);
    // A particle that slides along the inside of a sphere would leave it, so it is turned further inwards.
    if (crossed(particle, seconds) && domain.kind === 'sphere')
      velocity.addScaledVector(normal, (-velocity.lengthSq() * seconds) / domain.radius);
  };
}

/** `matrix` leads from the program's coordinates to those in which the particles move. */
export function actionOf(operator: Operator, matrix: Matrix4): Action {
  switch (operator.kind) {
    case 'acceleration':
    case 'force':
    case 'spin-acceleration': {
      const vector = new Vector3(...operator.vector).applyMatrix3(new Matrix3().setFromMatrix4(matrix));
      const [changed, isForce] = [
        operator.kind === 'spin-acceleration' ? 'spin' : 'velocity',
        operator.kind === 'force',
      ] as const;
      return (particle, seconds) => {
        particle[changed].addScaledVector(vector, isForce ? seconds / particle.template.mass : seconds);
      };
    }
    case 'damping':
      return damping(operator);
    case 'friction':
      return friction(operator);
    case 'fluid':
      return fluid(operator);
    case 'orbit':
      return central(operator, matrix, (distance) => (distance < operator.radius ? -1 : 0));
    case 'explosion': {
      const { radius, width } = operator;
      const bell = (distance: number): number => Math.exp(-0.5 * ((distance - radius) / width) ** 2);
      return central(operator, matrix, (distance) => bell(distance) / (width * Math.sqrt(2 * Math.PI)));
    }
    case 'bounce':
      return bounce(operator, matrix);
    case 'sink': {
      const { of, removes } = operator;
      const region = placedDomain(operator.domain, of === 'position' ? matrix : new Matrix4());
      return (particle) => {
        particle.isRemoved ||= region.contains(particle[of]) === (removes === 'inside');
      };
    }
  }
}
