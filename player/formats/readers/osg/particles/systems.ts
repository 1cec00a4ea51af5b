import { groupBy } from '../../../../../schema/common/lists.ts';
import type { Vec3 } from '../../../../../schema/show/show.ts';
import type { Emitter, ParticleSystem, Program } from '../../../geometry/particles.ts';
import type { BoundingBox, Mesh, ModelNode } from '../../../model/description.ts';
import type { ModelBuilder, NodeOptions } from '../../../model/model-builder.ts';
import { inherit, NO_STATE, type State, type StateSet, settingsOf } from '../../../model/state.ts';
import { emittingSpanOf } from '../../../particles/births.ts';
import type { Block } from '../syntax/blocks.ts';
import { blockOf, blocksIn, choiceOf, flagOf, numberOf, vec3Of } from '../syntax/fields.ts';
import { blocksUnder, childNodesOf, classOf, storedMatrixOf } from '../syntax/nodes.ts';
import { isEffect, isTrail, readEffect, usualParticleState } from './effects.ts';
import { readEmitter, ZERO } from './emitters.ts';
import { readProgram } from './programs.ts';
import { vectorRangeOf } from './ranges.ts';

const MOST_PARTICLES = 50_000;
const USUAL_BOX: readonly [Vec3, Vec3] = [
  [-10, -10, -10],
  [10, 10, 10],
];
const ORDERS = {
  SORT_BACK_TO_FRONT: 'farthest-first',
  SORT_FRONT_TO_BACK: 'nearest-first',
  NO_SORT: 'oldest-first',
} as const;

/** This gathers what the file's other nodes give to one system. */
interface Sources {
  readonly emitters: { readonly emitter: Emitter; readonly shape: ParticleSystem['shape'] }[];
  readonly programs: Program[];
  /** An effect sets the state of its system. */
  state?: StateSet;
}

const isSystem = (block: Block): boolean => /^(Connected)?ParticleSystem$/.test(classOf(block));
const isProcessor = (block: Block): boolean => /^(ModularEmitter|(Modular|Fluid)Program)$/.test(classOf(block));
const templateOf = (owner: Block | undefined): Block | undefined => owner && blockOf(owner, 'particleTemplate');

export function isParticleNode(block: Block): boolean {
  return isSystem(block) || isProcessor(block) || isEffect(block) || classOf(block) === 'ParticleSystemUpdater';
}

function shapeOf(system: Block, template: Block): ParticleSystem['shape'] {
  if (classOf(system) === 'ConnectedParticleSystem' || isTrail(system)) return 'ribbon';
  if (flagOf(system, 'useVertexArray')) return 'sprites';
  // OpenSceneGraph 3.6 draws hexagons and its other shapes as quads too.
  return ({ POINT: 'points', LINE: 'lines', QUAD: 'quads' } as const)[
    choiceOf(template, 'shape', ['POINT', 'LINE', 'QUAD']) ?? 'QUAD'
  ];
}

function mostAliveOf(emitter: Emitter): number {
  const [start, end] = emittingSpanOf(emitter);
  return emitter.perSecond * Math.min(emitter.template.lifeSeconds, end - start);
}

function emptyMesh(box: BoundingBox, particles: ParticleSystem): Mesh {
  const [none, positions] = [new Uint32Array(), { size: 3, values: new Float32Array() }];
  const primitives = { triangles: none, innerEdges: new Uint8Array(), lines: none, points: none };
  return {
    origin: ZERO,
    box,
    positions,
    normals: null,
    colors: null,
    color: null,
    texCoords: [],
    ...primitives,
    particles,
  };
}

/**
 * Reads the nodes of `osgParticle`. A system is a drawable, but the emitters and programs that feed it are nodes
 * elsewhere in the file, so they are all gathered first.
 */
export class ParticleSystems {
  readonly #builder: ModelBuilder;
  readonly #ids = new Map<Block, number>();
  readonly #sources = new Map<Block, Sources>();

  constructor(top: Block, builder: ModelBuilder) {
    this.#builder = builder;
    // The newer formats also save the nodes that an effect made for itself, which are made anew here.
    for (const block of blocksUnder(top, (each) => (isParticleNode(each) ? [] : childNodesOf(each)))) {
      if (isEffect(block)) this.#addEffect(block);
      else if (isProcessor(block)) this.#addProcessor(block);
    }
  }

  #sourcesOf(system: Block): Sources {
    if (!this.#sources.has(system)) this.#sources.set(system, { emitters: [], programs: [] });
    return this.#sources.get(system) as Sources;
  }

