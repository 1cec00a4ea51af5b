/** Reads a `ModularProgram` with its operators, and a `FluidProgram`. Absent fields have OpenSceneGraph's defaults. */
import type { Vec3 } from '../../../../../schema/show/show.ts';
import type { Domain, Operator, Program } from '../../../geometry/particles.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import type { Block } from '../syntax/blocks.ts';
import { blocksIn, choiceOf, numberOf, vec3Of, vec4Of } from '../syntax/fields.ts';
import { classOf } from '../syntax/nodes.ts';
import { readProcessor, ZERO } from './emitters.ts';
import { rangeOf } from './ranges.ts';

const AIR = { density: 1.2929, viscosity: 1.8e-5 };
const GRAVITY: Vec3 = [0, 0, -9.81];

const vectorOf = (block: Block, name: string): Vec3 => vec3Of(block, name) ?? ZERO;

function readDomain(block: Block): Domain[] {
  const [first, second] = [vectorOf(block, 'vertices1'), vectorOf(block, 'vertices2')];
  const [plane, [outer, inner]] = [
    vec4Of(block, 'plane') ?? ([0, 0, 1, 0] as const),
    rangeOf(block, 'factors', [0, 0]),
  ];
  const kind = block.type;
  switch (kind) {
    case 'plane':
      return [{ kind, plane }];
    case 'triangle':
    case 'rectangle':
      return [{ kind, plane, corner: first, bases: [vectorOf(block, 'basis1'), vectorOf(block, 'basis2')] }];
    case 'disk':
      return [{ kind, plane, center: first, radius: [inner, outer] }];
    case 'sphere':
      return [{ kind, center: first, radius: outer }];
    case 'point':
      return [{ kind: 'sphere', center: first, radius: 0 }];
    case 'box':
    case 'line':
      return [{ kind, ends: [first, second] }];
    default:
      return [];
  }
}

function readDamping(block: Block, of: 'velocity' | 'spin'): Operator {
  const squaredSpeed = rangeOf(block, 'cutoff', [
    numberOf(block, 'cutoffLow') ?? 0,
    numberOf(block, 'cutoffHigh') ?? Infinity,
  ]);
  return { kind: 'damping', of, kept: vec3Of(block, 'damping') ?? (of === 'spin' ? ZERO : [1, 1, 1]), squaredSpeed };
}

function readSinks(block: Block): Operator[] {
  const has = (name: string, word: string): boolean =>
    choiceOf(block, name, [word, `SINK_${word.toUpperCase()}`]) !== undefined;
  const of = has('sinkTarget', 'velocity') ? 'velocity' : has('sinkTarget', 'angular_velocity') ? 'spin' : 'position';
  const removes = has('sinkStrategy', 'outside') ? 'outside' : 'inside';
  return blocksIn(block)
    .flatMap(readDomain)
    .map((domain) => ({ kind: 'sink', domain, of, removes }));
}

function readOperator(block: Block, builder: ModelBuilder): Operator[] {
  const number = (name: string, usual: number): number => numberOf(block, name) ?? usual;
  const central = {
    center: vectorOf(block, 'center'),
    strength: number('magnitude', 1),
    softening: number('epsilon', 1e-3),
  };
  switch (classOf(block)) {
    case 'AccelOperator':
      return [{ kind: 'acceleration', vector: vectorOf(block, 'acceleration') }];
    case 'AngularAccelOperator':
      return [{ kind: 'spin-acceleration', vector: vectorOf(block, 'angularAcceleration') }];
    case 'ForceOperator':
      return [{ kind: 'force', vector: vectorOf(block, 'force') }];
    case 'DampingOperator':
      return [readDamping(block, 'velocity')];
    case 'AngularDampingOperator':
      return [readDamping(block, 'spin')];
    case 'FluidFrictionOperator': {
      const [density, viscosity] = [number('fluidDensity', AIR.density), number('fluidViscosity', AIR.viscosity)];
      return [
        { kind: 'friction', density, viscosity, wind: vectorOf(block, 'wind'), radius: number('overrideRadius', 0) },
      ];
    }
    case 'OrbitOperator':
      return [{ kind: 'orbit', ...central, radius: number('maxRadius', Infinity) }];
    case 'ExplosionOperator':
      return [{ kind: 'explosion', ...central, radius: number('radius', 1), width: number('sigma', 1) || 1 }];
    case 'BounceOperator': {
      const surface = {
        friction: number('friction', 1),
        resilience: number('resilience', 0),
        cutoff: number('cutoff', 0),
      };
      return blocksIn(block)
        .flatMap(readDomain)
        .map((domain) => ({ kind: 'bounce', domain, ...surface }));
    }
    case 'SinkOperator':
      return readSinks(block);
    default:
      builder.warnUnsupported(block, `The operator ${block.type} is not known, and is left out.`);
      return [];
  }
}

/** Reads the fields of a `FluidProgram`. An effect has only its wind. */
export function readFluid(block: Block): Operator {
  return {
    kind: 'fluid',
    density: numberOf(block, 'density') ?? AIR.density,
    viscosity: numberOf(block, 'viscosity') ?? AIR.viscosity,
    wind: vectorOf(block, 'wind'),
    gravity: vec3Of(block, 'acceleration') ?? GRAVITY,
  };
}

export function readProgram(block: Block, node: number, builder: ModelBuilder): Program {
  const listed = blocksIn(block).filter(({ type }) => type.endsWith('Operator'));
  const operators =
    classOf(block) === 'FluidProgram' ? [readFluid(block)] : listed.flatMap((each) => readOperator(each, builder));
  builder.reserve(1000 * operators.length);
  return { ...readProcessor(block, node), operators };
}
