import { ProblemError, type SourcePosition } from '../../../schema/diagnostic.ts';
import { sphereOf } from './bounds.ts';
import type { BoundingSphere, ModelDescription, ModelNode, NodeDetail, PictureSource } from './description.ts';
import type { StateSet } from './state.ts';

export const LIMITS = {
  fileBytes: 2 ** 30,
  nesting: 256,
  /** This and `drawnIndices` count a shared node once for each use. */
  nodes: 500_000,
  drawnIndices: 1_500_000_000,
  shapeVertices: 5_000_000,
  pictures: 4096,
  notes: 50,
  /** The numbers that meshes may take: an allowance, and so many for each byte of the file, up to a ceiling. */
  numbers: { free: 2 ** 24, perFileByte: 128, most: 2 ** 29 },
};

export interface NodeOptions {
  readonly type: string;
  readonly name?: string;
  readonly mask?: number;
  readonly state?: StateSet | null;
  readonly children?: readonly ModelNode[];
  readonly initialSphere?: BoundingSphere | null;
}

interface Tally {
  nesting: number;
  nodes: number;
  drawnIndices: number;
}

/** One reading of a model file, in any encoding: it makes the nodes, gathers notes and pictures, and holds the limits. */
export class Reading {
  readonly path: string;
  readonly #notes = new Map<string, ModelDescription['notes'][number]>();
  readonly #pictures: PictureSource[] = [];
  readonly #pictureIndices = new Map<string, number>();
  readonly #tallies = new Map<ModelNode, Tally>();
  #numbersLeft: number;

  constructor(path: string, fileBytes: number) {
    this.path = path;
    if (fileBytes > LIMITS.fileBytes) throw this.tooLarge(`is larger than ${LIMITS.fileBytes / 2 ** 20} MB`);
    const { free, perFileByte, most } = LIMITS.numbers;
    this.#numbersLeft = Math.min(most, free + fileBytes * perFileByte);
  }

  tooLarge(fault: string): ProblemError {
    return new ProblemError(
      'model-too-large',
      `The model ${this.path} ${fault}.`,
      'Simplify it or split it into several files. If it is not a large model, the file is damaged.',
    );
  }

  /** Throws unless so many more numbers may be allocated. */
  afford(numbers: number): void {
    if (!(numbers <= this.#numbersLeft)) throw this.tooLarge('asks for more geometry than a file of its size may');
  }

  /** Call before allocating so many numbers. */
  spend(numbers: number): void {
    this.afford(numbers);
    this.#numbersLeft -= numbers;
  }

  /** A message is noted once, at its first place. */
  warn(at: SourcePosition, code: string, message: string, advice: string): void {
    if (this.#notes.has(message) || this.#notes.size >= LIMITS.notes) return;
    const problem = { code, severity: 'warning', message, advice } as const;
    this.#notes.set(message, { problem, at: { line: at.line, column: at.column } });
  }

  damaged(at: SourcePosition, message: string): void {
    this.warn(at, 'model-damaged', message, 'Export the model again, or mend the file at this place.');
  }

  unsupported(at: SourcePosition, message: string): void {
    this.warn(at, 'model-unsupported', message, 'The rest of the model is shown. docs/models.md lists what is read.');
  }

  /** The index by which a texture names the picture in `file`. */
  picture(file: string, { line, column }: SourcePosition): number {
    const index = this.#pictureIndices.get(file) ?? this.#pictures.push({ file, at: { line, column } }) - 1;
    if (index >= LIMITS.pictures) throw this.tooLarge(`names more than ${LIMITS.pictures} pictures`);
    this.#pictureIndices.set(file, index);
    return index;
  }

  node(detail: NodeDetail, options: NodeOptions): ModelNode {
    const { type, name = '', mask = 0xffffffff, state = null, children = [], initialSphere = null } = options;
    const mesh = detail.kind === 'drawable' ? detail.mesh : null;
    const drawnIndices = mesh ? mesh.triangles.length + mesh.lines.length + mesh.points.length : 0;
    const tally = { nesting: 1, nodes: 1, drawnIndices };
    for (const child of children) {
      const below = this.#tallies.get(child) as Tally;
      tally.nesting = Math.max(tally.nesting, below.nesting + 1);
      tally.nodes += below.nodes;
      tally.drawnIndices += below.drawnIndices;
    }
    this.checkNesting(tally.nesting);
    if (tally.nodes > LIMITS.nodes || this.#tallies.size >= LIMITS.nodes) {
      throw this.tooLarge(`has more than ${LIMITS.nodes} nodes, counting each use of a shared one`);
    }
    if (tally.drawnIndices > LIMITS.drawnIndices) {
      throw this.tooLarge(`draws more than ${LIMITS.drawnIndices / 3e6} million triangles`);
    }
    const node = { ...detail, type, name, mask, state, children, sphere: sphereOf(detail, children, initialSphere) };
    this.#tallies.set(node, tally);
    return node;
  }

  checkNesting(depth: number): void {
    if (depth > LIMITS.nesting) throw this.tooLarge(`is nested more than ${LIMITS.nesting} deep`);
  }

  /** `roots` are the file's top nodes. */
  finish(roots: readonly ModelNode[]): ModelDescription {
    const root = (roots.length === 1 && roots[0]) || this.node({ kind: 'group' }, { type: 'Group', children: roots });
    const notes = [...this.#notes.values()];
    if (!root.sphere) {
      const cause = notes[0] ? ` Line ${notes[0].at.line}: ${notes[0].problem.message}` : '';
      throw new ProblemError(
        'model-empty',
        `The model ${this.path} holds nothing that can be drawn.${cause}`,
        'Check that the file is whole, and export it again with plain geometry.',
      );
    }
    // A single point has no size to fit to the slide.
    const sphere = { center: root.sphere.center, radius: root.sphere.radius || 1 };
    return { root, sphere, pictures: this.#pictures, notes };
  }
}