  #newId(block: Block): number {
    return this.#ids.set(block, this.#builder.createId()).get(block) as number;
  }

  #addEffect(block: Block): void {
    const shared = blocksIn(block).find(isSystem);
    const saved = templateOf(blocksUnder(block).find(isSystem));
    const { emitter, program, state } = readEffect(
      block,
      { node: this.#newId(block), isLocal: !shared, saved },
      this.#builder,
    );
    const sources = this.#sourcesOf(shared ?? block);
    sources.emitters.push({ emitter, shape: shapeOf(shared ?? block, block) });
    sources.programs.push(program);
    sources.state = state;
  }

  #addProcessor(block: Block): void {
    const system = blocksIn(block).find(isSystem);
    if (!system) this.#builder.warnDamaged(block, `${block.type} has no ParticleSystem, so it does nothing.`);
    if (!system || flagOf(block, 'enabled') === false || flagOf(system, 'frozen')) return;
    const [sources, node] = [this.#sourcesOf(system), this.#newId(block)];
    if (classOf(block) !== 'ModularEmitter') {
      sources.programs.push(readProgram(block, node, this.#builder));
      return;
    }
    const template = templateOf(flagOf(block, 'useDefaultTemplate') === false ? block : system) ?? system;
    sources.emitters.push({
      emitter: readEmitter(block, node, template, this.#builder),
      shape: shapeOf(system, template),
    });
  }

  /** Slows or stops the emitters that would make more particles than the limit. */
  #limited(emitters: readonly Emitter[], at: Block): Emitter[] {
    const total = emitters.reduce((sum, emitter) => sum + mostAliveOf(emitter), 0);
    if (total <= MOST_PARTICLES) return [...emitters];
    this.#builder.warnUnsupported(
      at,
      `A particle system is limited to ${MOST_PARTICLES} particles, so it emits fewer.`,
    );
    const share = MOST_PARTICLES / emitters.length;
    return emitters.map((emitter) => {
      const most = mostAliveOf(emitter);
      if (most < Infinity) return { ...emitter, perSecond: emitter.perSecond * Math.min(1, share / most) };
      const start = Math.max(emitter.activeSeconds[0], emitter.offsetSeconds);
      return { ...emitter, periodSeconds: Infinity, activeSeconds: [start, start + share / emitter.perSecond] };
    });
  }

  #meshOf(block: Block, shape: ParticleSystem['shape'], given: readonly Emitter[]): Mesh {
    const emitters = this.#limited(
      given.filter((emitter) => emitter.perSecond > 0 && mostAliveOf(emitter) > 0),
      block,
    );
    const capacity = emitters.reduce((sum, emitter) => sum + Math.ceil(mostAliveOf(emitter)) + 1, 1);
    const [min, max] = vectorRangeOf(block, 'defaultBoundingBox', USUAL_BOX);
    return emptyMesh(
      { min, max },
      {
        shape,
        emitters,
        programs: this.#sourcesOf(block).programs,
        axes: [vec3Of(block, 'alignVectorX') ?? [1, 0, 0], vec3Of(block, 'alignVectorY') ?? [0, 1, 0]],
        facesEye: !choiceOf(block, 'particleAlignment', ['FIXED']),
        keepsSize: !isEffect(block) && !choiceOf(block, 'particleScaleReferenceFrame', ['LOCAL_COORDINATES']),
        order: ORDERS[choiceOf(block, 'sortMode', ['SORT_BACK_TO_FRONT', 'SORT_FRONT_TO_BACK']) ?? 'NO_SORT'],
        capacity,
      },
    );
  }

  #stateOf(block: Block, saved: StateSet | null | undefined): StateSet {
    const own = this.#sourcesOf(block).state ?? saved;
    if (own) return own;
    const message =
      'A particle system has no state, so it has no texture. OpenSceneGraph 3.6 saves that only in .osg files.';
    this.#builder.warnUnsupported(block, message);
    return usualParticleState(null, block, this.#builder);
  }

  /** Returns a drawable for each shape that the system's emitters make. */
  #drawablesOf(block: Block, options: NodeOptions): ModelNode[] {
    const shapes = groupBy(this.#sourcesOf(block).emitters, ({ shape }) => shape);
    if (shapes.size === 0) shapes.set('quads', []);
    const own = this.#stateOf(block, options.state);
    if (flagOf(block, 'doublePassRendering') || (numberOf(block, 'visibilityDistance') ?? 0) > 0)
      this.#builder.warnUnsupported(
        block,
        'Particles are drawn without their second pass and their visibility distance.',
      );
    return [...shapes].map(([shape, sources]) => {
      const mesh = this.#meshOf(
        block,
        shape,
        sources.map(({ emitter }) => emitter),
      );
      // Particles never hide each other. Wide lines are built only once, so they cannot move.
      const depth = { comparison: own.settings.depth?.value.comparison ?? 'LESS', write: false };
      const fixed = { ...NO_STATE, settings: settingsOf<State>({ depth, linePixels: 1 }, { protected: true }) };
      return this.#builder.createNode(
        { kind: 'drawable', mesh, initialBox: null },
        { ...options, state: inherit(own, fixed) },
      );
    });
  }

  /** `block` must pass `isParticleNode`. An emitter, a program or an effect becomes a transform that marks its place. */
  nodeOf(block: Block, options: NodeOptions): ModelNode {
    const isDrawn = isSystem(block) || this.#sources.has(block);
    const children = isDrawn ? this.#drawablesOf(block, isSystem(block) ? options : { type: 'ParticleSystem' }) : [];
    if (isSystem(block) && children.length === 1) return children[0] as ModelNode;
    const matrix = storedMatrixOf(block).toArray();
    const detail = { kind: 'transform', matrix, absolute: false, id: this.#ids.get(block) } as const;
    return this.#builder.createNode(detail, { ...options, children });
  }
}
