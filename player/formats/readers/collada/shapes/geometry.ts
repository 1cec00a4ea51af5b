/** Turns a `<geometry>` into meshes, one for each material's symbol. */
import type { PointDeformation } from '../../../common/point-deformation.ts';
import { deformationOf } from '../../../common/point-deformation.ts';
import { buildPolygonMeshes } from '../../../common/polygon-mesh.ts';
import type { FaceValues } from '../../../common/vertices.ts';
import { type IntList, intList } from '../../../geometry/growable-array.ts';
import type { Run } from '../../../model/assemble.ts';
import type { Mesh } from '../../../model/description.ts';
import { buildMesh } from '../../../model/mesh.ts';
import { TEXTURE_UNITS } from '../../../model/state.ts';
import { cached, childOf, type Element, nameOf, warnDamaged, warnUnsupported } from '../document/elements.ts';
import { inputSourceOf, sourceOf, valuesOf } from '../document/sources.ts';
import { type Batch, batchesOf, type Input, inputsOf, primitivesOf } from './primitives.ts';

export interface Shape {
  readonly geometry: Element;
  readonly mesh: Mesh;
  /** Each instance of the geometry binds a material to this. */
  readonly symbol: string;
  /** These are the inputs of the mesh's sets of texture coordinates. */
  readonly texCoords: readonly Input[];
}

type Indexed = FaceValues & { readonly indices: Int32Array | null };

const used = ({ values, length }: IntList): Int32Array => values.subarray(0, length);
const vectorsOf = cached((source) => valuesOf(source, 3));
const texCoordsOf = cached((source) => valuesOf(source, 2));

/** Exporters write colours that nobody painted as black, or with an alpha of 0, and a few count up to 255. */
const colorsOf = cached((source): Omit<FaceValues, 'per'> | null => {
  const { size, values } = sourceOf(source);
  const hasAlpha = size === 4 && values.some((value, at) => at % 4 === 3 && value > 0);
  const colors = vectorsOf(source);
  const brightest = colors.reduce((most, value) => Math.max(most, value || 0), 0);
  if (brightest === 0) return null;
  return { size: hasAlpha ? 4 : 3, values: hasAlpha ? values : colors, scale: brightest > 16 ? 1 / 255 : 1 };
});

/** Returns x, y and z for each of a geometry's points, to which skins and morph targets refer. */
export function pointsOf(geometry: Element): Float64Array {
  const source = inputSourceOf(childOf(geometry, 'mesh', 'vertices'), 'POSITION');
  return source ? vectorsOf(source) : new Float64Array();
}

function attributesOf(inputs: readonly Input[], indices: readonly Int32Array[]) {
  const withSemantic = (wanted: string): Input[] =>
    inputs.filter(({ semantic, source }) => semantic === wanted && sourceOf(source).values.length > 0);
  function indexed(
    input: Input | undefined,
    read: (source: Element) => Omit<FaceValues, 'per'> | null,
  ): Indexed | null {
    const values = input && read(input.source);
    if (!values) return null;
    const own = indices[inputs.indexOf(input)] ?? null;
    // Exporters give the index −1 to a corner that has no texture coordinates or no colour.
    const isOptional = input.semantic === 'TEXCOORD' || input.semantic === 'COLOR';
    return {
      ...values,
      per: 'corner',
      indices: isOptional && own?.includes(-1) ? own.map((at) => Math.max(0, at)) : own,
    };
  }
  const vectors = (source: Element): Omit<FaceValues, 'per'> => ({ size: 3, values: vectorsOf(source) });
  const sets = withSemantic('TEXCOORD').slice(0, TEXTURE_UNITS);
  return {
    positions: indexed(withSemantic('POSITION')[0], vectors),
    normals: indexed(withSemantic('NORMAL')[0], vectors),
    colors: indexed(withSemantic('COLOR')[0], colorsOf),
    texCoords: sets.map((input) => indexed(input, (source) => ({ size: 2, values: texCoordsOf(source) }))),
    sets,
  };
}

