/** Expands OpenSceneGraph's ready-made effects. A file gives only their scale, intensity, place and times. */
import type { Color } from '../../../../../schema/show/show.ts';
import type { Emitter, Program, Range } from '../../../geometry/particles.ts';
import { plainTexture, TRANSLUCENT } from '../../../model/defaults.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import { type State, type StateSet, settingsOf, type UnitState } from '../../../model/state.ts';
import type { Block } from '../syntax/blocks.ts';
import { numberOf, textOf, vec3Of } from '../syntax/fields.ts';
import { classOf } from '../syntax/nodes.ts';
import { FRAMES_PER_SECOND, FULL_TURN, readTemplate, ZERO } from './emitters.ts';
import { readFluid } from './programs.ts';
import { rangeOf, vectorRangeOf } from './ranges.ts';

/** Lengths and speeds are those at scale 1, and the rate is that at intensity 1. */
interface Recipe {
  readonly picture: string;
  readonly emittingSeconds: number;
  readonly lifeSeconds: number;
  readonly perSecond: number;
  readonly radius: number;
  /** This is in kilograms a cubic metre, and decides whether the particles rise in air. */
  readonly density: number;
  /** The size is in radii. */
  readonly size: Range;
  readonly opacity: Range;
  readonly color: Range<Color>;
  readonly speed: Range;
}

const SMOKE: Recipe = {
  picture: 'Images/smoke.rgb',
  emittingSeconds: 65,
  lifeSeconds: 5,
  perSecond: 4,
  radius: 0.5,
  density: 1,
  size: [0.75, 2],
  opacity: [0.1, 1],
  color: [
    [1, 1, 1, 1],
    [1, 1, 1, 0],
  ],
  speed: [0, 0],
};
const FLAME = { ...SMOKE, lifeSeconds: 0.6, size: [0.75, 3] } as const;

const RECIPES = new Map<string, Recipe>(
  Object.entries({
    SmokeEffect: SMOKE,
    SmokeTrailEffect: {
      ...SMOKE,
      picture: 'Images/continous_smoke.rgb',
      perSecond: FRAMES_PER_SECOND,
      opacity: [0.7, 1],
    },
    FireEffect: {
      ...FLAME,
      emittingSeconds: 60,
      perSecond: 12.5,
      radius: 0.25,
      density: 0.5,
      color: [
        [1, 0.8, 0.2, 1],
        [1, 0.3, 0.2, 0],
      ],
    },
    ExplosionEffect: {
      ...FLAME,
      emittingSeconds: 1,
      perSecond: 75,
      radius: 0.4,
      density: 1.2,
      color: [
        [1, 0.8, 0.2, 1],
        [1, 0.4, 0.1, 0],
      ],
      speed: [1, 10],
    },
    ExplosionDebrisEffect: {
      picture: 'Images/particle.rgb',
      emittingSeconds: 0.1,
      lifeSeconds: 1.6,
      perSecond: 2000,
      radius: 0.05,
      density: 1000,
      size: [0.75, 3],
      opacity: [0, 1],
      color: [
        [0.5, 0.5, 0, 1],
        [0.2, 0.2, 0.2, 0.5],
      ],
      speed: [1, 5],
    },
  } satisfies Record<string, Recipe>),
);
/** All but a trail start their particles within a disk of this radius. */
const SPREAD = 0.25;

export const isEffect = (block: Block): boolean => RECIPES.has(classOf(block));
export const isTrail = (block: Block): boolean => classOf(block) === 'SmokeTrailEffect';

/** Returns the state that OpenSceneGraph gives to particles: unlit, blended, and textured if a picture is named. */
export function usualParticleState(picture: string | null, at: Block, builder: ModelBuilder): StateSet {
  const texture = picture
    ? { ...plainTexture(builder.addPicture(picture, at), 'MIRROR'), minFilter: 'LINEAR' as const }
    : null;
  return {
    settings: settingsOf<State>({ ...TRANSLUCENT, lighting: false }),
    units: texture ? [settingsOf<UnitState>({ enabled: true, texture })] : [],
  };
}

/** `saved` is the template of the system that was saved with the effect, if any was. A local effect draws its own system. */
export function readEffect(
  block: Block,
  { node, isLocal, saved }: { node: number; isLocal: boolean; saved: Block | undefined },
  builder: ModelBuilder,
): { emitter: Emitter; program: Program; state: StateSet } {
  const recipe = RECIPES.get(classOf(block)) as Recipe;
  const [scale, start] = [numberOf(block, 'scale') ?? 1, numberOf(block, 'startTime') ?? 0];
  const scaled = ([from, to]: Range, factor: number): Range => [from * factor, to * factor];
  const radius = recipe.radius * scale;
  const life = numberOf(block, 'particleDuration') ?? (saved && numberOf(saved, 'lifeTime')) ?? recipe.lifeSeconds;
  const always = {
    node,
    absolute: isLocal,
    offsetSeconds: 0,
    periodSeconds: Infinity,
    activeSeconds: [0, Infinity],
  } as const;
  const spread: Range = [0, isTrail(block) ? 0 : SPREAD * scale];
  const emitter: Emitter = {
    ...always,
    activeSeconds: [start, start + (numberOf(block, 'emitterDuration') ?? recipe.emittingSeconds)],
    perSecond: recipe.perSecond * (isTrail(block) ? 1 : (numberOf(block, 'intensity') ?? 1)),
    template: {
      ...readTemplate(block),
      lifeSeconds: life > 0 ? life : Infinity,
      size: rangeOf(saved, 'sizeRange', scaled(rangeOf(block, 'particleSizeRange', recipe.size), radius)),
      opacity: rangeOf(saved, 'alphaRange', rangeOf(block, 'particleAlphaRange', recipe.opacity)),
      color: vectorRangeOf(saved, 'colorRange', vectorRangeOf(block, 'particleColorRange', recipe.color)),
      radius,
      mass: (recipe.density * 4 * Math.PI * radius ** 3) / 3,
    },
    placers: [
      { kind: 'sector', center: vec3Of(block, 'position') ?? ZERO, radius: spread, radians: FULL_TURN, weight: 1 },
    ],
    theta: [0, Math.PI / 2],
    phi: FULL_TURN,
    speed: scaled(recipe.speed, scale),
    spin: [ZERO, ZERO],
  };
  const state = usualParticleState(textOf(block, 'textFileName') ?? recipe.picture, block, builder);
  return { emitter, program: { ...always, operators: [readFluid(block)] }, state };
}
