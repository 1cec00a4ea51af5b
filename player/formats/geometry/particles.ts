/** Describes a particle system as plain data. `../particles/` works out where its particles are at any time. */
import type { Color, Vec3 } from '../../../schema/show/show.ts';

/** These are the four coefficients of a plane's equation. */
type Plane = readonly [number, number, number, number];

export type Range<Value = number> = readonly [from: Value, to: Value];

/** This is what the particles of one emitter have in common. */
export interface ParticleTemplate {
  /** If this is infinite, each particle keeps a random size, opacity and colour from the ranges below. */
  readonly lifeSeconds: number;
  /** These run through their ranges during a particle's life. The size is half of its width. */
  readonly size: Range;
  readonly opacity: Range;
  readonly color: Range<Color>;
  /** The radius and the mass matter only to forces. */
  readonly radius: number;
  readonly mass: number;
  readonly angles: Vec3;
  /** The texture is a grid of tiles. A particle shows the first `count` of them in turn, from the top left. */
  readonly tiles: { readonly columns: number; readonly rows: number; readonly count: number };
}

/** A placer is a shape in which particles are born. An emitter picks among its placers by their weights. */
export type Placer = { readonly weight: number } & (
  | { readonly kind: 'box'; readonly corners: Range<Vec3> }
  | { readonly kind: 'sector'; readonly center: Vec3; readonly radius: Range; readonly radians: Range }
  | { readonly kind: 'segment'; readonly ends: Range<Vec3> }
);

/** An emitter or a program is a node of the model, and works only at certain times. */
export interface Processor {
  /** This is the `id` of its transform node. */
  readonly node: number;
  /** If this is set, its points and directions are in the model's coordinates rather than the node's. */
  readonly absolute: boolean;
  /** Its own clock starts at `offsetSeconds`, and goes back to 0 at `periodSeconds`, which may be infinite. */
  readonly offsetSeconds: number;
  readonly periodSeconds: number;
  /** It works while its own clock is within this range. */
  readonly activeSeconds: Range;
}

export interface Emitter extends Processor {
  readonly perSecond: number;
  readonly template: ParticleTemplate;
  readonly placers: readonly Placer[];
  /** A particle starts at an angle `theta` from +Z, turned by `phi` about Z. `spin` is in radians a second. */
  readonly theta: Range;
  readonly phi: Range;
  readonly speed: Range;
  readonly spin: Range<Vec3>;
}

/** A domain is a surface off which particles bounce, or a region that removes them. */
export type Domain =
  | { readonly kind: 'plane'; readonly plane: Plane }
  /** The dot products of an offset from `corner` with `bases` give its coordinates along the two sides, from 0 to 1. */
  | {
      readonly kind: 'triangle' | 'rectangle';
      readonly plane: Plane;
      readonly corner: Vec3;
      readonly bases: Range<Vec3>;
    }
  | { readonly kind: 'disk'; readonly plane: Plane; readonly center: Vec3; readonly radius: Range }
  | { readonly kind: 'sphere'; readonly center: Vec3; readonly radius: number }
  | { readonly kind: 'box' | 'line'; readonly ends: Range<Vec3> };

type ParticleVector = 'position' | 'velocity' | 'spin';

export type Operator =
  | { readonly kind: 'acceleration' | 'force' | 'spin-acceleration'; readonly vector: Vec3 }
  /** `kept` is the share of each component that is left after a second. It applies within a range of squared speeds. */
  | { readonly kind: 'damping'; readonly of: 'velocity' | 'spin'; readonly kept: Vec3; readonly squaredSpeed: Range }
  /** `friction` slows a sphere of the given radius, or else of the particle's own. `fluid` also makes it sink or rise. */
  | {
      readonly kind: 'friction';
      readonly density: number;
      readonly viscosity: number;
      readonly wind: Vec3;
      readonly radius: number;
    }
  | {
      readonly kind: 'fluid';
      readonly density: number;
      readonly viscosity: number;
      readonly wind: Vec3;
      readonly gravity: Vec3;
    }
  /** An orbit pulls particles to its centre. `softening` is added to their squared distance. */
  | {
      readonly kind: 'orbit';
      readonly center: Vec3;
      readonly strength: number;
      readonly softening: number;
      readonly radius: number;
    }
  /** An explosion pushes away the particles that are within about `width` of the sphere of this radius. */
  | {
      readonly kind: 'explosion';
      readonly center: Vec3;
      readonly strength: number;
      readonly softening: number;
      readonly radius: number;
      readonly width: number;
    }
  /** There is no friction while a particle's squared speed along the surface is at most `cutoff`. */
  | {
      readonly kind: 'bounce';
      readonly domain: Domain;
      readonly friction: number;
      readonly resilience: number;
      readonly cutoff: number;
    }
  | {
      readonly kind: 'sink';
      readonly domain: Domain;
      readonly of: ParticleVector;
      readonly removes: 'inside' | 'outside';
    };

export interface Program extends Processor {
  readonly operators: readonly Operator[];
}

export interface ParticleSystem {
  /** A ribbon joins the particles in the order of their births. Sprites are points that a shader program finishes. */
  readonly shape: 'quads' | 'lines' | 'points' | 'sprites' | 'ribbon';
  readonly emitters: readonly Emitter[];
  readonly programs: readonly Program[];
  /** These are the directions of a quad's sides, in eye space if `facesEye` is set. */
  readonly axes: Range<Vec3>;
  readonly facesEye: boolean;
  /** If this is set, the transforms above the system do not scale the quads that face the eye. */
  readonly keepsSize: boolean;
  readonly order: 'oldest-first' | 'farthest-first' | 'nearest-first';
  /** No more particles than this are ever alive. */
  readonly capacity: number;
}

/** Returns what one use of a system counts as in the budget for meshes. Measuring an emitter costs as much as 200 particles. */
export const numbersInSystem = ({ capacity, emitters }: ParticleSystem): number =>
  50 * (capacity + 200 * emitters.length);
