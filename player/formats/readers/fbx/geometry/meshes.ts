/** Builds the meshes of one geometry, whichever models use it. */
import type { Matrix4 } from 'three';
import { buildPolygonMeshes } from '../../../common/polygon-mesh.ts';
import type { FaceValues } from '../../../common/vertices.ts';
import type { Mesh } from '../../../model/description.ts';
import { TEXTURE_UNITS } from '../../../model/state.ts';
import type { FbxObject } from '../document/document.ts';
import { type FbxRecord, numbersIn, textIn } from '../syntax/records.ts';
import { deformersOf, type MeshContext } from './deformers.ts';
import { elementsOf, numberPerFace, valuesOf } from './layers.ts';
import { buildLines } from './lines.ts';
import { type Topology, topologyOf } from './polygons.ts';
import { normalsOf } from './smoothing.ts';

/** Faces with equal slots look alike. The numbers count the materials and the textures that a model is connected to. */
interface Slot {
  readonly material: number;
  /** Version 6 gives textures to faces. Each is listed with the material's property that it stands for. */
  readonly textures: readonly (readonly [property: string, texture: number])[];
}

export interface GeometryMeshes {
  readonly surfaces: readonly { readonly slot: Slot; readonly mesh: Mesh }[];
  readonly lines: Mesh | null;
  /** These are the names of the meshes' sets of texture coordinates. */
  readonly uvSets: readonly string[];
  readonly vertexColors: 'none' | 'grey' | 'colored';
}

const UVS = { values: 'UV', indices: 'UVIndex', unset: [0, 0] };
const COLORS = { values: 'Colors', indices: 'ColorIndex', unset: [1, 1, 1, 1] };
const TEXTURE_ELEMENTS = [
  ['Texture', 'DiffuseColor'],
  ['TransparentTextures', 'TransparentColor'],
  ['Emissive_Textures', 'EmissiveColor'],
  ['BumpTextures', 'Bump'],
  ['SpecularTextures', 'SpecularColor'],
  ['ReflectionTextures', 'ReflectionColor'],
] as const;

/** Returns the slots, and the number of each face's slot. A face that is marked as a hole has the slot null. */
function slotsOf(record: FbxRecord, topology: Topology): { slots: (Slot | null)[]; ofFaces: Int32Array | null } {
  const perFace = (kind: string, name: string): Int32Array | null =>
    numberPerFace(elementsOf(record, kind)[0], name, topology);
  const [materials, holes] = [perFace('Material', 'Materials'), perFace('Hole', 'Hole')];
  const textures = TEXTURE_ELEMENTS.flatMap(([kind, property]) => {
    const numbers = perFace(kind, 'TextureId');
    return numbers ? [{ property, numbers }] : [];
  });
  const lists = [materials, holes, ...textures.map(({ numbers }) => numbers)].filter((list) => list !== null);
  const slots: (Slot | null)[] = [];
  const numbersByKey = new Map<string, number>();
  let number = 0;
  const ofFaces = topology.sizes.map((_, face) => {
    if (face > 0 && lists.every((list) => list[face] === list[face - 1])) return number;
    const key = lists.map((list) => list[face]).join();
    number = numbersByKey.get(key) ?? slots.length;
    numbersByKey.set(key, number);
    const ownTextures = textures.map(({ property, numbers }) => [property, numbers[face] as number] as const);
    slots[number] = holes?.[face] ? null : { material: materials?.[face] ?? 0, textures: ownTextures };
    return number;
  });
  return { slots, ofFaces: slots.length > 1 ? ofFaces : null };
}

/**
 * A set that was never painted is all white or all black, and is ignored. So is alpha, which games use for other data
 * and which some programs leave at 0.
 */
function usableColors(stored: FaceValues | null): { colors: FaceValues | null; kind: GeometryMeshes['vertexColors'] } {
  if (!stored) return { colors: null, kind: 'none' };
  const values = new Float32Array(Math.floor(stored.values.length / 4) * 3);
  let isGrey = true;
  for (let at = 0; at < values.length; at++) {
    values[at] = stored.values[Math.floor(at / 3) * 4 + (at % 3)] || 0;
    isGrey &&= at % 3 === 0 || values[at] === values[at - 1];
  }
  if (values.every((value) => value === 1) || !values.some(Boolean)) return { colors: null, kind: 'none' };
  return { colors: { ...stored, size: 3, values }, kind: isGrey ? 'grey' : 'colored' };
}

/** Of the sets of texture coordinates, only the first and those named in `usedUvSets` are kept. */
export function meshesOf(
  geometry: FbxObject,
  geometric: Matrix4,
  usedUvSets: ReadonlySet<string>,
  context: MeshContext,
): GeometryMeshes {
  const { builder } = context;
  const { record } = geometry;
  if (geometry.subtype === 'Line') {
    const topology = topologyOf(numbersIn(record, 'Points'), numbersIn(record, 'PointsIndex'));
    const deformation = deformersOf(geometry, topology.points.length, geometric, context);
    return {
      surfaces: [],
      lines: buildLines(topology, Infinity, { colors: null, deformation }, record, builder),
      uvSets: [],
      vertexColors: 'none',
    };
  }
  const topology = topologyOf(numbersIn(record, 'Vertices'), numbersIn(record, 'PolygonVertexIndex'));
  if ((numbersIn(record, 'Smoothness')[0] ?? 0) > 1) {
    builder.warnUnsupported(record.at, 'A subdivision surface is drawn as its control mesh, without being smoothed.');
  }
  const uvSets = elementsOf(record, 'UV')
    .map((element) => ({ element, name: textIn(element, 'Name') }))
    .filter(({ element, name }, at) => (at === 0 || usedUvSets.has(name)) && numbersIn(element, 'UV').length > 0)
    .slice(0, TEXTURE_UNITS);
  const { colors, kind } = usableColors(valuesOf(elementsOf(record, 'Color')[0], COLORS, record, topology, builder));
  const { slots, ofFaces } = slotsOf(record, topology);
  const polygons = {
    ...topology,
    ...normalsOf(record, topology, builder),
    colors,
    texCoords: uvSets.map(({ element }) => valuesOf(element, UVS, record, topology, builder)),
    materials: ofFaces,
    deformation: deformersOf(geometry, topology.points.length, geometric, context),
  };
  const surfaces = [...buildPolygonMeshes(polygons, builder, record.at)].flatMap(([number, mesh]) => {
    const slot = slots[number];
    return slot ? [{ slot, mesh }] : [];
  });
  const lines = buildLines(topology, 2, polygons, record, builder);
  return { surfaces, lines, uvSets: uvSets.map(({ name }) => name), vertexColors: kind };
}
