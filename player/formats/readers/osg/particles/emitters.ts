/** Reads a `ModularEmitter`, with its counter, placer, shooter and template. Absent fields have OpenSceneGraph's defaults. */
import { Vector3 } from 'three';
import type { Color, Vec3 } from '../../../../../schema/show/show.ts';
import type { Emitter, ParticleTemplate, Placer, Processor, Range } from '../../../geometry/particles.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import type { Block } from '../syntax/blocks.ts';
import {
  blockOf,
  blocksIn,
  finiteNumbers,
  flagOf,
  numberOf,
  numbersOf,
  occurrencesOf,
  rowsIn,
  vec3Of,
} from '../syntax/fields.ts';
import { blocksUnder, classOf, isAbsolute } from '../syntax/nodes.ts';
import { rangeOf, vectorRangeOf } from './ranges.ts';

export const ZERO: Vec3 = [0, 0, 0];
export const FULL_TURN: Range = [0, 2 * Math.PI];
const WHITE: Color = [1, 1, 1, 1];
/** A count for each frame is turned into a rate at this many frames a second. */
export const FRAMES_PER_SECOND = 60;

export function readProcessor(block: Block, node: number): Processor {
  const [start = 0, life = 0, now = 0, reset = 0] = ['startTime', 'lifeTime', 'currentTime', 'resetTime'].map((name) =>
    numberOf(block, name),
  );
  return {
    node,
    absolute: isAbsolute(block),
    offsetSeconds: now,
    periodSeconds: reset > 0 ? reset : Infinity,
    activeSeconds: [start, flagOf(block, 'endless') === false ? start + life : Infinity],
  };
}

/** `block` is a `particleTemplate`, or else any block, which then gives the default template. */
export function readTemplate(block: Block): ParticleTemplate {
  const life = block.type === 'particleTemplate' ? (numberOf(block, 'lifeTime') ?? 2) : 2;
  const mass = numberOf(block, 'mass') ?? 0;
  const [columns = 1, rows = 1, count = 1] =
    numbersOf(block, 'textureTile', 3)?.map((each) => Math.max(1, Math.floor(each))) ?? [];
  return {
    lifeSeconds: life > 0 ? life : Infinity,
    size: rangeOf(block, 'sizeRange', [0.2, 0.2]),
    opacity: rangeOf(block, 'alphaRange', [1, 0]),
    color: vectorRangeOf(block, 'colorRange', [WHITE, WHITE]),
    radius: numberOf(block, 'radius') ?? 0.2,
    mass: mass > 0 ? mass : 0.1,
    angles: vec3Of(block, 'angle') ?? ZERO,
    // OpenSceneGraph adds 1 to the count each time that it loads and saves a file.
    tiles: { columns, rows, count: Math.min(count, columns * rows) },
  };
}

function rateOf(counter: Block | undefined): number {
  if (!counter || classOf(counter) !== 'ConstantRateCounter') {
    const [least, most] = rangeOf(counter, 'rateRange', [1, 1]);
    return (least + most) / 2;
  }
  const perFrame = numberOf(counter, 'minimumNumberOfParticlesToCreate') ?? 0;
  return Math.max(perFrame * FRAMES_PER_SECOND, numberOf(counter, 'numberOfParticlesPerSecondToCreate') ?? 0);
}

function segmentsThrough(points: readonly Vec3[]): Placer[] {
  return points.slice(1).map((to, index) => {
    const from = points[index] as Vec3;
    return { kind: 'segment', ends: [from, to], weight: new Vector3(...from).distanceTo(new Vector3(...to)) };
  });
}

/** A placer's weight is its length, area or volume, so that a composite placer fills all its parts evenly. */
function placersOf(block: Block, builder: ModelBuilder): Placer[] {
  const center = vec3Of(block, 'center') ?? ZERO;
  switch (classOf(block)) {
    case 'PointPlacer':
      return [{ kind: 'box', corners: [center, center], weight: 1 }];
    case 'BoxPlacer': {
      const ranges = ['xRange', 'yRange', 'zRange'].map((name) => rangeOf(block, name, [-1, 1]));
      const corner = (end: 0 | 1): Vec3 =>
        new Vector3(...ranges.map((range) => range[end])).add(new Vector3(...center)).toArray();
      const weight = ranges.reduce((product, [from, to]) => product * Math.abs(to - from), 1);
      return [{ kind: 'box', corners: [corner(0), corner(1)], weight }];
    }
    case 'SectorPlacer': {
      const [radius, radians] = [rangeOf(block, 'radiusRange', [0, 1]), rangeOf(block, 'phiRange', FULL_TURN)];
      const weight = Math.abs((radians[1] - radians[0]) * (radius[1] ** 2 - radius[0] ** 2)) / 2;
      return [{ kind: 'sector', center, radius, radians, weight }];
    }
    case 'SegmentPlacer':
      return segmentsThrough([vec3Of(block, 'vertex_A') ?? [-1, 0, 0], vec3Of(block, 'vertex_B') ?? [1, 0, 0]]);
    case 'MultiSegmentPlacer': {
      const rows = [...occurrencesOf(block, 'vertex').map(([item]) => item), ...rowsIn(blockOf(block, 'Vertices'), 3)];
      return segmentsThrough(rows.map((row) => finiteNumbers(row, 3)).filter(Boolean) as unknown as Vec3[]);
    }
    case 'CompositePlacer':
      return [];
    default:
      builder.warnUnsupported(block, `The placer ${block.type} is not known, so its particles start at the emitter.`);
      return [];
  }
}

export function readEmitter(block: Block, node: number, template: Block, builder: ModelBuilder): Emitter {
  const partOf = (kind: string): Block | undefined => blocksIn(block).findLast(({ type }) => type.endsWith(kind));
  const [placer, shooter] = [partOf('Placer'), partOf('Shooter')];
  const placers = (placer ? blocksUnder(placer) : [])
    .filter(({ type }) => type.endsWith('Placer'))
    .flatMap((each) => placersOf(each, builder));
  builder.reserve(100 * placers.length);
  for (const part of [partOf('Counter'), shooter]) {
    if (part && !/^(RandomRate|ConstantRate|Radial)/.test(classOf(part)))
      builder.warnUnsupported(part, `${part.type} is not known, so the default is used in its place.`);
  }
  return {
    ...readProcessor(block, node),
    perSecond: rateOf(partOf('Counter')),
    template: readTemplate(template),
    placers,
    theta: rangeOf(shooter, 'thetaRange', [0, Math.PI / 8]),
    phi: rangeOf(shooter, 'phiRange', FULL_TURN),
    speed: rangeOf(shooter, 'initialSpeedRange', [10, 10]),
    spin: vectorRangeOf(shooter, 'initialRotationalSpeedRange', [ZERO, ZERO]),
  };
}
