/** Turns the objects of a 3MF package into nodes, following their references from part to part. */
import { Matrix4 } from 'three';
import type { SourcePosition } from '../../../../schema/diagnostics/diagnostic.ts';
import type { ModelNode } from '../../model/description.ts';
import { LIMITS, type ModelBuilder } from '../../model/model-builder.ts';
import { type Appearance, plainAppearance, UNCOLORED } from './appearances.ts';
import { beamsOf, drawablesOf } from './meshes.ts';
import { type ModelPart, type ObjectResource, type Reference, readModelPart } from './model-part.ts';
import type { Package } from './package.ts';
import { Palette } from './palette.ts';
import { type ObjectSettings, readSlicerProject, type Settings, type SlicerProject } from './slicer-project.ts';

type Ranges = ObjectSettings['ranges'];

/** Returns whether the ranges follow one another and cover the whole mesh. */
function coverMesh(ranges: Ranges, triangleCount: number): boolean {
  const follows = ({ first, last }: Ranges[number], index: number): boolean =>
    first === (ranges[index - 1]?.last ?? -1) + 1 && Number.isInteger(last) && last >= first - 1;
  return ranges.every(follows) && ranges.at(-1)?.last === triangleCount - 1;
}

/** Each part is read when it is first needed, and each object is built once for each filament that it has. */
export class Assembly {
  readonly #root: ModelPart;
  readonly #source: Package;
  readonly #builder: ModelBuilder;
  readonly #project: SlicerProject;
  readonly #filaments: readonly Appearance[];
  readonly #uncolored = plainAppearance(UNCOLORED);
  readonly #parts = new Map<string, ModelPart | null>();
  readonly #palettes = new Map<ModelPart, Palette>();
  readonly #nodes = new Map<string, ModelNode>();
  /** These are the objects that are being built, from the build's item inwards. */
  readonly #open = new Set<ObjectResource>();

  constructor(root: ModelPart, source: Package, builder: ModelBuilder) {
    this.#root = root;
    this.#source = source;
    this.#builder = builder;
    this.#project = readSlicerProject(source);
    this.#filaments = this.#project.filaments.map((color) => plainAppearance(color ?? UNCOLORED));
    this.#parts.set(root.path, root);
  }

  /** Returns a node for what the reference places, or none. `from` is the part in which the reference stands. */
  place(reference: Reference, from: ModelPart, filament = 1, name = ''): ModelNode[] {
    const { at, objectId, path = '' } = reference;
    const builder = this.#builder;
    const part = path ? this.#partAt(path) : from;
    const object = part?.objects.get(objectId);
    if (!part) builder.warnDamaged(at, `The part ${path} is not in the file, so its objects are left out.`);
    else if (!object) builder.warnDamaged(at, `Object ${objectId} is not in ${part.path}, so it is left out.`);
    else if (this.#open.has(object)) builder.warnDamaged(at, `Object ${objectId} of ${part.path} contains itself.`);
    else if (object.type === 'other') {
      builder.warnUnsupported(at, 'Objects of the type "other" are not meant to be built, and are left out.');
    } else if (object.type !== 'modifier') {
      const scale = part.millimetresPerUnit / from.millimetresPerUnit;
      const matrix = reference.matrix.clone().multiply(new Matrix4().makeScale(scale, scale, scale));
      const node = this.#nodeOf(object, part, filament);
      if (matrix.equals(new Matrix4()) && !name) return [node];
      const detail = { kind: 'transform', matrix: matrix.toArray(), absolute: false } as const;
      return [builder.createNode(detail, { type: 'Transform', name, children: [node] })];
    }
    return [];
  }

  #partAt(path: string): ModelPart | null {
    if (!this.#parts.has(path)) {
      if (this.#parts.size >= LIMITS.files) throw this.#builder.tooLarge(`has more than ${LIMITS.files} model parts`);
      this.#parts.set(path, readModelPart(path, this.#source, this.#builder));
    }
    return this.#parts.get(path) ?? null;
  }

  #isSolid(settings: Settings | undefined, at: SourcePosition): boolean {
    if (settings?.role === 'negative') {
      this.#builder.warnUnsupported(
        at,
        "A slicer's negative volumes are left out, and are not cut from their objects.",
      );
    }
    return !settings || settings.role === 'solid';
  }

  #nodeOf(object: ObjectResource, part: ModelPart, inherited: number): ModelNode {
    const settings = part === this.#root ? this.#project.objects.get(object.id) : undefined;
    const filament = settings?.filament || inherited;
    const key = `${object.id} ${filament} ${part.path}`;
    const known = this.#nodes.get(key);
    if (known) return known;

    this.#builder.checkNesting(this.#open.size);
    this.#open.add(object);
    const listed = settings?.components ?? [];
    const components = object.components.flatMap((component, index) => {
      // Two volumes may share an object, so the place in the list is tried before the id.
      const isOwn = (each?: (typeof listed)[number]): boolean => each?.objectId === component.objectId;
      const own = isOwn(listed[index]) ? listed[index] : listed.find(isOwn);
      return this.#isSolid(own, component.at) ? this.place(component, part, own?.filament || filament, own?.name) : [];
    });
    this.#open.delete(object);
    const children = [...this.#volumesOf(object, part, filament, settings?.ranges ?? []), ...components];
    const node = this.#builder.createNode(
      { kind: 'group' },
      { type: 'Object', name: settings?.name || object.name, children },
    );
    this.#nodes.set(key, node);
    return node;
  }

  #volumesOf(object: ObjectResource, part: ModelPart, filament: number, listed: Ranges): ModelNode[] {
    const builder = this.#builder;
    const count = object.corners.length / 3;
    if (count === 0) return beamsOf(object, builder);
    const palette = this.#palettes.get(part) ?? new Palette(part, this.#source, builder);
    this.#palettes.set(part, palette);
    const usable = coverMesh(listed, count);
    if (listed.length > 0 && !usable) {
      builder.warnDamaged(object.at, "The slicer's list of volumes does not fit the mesh, so all are drawn as solid.");
    }
    const ranges: Ranges = usable ? listed : [{ name: '', filament: 0, role: 'solid', first: 0, last: count - 1 }];
    const volumes = ranges
      .filter((range) => this.#isSolid(range, object.at))
      .map(({ name, first, last, filament: own }) => {
        const filaments = this.#filaments;
        const appearance = filaments[(own || filament) - 1] ?? filaments[0] ?? this.#uncolored;
        const children = drawablesOf(object, { first, end: last + 1, appearance, filaments }, palette, builder);
        return builder.createNode({ kind: 'leaf' }, { type: 'Mesh', name, children });
      });
    return [...volumes, ...beamsOf(object, builder)];
  }
}
