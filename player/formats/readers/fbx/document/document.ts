/** Turns the records of an FBX file into objects that are joined by its connections. */
import type { ModelBuilder } from '../../../model/model-builder.ts';
import { asText, childOf, childrenOf, type FbxRecord, textIn } from '../syntax/records.ts';
import { Properties } from './properties.ts';

export interface FbxObject {
  /** This is the name of its record, such as `Model` or `Deformer`. */
  readonly kind: string;
  /** This tells objects of one kind apart, such as `Mesh` and `LimbNode`. */
  readonly subtype: string;
  readonly name: string;
  readonly record: FbxRecord;
  readonly properties: Properties;
  /** These objects are connected to this one, or to the property that is named, in the order of the file. */
  readonly sources: { readonly object: FbxObject; readonly property: string }[];
  /** This object is connected to these. */
  readonly targets: { readonly object: FbxObject; readonly property: string }[];
}

export interface FbxDocument {
  readonly root: FbxRecord;
  /** Version 6 has no numbers for its objects. It keeps geometry within models, and animations in takes. */
  readonly isVersion6: boolean;
  /** This names the library and the program that wrote the file. */
  readonly creator: string;
  readonly settings: Properties;
  /** The key is the object's number or, in version 6, its class and name. */
  readonly objects: ReadonlyMap<string, FbxObject>;
}

/** Returns the objects of one kind that are connected to `object` itself, or to one of its properties. */
export function sourcesOf(object: FbxObject, kind: string, subtype?: string): FbxObject[] {
  return object.sources
    .map((source) => source.object)
    .filter((source) => source.kind === kind && (subtype === undefined || source.subtype === subtype));
}

export function objectsOf({ objects }: FbxDocument, kind: string): FbxObject[] {
  return [...objects.values()].filter((object) => object.kind === kind);
}

function objectOf(record: FbxRecord, template?: Properties): FbxObject {
  const [fullName = '', subtype = ''] = record.values.filter((value) => typeof value === 'string');
  const name = fullName.replace(/^\w*::/, '');
  const properties = new Properties(record, template);
  return { kind: record.name, subtype, name, record, properties, sources: [], targets: [] };
}

function creatorOf(root: FbxRecord): string {
  const header = childOf(root, 'FBXHeaderExtension');
  const info = new Properties(childOf(header, 'SceneInfo') ?? childOf(childOf(root, 'Objects'), 'SceneInfo'));
  return [textIn(header, 'Creator'), textIn(root, 'Creator'), info.text('Original|ApplicationName')].join(' ');
}

export function documentOf(root: FbxRecord, builder: ModelBuilder): FbxDocument {
  const templates = new Map(
    childrenOf(childOf(root, 'Definitions'), 'ObjectType').map((type) => [
      asText(type.values[0]),
      new Properties(childOf(type, 'PropertyTemplate')),
    ]),
  );
  const records = childrenOf(root, 'Objects').flatMap(({ children }) => children);
  const isVersion6 = records.some(({ name, values }) => name === 'Model' && typeof values[0] === 'string');
  const objects = new Map<string, FbxObject>();
  for (const record of records) {
    const key = asText(record.values[0]);
    if (!objects.has(key)) objects.set(key, objectOf(record, templates.get(record.name)));
    else if (record.name === 'Model' || record.name === 'Geometry') {
      builder.warnDamaged(record.at, `Two objects are both known as ${key}, so the second is left out.`);
    }
  }
  for (const { values } of childrenOf(root, 'Connections').flatMap(({ children }) => children)) {
    // The first value says whether each end is an object (O) or a property (P).
    const [type, from = '', ...rest] = values.map(asText);
    const [to = '', property = ''] = type?.startsWith('P') ? rest.slice(1) : rest;
    const [source, target] = [objects.get(from), objects.get(to)];
    if (!source || !target) continue;
    target.sources.push({ object: source, property });
    source.targets.push({ object: target, property });
  }
  const settings = childOf(root, 'GlobalSettings') ?? records.find(({ name }) => name === 'GlobalSettings');
  return { root, isVersion6, creator: creatorOf(root), settings: new Properties(settings), objects };
}
