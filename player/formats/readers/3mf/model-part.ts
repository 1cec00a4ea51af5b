/** Reads one `.model` part of a 3MF package into its objects, its properties and its build. */
import { Matrix4 } from 'three';
import type { SourcePosition } from '../../../../schema/diagnostics/diagnostic.ts';
import { type FloatList, floatList, type IntList, intList } from '../../geometry/growable-array.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import { WARNINGS_BY_TAG, warningsOfRequired } from './extensions.ts';
import { type Attributes, type Package, prefixed, type Visitor, withoutPrefix } from './package.ts';
import { type PropertyGroup, startGroup, type TextureResource, wordsOf } from './properties.ts';

/** A reference is an item of the build, or a component of an object. */
export interface Reference {
  readonly at: SourcePosition;
  readonly objectId: number;
  /** This names the part that holds the object, if that is another one. */
  readonly path?: string;
  readonly matrix: Matrix4;
}

export interface ObjectResource {
  readonly at: SourcePosition;
  readonly id: number;
  readonly name: string;
  /** Besides the specification's types there is `modifier`, for a mesh that only changes a slicer's settings. */
  type: string;
  /** These are the group and the entry for triangles that name none. −1 stands for none. */
  readonly groupId: number;
  readonly entry: number;
  readonly points: FloatList;
  readonly corners: IntList;
  /** This holds a group's id and three entries for each triangle, up to the last one that names any. */
  readonly properties: IntList;
  /** This holds the code of each triangle that was painted in a slicer. */
  readonly paint: Map<number, string>;
  /** This holds the two ends of each beam of a lattice. */
  readonly beams: IntList;
  readonly components: Reference[];
}

export interface ModelPart {
  readonly path: string;
  millimetresPerUnit: number;
  readonly objects: Map<number, ObjectResource>;
  readonly groups: Map<number, PropertyGroup>;
  readonly textures: Map<number, TextureResource>;
  readonly items: Reference[];
}

const MILLIMETRES = new Map(Object.entries({ micron: 0.001, centimeter: 10, inch: 25.4, foot: 304.8, meter: 1000 }));
/** Cura marks its modifiers with these names in an object's metadata. */
const CURA_MODIFIER = /^(cura:)?(infill_mesh|cutting_mesh|anti_overhang_mesh)$/;

/** Returns −1 for an index that is missing or invalid. */
function indexOf(text: string | undefined): number {
  const index = text ? Number(text) : -1;
  return index === (index | 0) ? index : -1;
}

function createObject({ id, name, partnumber, type, pid, pindex }: Attributes, at: SourcePosition): ObjectResource {
  return {
    at,
    id: Number(id),
    name: name || partnumber || '',
    type: type ?? 'model',
    groupId: indexOf(pid),
    entry: Math.max(0, indexOf(pindex)),
    points: floatList(),
    corners: intList(),
    properties: intList(),
    paint: new Map(),
    beams: intList(),
    components: [],
  };
}

function addTriangle({ corners, properties, paint }: ObjectResource, attributes: Attributes): void {
  const { v1, v2, v3, pid, p1, p2, p3 } = attributes;
  const triangle = corners.length / 3;
  corners.push(indexOf(v1));
  corners.push(indexOf(v2));
  corners.push(indexOf(v3));
  const code = attributes.paint_color ?? attributes['slic3rpe:mmu_segmentation'];
  if (code) paint.set(triangle, code);
  if (pid === undefined && p1 === undefined) return;
  while (properties.length < triangle * 4) properties.push(-1);
  properties.push(indexOf(pid));
  properties.push(indexOf(p1));
  properties.push(indexOf(p2));
  properties.push(indexOf(p3));
}

function referenceOf(attributes: Attributes, at: SourcePosition, builder: ModelBuilder): Reference {
  const numbers = wordsOf(attributes.transform).map(Number);
  const matrix = new Matrix4();
  if (numbers.length === 12 && numbers.every(Number.isFinite)) {
    matrix.fromArray([0, 0, 0, 1].flatMap((last, column) => [...numbers.slice(column * 3, column * 3 + 3), last]));
  } else if (numbers.length > 0) builder.warnDamaged(at, 'A transform that is not twelve numbers is left out.');
  return { at, objectId: Number(attributes.objectid), path: prefixed(attributes, 'path'), matrix };
}

