import type { FilePosition } from '../../../schema/diagnostics/diagnostic.ts';
import { ProblemError, problemOf, type SourcePosition } from '../../../schema/diagnostics/diagnostic.ts';
import { sphereOf } from './bounds.ts';
import type {
  BoundingSphere,
  Clip,
  ModelDescription,
  ModelFile,
  ModelNode,
  NodeDetail,
  PictureSource,
} from './description.ts';
import type { ResourceLoader } from './resource-loader.ts';
import type { StateSet } from './state.ts';

export const LIMITS = {
  fileBytes: 2 ** 30,
  nesting: 256,
  /** `nodes` and `drawnIndices` count a shared node once for each use. */
  nodes: 500_000,
  drawnIndices: 1_500_000_000,
  shapeVertices: 5_000_000,
  pictures: 4096,
  files: 2048,
  notes: 50,
  /**
   * Meshes may hold `free` numbers in all, plus `perFileByte` for each byte of input, up to `most`. This keeps a small
   * file from taking a lot of memory.
   */
  numbers: { free: 2 ** 24, perFileByte: 128, most: 2 ** 29 },
};

/** A warning about a file as a whole is reported at this position. */
export const FILE_START: SourcePosition = { line: 1, column: 1 };

export interface NodeOptions {
  readonly type: string;
  readonly name?: string;
  readonly mask?: number;
  readonly state?: StateSet | null;
  readonly children?: readonly ModelNode[];
  readonly initialSphere?: BoundingSphere | null;
  /** If this is given, it replaces the sphere that would be computed from the children. */
  readonly sphere?: BoundingSphere;
}

interface SubtreeCounts {
  nesting: number;
  nodes: number;
  drawnIndices: number;
}

/**
 * Builds one `ModelDescription`. Every format's reader uses it to create nodes, to collect warnings and pictures, to
 * include other files, and to stay within `LIMITS`.
 */
export class ModelBuilder {
  readonly resources: ResourceLoader | null;
  /** This is the stack of included files. The last is the one being read. */
  readonly #files: ModelFile[];
  readonly #includes: ModelFile[] = [];
  readonly #included = new Map<string, unknown>();
  readonly #notes = new Map<string, ModelDescription['notes'][number]>();
  readonly #clips: Clip[] = [];
  readonly #pictures: PictureSource[] = [];
  readonly #pictureIndices = new Map<unknown, [upright?: number, flipped?: number]>();
  readonly #subtreeCounts = new Map<ModelNode, SubtreeCounts>();
  #numbersLeft = LIMITS.numbers.free;
  #numbersGranted = LIMITS.numbers.free;
  #bytes = 0;
  #ids = 0;

  constructor(file: ModelFile, fileBytes: number, resources: ResourceLoader | null = null) {
    this.#files = [file];
    this.resources = resources;
    this.addInputBytes(fileBytes);
  }

  get file(): ModelFile {
    return this.#files.at(-1) as ModelFile;
  }

