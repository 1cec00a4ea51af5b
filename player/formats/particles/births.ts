/** Says when and how an emitter's particles are born. Each has a number, from which all its random values follow. */
import { MathUtils, type Matrix4, Vector3 } from 'three';
import type { Vec3 } from '../../../schema/show/show.ts';
import type { Emitter, ParticleTemplate, Placer, Processor, Range } from '../geometry/particles.ts';

export interface Particle {
  readonly template: ParticleTemplate;
  readonly bornSeconds: number;
  /** This random number, from 0 to 1, chooses the look of a particle that lives for ever. */
  readonly look: number;
  /** The particle has been moved by this many steps. */
  steps: number;
  isRemoved: boolean;
  readonly position: Vector3;
  readonly velocity: Vector3;
  readonly angles: Vector3;
  readonly spin: Vector3;
}

type Random = () => number;

function scrambled(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  const twice = Math.imul(once ^ (once >>> 15), 0x735a2d97);
  return (twice ^ (twice >>> 15)) >>> 0;
}

/** Returns a source of numbers from 0 to 1, which are the same on every machine. `number` may exceed 32 bits. */
function randomFor(seed: number, number: number): Random {
  let state = scrambled(scrambled(scrambled(seed + 1) ^ Math.floor(number / 2 ** 32)) ^ number);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    return scrambled(state) / 2 ** 32;
  };
}

export const within = (range: Range, share: number): number => MathUtils.lerp(range[0], range[1], share);
const between = ([from, to]: Range<Vec3>, share: number): Vector3 =>
  new Vector3(...from).lerp(new Vector3(...to), share);

export function isActive({ offsetSeconds, periodSeconds, activeSeconds }: Processor, seconds: number): boolean {
  const own = (seconds + offsetSeconds) % periodSeconds;
  return own >= activeSeconds[0] && own < activeSeconds[1];
}

export const birthOf = ({ perSecond }: Emitter, number: number): number => (number + 0.5) / perSecond;

/** Returns the span of the show's clock in which the emitter may be active. */
export function emittingSpanOf({ offsetSeconds, periodSeconds, activeSeconds: [start, end] }: Processor): Range {
  return periodSeconds < Infinity ? [0, Infinity] : [Math.max(0, start - offsetSeconds), end - offsetSeconds];
}

/** Returns the first and last number of the particles that may be alive. Only those born while it is active exist. */
export function numbersAliveAt(emitter: Emitter, seconds: number): Range {
  const [start, end] = emittingSpanOf(emitter);
  const [from, to] = [Math.max(start, seconds - emitter.template.lifeSeconds), Math.min(end, seconds)];
  return [Math.ceil(from * emitter.perSecond - 0.5), Math.floor(to * emitter.perSecond - 0.5)];
}

function pick(placers: readonly Placer[], random: Random): Placer | undefined {
  let left = random() * placers.reduce((total, { weight }) => total + weight, 0);
  return placers.find(({ weight }) => {
    left -= weight;
    return left <= 0;
  });
}

function pointIn(placer: Placer | undefined, random: Random): Vector3 {
  if (!placer) return new Vector3();
  if (placer.kind === 'segment') return between(placer.ends, random());
  if (placer.kind === 'box') {
    const [low, high] = placer.corners;
    return new Vector3(...low.map((from, axis) => within([from, high[axis] as number], random())));
  }
  const [radius, radians] = [within(placer.radius, Math.sqrt(random())), within(placer.radians, random())];
  return new Vector3(radius * Math.cos(radians), radius * Math.sin(radians), 0).add(new Vector3(...placer.center));
}

/** `toSystem` leads from the emitter's coordinates to the system's, at the time of the birth. */
export function newParticle(emitter: Emitter, number: number, toSystem: Matrix4): Particle {
  const { template } = emitter;
  const random = randomFor(emitter.node, number);
  const position = pointIn(pick(emitter.placers, random), random);
  const [theta, phi] = [within(emitter.theta, random()), within(emitter.phi, random())];
  const velocity = new Vector3(Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta));
  velocity.multiplyScalar(within(emitter.speed, random())).add(position).applyMatrix4(toSystem);
  position.applyMatrix4(toSystem);
  return {
    template,
    bornSeconds: birthOf(emitter, number),
    look: random(),
    steps: 0,
    isRemoved: false,
    position,
    velocity: velocity.sub(position),
    angles: new Vector3(...template.angles),
    spin: between(emitter.spin, random()),
  };
}