/** Returns a function that gives a tag's name without its prefix, or '' if it belongs to some program's own namespace. */
function tagResolver(): (tag: string, attributes: Attributes) => string {
  const foreign = new Set<string>();
  return (tag, attributes) => {
    for (const key in attributes) {
      if (!key.startsWith('xmlns')) continue;
      const prefix = key.slice('xmlns:'.length);
      if (/\/3dmanufacturing\/|schemas\.3mf\.io/.test(attributes[key] ?? '')) foreign.delete(prefix);
      else if (prefix) foreign.add(prefix);
    }
    const colon = tag.indexOf(':');
    return colon >= 0 && foreign.has(tag.slice(0, colon)) ? '' : withoutPrefix(tag);
  };
}

function visitorOf(part: ModelPart, builder: ModelBuilder): Visitor {
  const resolve = tagResolver();
  /** This holds the resolved name of the open tag at each depth. */
  const open: string[] = [];
  let object: ObjectResource | null = null;
  let group: ReturnType<typeof startGroup> = null;

  function startResource(tag: string, attributes: Attributes, at: SourcePosition): void {
    const id = Number(attributes.id);
    object = tag === 'object' ? createObject(attributes, at) : null;
    group = startGroup(tag, attributes, part.groups);
    if (object) part.objects.set(id, object);
    else if (group) part.groups.set(id, group.group);
    else if (tag === 'texture2d') part.textures.set(id, { attributes, at });
    else if (tag.endsWith('displayproperties')) {
      builder.warnUnsupported(at, 'Metallic, glossy and translucent finishes are drawn as plain colours.');
    }
  }

  return (given, attributes, depth, position) => {
    const parent = open[depth - 1];
    // Whatever lies inside a foreign tag is foreign too.
    const isPlain = given === 'vertex' || given === 'triangle';
    const tag = parent === '' ? '' : isPlain ? given : resolve(given, attributes);
    open[depth] = tag;
    if (object && tag === 'vertex' && parent === 'vertices') {
      object.points.push(Number(attributes.x));
      object.points.push(Number(attributes.y));
      object.points.push(Number(attributes.z));
    } else if (object && tag === 'triangle' && parent === 'triangles') addTriangle(object, attributes);
    else if (group && tag && depth === 3 && open[1] === 'resources') group.add(attributes);
    else if (object && tag === 'beam') {
      object.beams.push(indexOf(attributes.v1));
      object.beams.push(indexOf(attributes.v2));
    } else if (object && tag === 'metadata' && CURA_MODIFIER.test(attributes.name ?? '')) {
      const marked = object;
      return (text) => {
        if (/true/i.test(text)) marked.type = 'modifier';
      };
    } else {
      const at = { line: position.line, column: position.column };
      const warning = WARNINGS_BY_TAG.get(tag);
      if (warning) builder.warnUnsupported(at, warning);
      if (depth === 0) {
        part.millimetresPerUnit = MILLIMETRES.get(attributes.unit ?? '') ?? 1;
        for (const message of warningsOfRequired(attributes)) builder.warnUnsupported(at, message);
      } else if (parent === 'resources') startResource(tag, attributes, at);
      else if (tag === 'item' && parent === 'build') part.items.push(referenceOf(attributes, at, builder));
      else if (tag === 'component' || tag === 'booleanshape') {
        object?.components.push(referenceOf(attributes, at, builder));
      }
    }
    return undefined;
  };
}

/** Returns null if the package has no such part. */
export function readModelPart(path: string, source: Package, builder: ModelBuilder): ModelPart | null {
  const part = { path, millimetresPerUnit: 1, objects: new Map(), groups: new Map(), textures: new Map(), items: [] };
  return source.visit(path, visitorOf(part, builder)) ? part : null;
}