  get notes(): ModelDescription['notes'] {
    return [...this.#notes.values()];
  }

  get path(): string {
    return this.file.path;
  }

  /**
   * Counts bytes that were read or decompressed. They raise the budget for meshes, and count towards the file size
   * limit.
   */
  addInputBytes(bytes: number): void {
    this.#bytes += bytes;
    if (this.#bytes > LIMITS.fileBytes) throw this.tooLarge(`is larger than ${LIMITS.fileBytes / 2 ** 20} MB`);
    const more = Math.min(LIMITS.numbers.most - this.#numbersGranted, bytes * LIMITS.numbers.perFileByte);
    this.#numbersGranted += more;
    this.#numbersLeft += more;
  }

  locationOf({ line, column }: SourcePosition): FilePosition {
    return { line, column, ...(this.#files.length > 1 && { file: this.path }) };
  }

  /**
   * Opens a file that the current one refers to, and returns what `read` makes of it. The result is cached for each
   * file and `kind`. If the file cannot be read, this warns and returns null; only `model-too-large` is thrown.
   */
  async include<Result>(
    name: string,
    at: SourcePosition,
    kind: string,
    read: (bytes: Uint8Array) => Result | Promise<Result>,
  ): Promise<Result | null> {
    const depth = this.#files.length;
    try {
      if (!this.resources) throw new Error('it is not at hand');
      const { file, bytes } = await this.resources.open(name, this.file);
      if (this.#files.some(({ url }) => url === file.url)) {
        throw new ProblemError(
          'model-includes-itself',
          `${file.path} includes itself, which is refused.`,
          'Remove this reference.',
        );
      }
      const key = `${kind} ${file.url}`;
      if (!this.#included.has(key)) {
        if (this.#included.size >= LIMITS.files) throw this.tooLarge(`names more than ${LIMITS.files} files`);
        this.checkNesting(depth * 8);
        this.addInputBytes(bytes.length);
        this.#included.set(key, null);
        this.#files.push(file);
        const result = await read(bytes);
        this.#included.set(key, result);
        // Any text can be read as a model with no nodes, or as a library with no materials.
        if (!Array.isArray(result) || result.length > 0) this.#includes.push(file);
      }
      return this.#included.get(key) as Result | null;
    } catch (error) {
      const { code, message, advice } = problemOf(error, {
        code: 'model-damaged',
        message: `Cannot read ${name}`,
        advice: '',
      });
      if (code === 'model-too-large') throw error;
      this.#files.length = depth;
      this.warn(at, code, message, `The rest of the model is shown. ${advice}`.trim());
      return null;
    } finally {
      this.#files.length = depth;
    }
  }

  /** Returns the error for a file of which nothing can be shown. `cause` is a clause, such as "it is cut short". */
  unreadable(cause: string, advice = 'Export it again, or get a whole copy of it.'): ProblemError {
    return new ProblemError('model-unreadable', `Cannot read ${this.path}: ${cause}.`, advice);
  }

  tooLarge(fault: string): ProblemError {
    return new ProblemError(
      'model-too-large',
      `The model ${this.path} ${fault}.`,
      'Simplify it or split it into several files. If it is not a large model, the file is damaged.',
    );
  }

  /** Throws if the budget for meshes has no room for this many more numbers. */
  checkBudget(numbers: number): void {
    if (!(numbers <= this.#numbersLeft)) throw this.tooLarge('asks for more geometry than a file of its size may');
  }

  /** Takes this many numbers from the budget for meshes, or throws. Call it before allocating them. */
  reserve(numbers: number): void {
    this.checkBudget(numbers);
    this.#numbersLeft -= numbers;
  }

  /** Records a warning. A message that repeats is kept only once, with its first position. */
  warn(at: SourcePosition, code: string, message: string, advice: string): void {
    if (this.#notes.has(message) || this.#notes.size >= LIMITS.notes) return;
    const problem = { code, severity: 'warning', message, advice } as const;
    this.#notes.set(message, { problem, at: this.locationOf(at) });
  }

  warnDamaged(at: SourcePosition, message: string): void {
    this.warn(at, 'model-damaged', message, 'Export the model again, or mend the file at this place.');
  }

  warnUnsupported(at: SourcePosition, message: string): void {
    this.warn(
      at,
      'model-unsupported',
      message,
      'The rest of the model is shown. docs/model-formats.md lists what is read.',
    );
  }

  /**
   * Registers a picture, named by `file` or embedded as `content`, and returns the index by which textures refer to it.
   */
  addPicture(
    file: string,
    at: SourcePosition,
    { content, flipped = false, beside = this.file }: Partial<PictureSource> = {},
  ): number {
    const key = content ?? `${beside.url} ${file}`;
    const indices = this.#pictureIndices.get(key) ?? [];
    const index =
      indices[Number(flipped)] ?? this.#pictures.push({ file, at: this.locationOf(at), beside, content, flipped }) - 1;
    if (index >= LIMITS.pictures) throw this.tooLarge(`names more than ${LIMITS.pictures} pictures`);
    indices[Number(flipped)] = index;
    this.#pictureIndices.set(key, indices);
    return index;
  }

  /** This is true if the model may have skins or morph targets. */
  get hasIds(): boolean {
    return this.#ids > 0;
  }

  /** Returns a new `id` for a transform node or a morph target. */
  createId(): number {
    return this.#ids++;
  }

  /** Adds an animation. The first one plays unless the show chooses others. */
  addClip(clip: Clip): void {
    this.#clips.push(clip);
  }

  createNode(detail: NodeDetail, options: NodeOptions): ModelNode {
    const { type, name = '', mask = 0xffffffff, state = null, children = [], initialSphere = null } = options;
    const mesh = detail.kind === 'drawable' ? detail.mesh : null;
    const drawnIndices = mesh ? mesh.triangles.length + mesh.lines.length + mesh.points.length : 0;
    const counts = { nesting: 1, nodes: 1, drawnIndices };
    for (const child of children) {
      const below = this.#subtreeCounts.get(child) as SubtreeCounts;
      counts.nesting = Math.max(counts.nesting, below.nesting + 1);
      counts.nodes += below.nodes;
      counts.drawnIndices += below.drawnIndices;
    }
    this.checkNesting(counts.nesting);
    if (counts.nodes > LIMITS.nodes || this.#subtreeCounts.size >= LIMITS.nodes) {
      throw this.tooLarge(`has more than ${LIMITS.nodes} nodes, counting each use of a shared one`);
    }
    if (counts.drawnIndices > LIMITS.drawnIndices) {
      throw this.tooLarge(`draws more than ${LIMITS.drawnIndices / 3e6} million triangles`);
    }
    const sphere = options.sphere ?? sphereOf(detail, children, initialSphere);
    const node = { ...detail, type, name, mask, state, children, sphere };
    this.#subtreeCounts.set(node, counts);
    return node;
  }

  checkNesting(depth: number): void {
    if (depth > LIMITS.nesting) throw this.tooLarge(`is nested more than ${LIMITS.nesting} deep`);
  }

  /** Returns the description whose top-level nodes are `roots`. Throws `model-empty` if they have no bounds. */
  finish(roots: readonly ModelNode[]): ModelDescription {
    const root =
      (roots.length === 1 && roots[0]) || this.createNode({ kind: 'group' }, { type: 'Group', children: roots });
    const { notes } = this;
    if (!root.sphere) {
      const cause = notes[0] ? ` Line ${notes[0].at.line}: ${notes[0].problem.message}` : '';
      throw new ProblemError(
        'model-empty',
        `The model ${this.path} holds nothing that can be drawn.${cause}`,
        'Check that the file is whole, and export it again with plain geometry.',
      );
    }
    // A single point has no size by which to fit it to the slide, so it gets a radius of 1.
    const sphere = { center: root.sphere.center, radius: root.sphere.radius || 1 };
    return { root, sphere, pictures: this.#pictures, clips: this.#clips, includes: this.#includes, notes };
  }
}