/** Returns the mean of the normals at each of a geometry's points, or null if it has no normals. */
export function pointNormalsOf(geometry: Element): Float64Array | null {
  const mesh = childOf(geometry, 'mesh');
  const sums = new Float64Array(pointsOf(geometry).length);
  for (const { inputs, indices } of mesh ? batchesOf(mesh) : []) {
    const { positions, normals } = attributesOf(inputs, indices.map(used));
    for (const [corner, point] of normals ? (positions?.indices?.entries() ?? []) : []) {
      const from = (normals?.indices?.[corner] as number) * 3;
      for (let axis = 0; axis < 3; axis++) {
        sums[point * 3 + axis] = (sums[point * 3 + axis] as number) + (normals?.values[from + axis] || 0);
      }
    }
  }
  for (let at = 0; at < sums.length; at += 3) {
    const length = Math.hypot(...sums.subarray(at, at + 3)) || 1;
    for (let axis = at; axis < at + 3; axis++) sums[axis] = (sums[axis] as number) / length;
  }
  return sums.some(Boolean) ? sums : null;
}

/** Builds a mesh of lines or points, which are not lit and so need no normals. */
function unlitMesh(
  run: Run,
  { positions, colors, texCoords }: ReturnType<typeof attributesOf>,
  deformation: PointDeformation | null,
  at: Element,
): Mesh | null {
  if (!positions) return null;
  const { builder } = at.document;
  const deforming = deformation && deformationOf(deformation, Math.floor(positions.values.length / 3), builder, at);
  const lists = deforming?.lists.map((list) => ({ ...list, indices: positions.indices }));
  const built = buildMesh({ runs: [run], positions, colors, texCoords, extras: lists }, builder, at);
  if (!built) return null;
  const { extras = [], ...mesh } = built;
  return { ...mesh, ...deforming?.fieldsOf(extras) };
}

function shapesOfBatch(batch: Batch, geometry: Element, deformation: PointDeformation | null): Shape[] {
  const attributes = attributesOf(batch.inputs, batch.indices.map(used));
  const { positions, normals, colors, texCoords, sets } = attributes;
  const [symbols, materials] = [[...batch.symbols.keys()], used(batch.materials)];
  const shapeOf = (material: number, mesh: Mesh | null): Shape[] =>
    mesh ? [{ geometry, mesh, symbol: symbols[material] as string, texCoords: sets }] : [];
  if (!positions?.indices) {
    warnDamaged(batch.at, `A <${batch.at.tag}> has no positions, so it is left out.`);
    return [];
  }
  if (batch.kind === 'lines') {
    const ends = symbols.map(intList);
    for (let end = 0; end < materials.length * 2; end++) ends[materials[end >> 1] as number]?.push(end);
    return ends.flatMap((list, material) => {
      const run = { mode: 'LINES', set: 0, first: 0, count: list.length, elements: used(list) } as const;
      return shapeOf(material, unlitMesh(run, attributes, deformation, batch.at));
    });
  }
  const polygons = {
    points: positions.values,
    corners: positions.indices,
    sizes: used(batch.sizes),
    materials: symbols.length > 1 ? materials : null,
    // Exporters leave out the normals of a mesh that is shaded flat.
    smoothing: normals ? undefined : { creaseRadians: 0 },
    normals,
    colors,
    texCoords,
    deformation,
  };
  const meshes = buildPolygonMeshes(polygons, geometry.document.builder, batch.at);
  return [...meshes].flatMap(([material, mesh]) => shapeOf(material, mesh));
}

/** A mesh without faces or lines is a point cloud. Its colours may be an input of an empty primitive. */
function pointCloudOf(mesh: Element, geometry: Element, deformation: PointDeformation | null): Shape[] {
  const parent = primitivesOf(mesh)[0] ?? childOf(mesh, 'vertices');
  const attributes = attributesOf(parent ? inputsOf(parent) : [], []);
  const count = Math.floor((attributes.positions?.values.length ?? 0) / 3);
  const points = unlitMesh({ mode: 'POINTS', set: 0, first: 0, count }, attributes, deformation, mesh);
  const symbol = parent?.attributes.material ?? '';
  return points ? [{ geometry, mesh: points, symbol, texCoords: attributes.sets }] : [];
}

export function deformedShapesOf(geometry: Element, deformation: PointDeformation | null): Shape[] {
  const mesh = childOf(geometry, 'mesh');
  if (!mesh) {
    const other = geometry.children.find(({ tag }) => tag !== 'asset' && tag !== 'extra');
    if (other) warnUnsupported(other, `The geometry "${nameOf(geometry)}" is a <${other.tag}>, which is not drawn.`);
    return [];
  }
  const batches = batchesOf(mesh);
  if (batches.length === 0) return pointCloudOf(mesh, geometry, deformation);
  return batches.flatMap((batch) => shapesOfBatch(batch, geometry, deformation));
}

export const shapesOf = cached((geometry) => deformedShapesOf(geometry, null));
