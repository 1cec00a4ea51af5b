/** Builds the drawables for the triangles and the beams of a 3MF object. */

import { atLeastCharcoal, stateOfMaterial } from '../../common/material.ts';
import { buildPolygonMeshes, type Polygons } from '../../common/polygon-mesh.ts';
import type { FaceValues } from '../../common/vertices.ts';
import type { Mesh, ModelNode } from '../../model/description.ts';
import { buildMesh } from '../../model/mesh.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { Appearance } from './appearances.ts';
import type { ObjectResource } from './model-part.ts';
import { splitByPaint } from './paint.ts';
import type { Palette } from './palette.ts';

/** A volume is the triangles of an object from `first` up to `end`. */
export interface Volume {
  readonly first: number;
  readonly end: number;
  /** This is for triangles that have neither properties nor paint. */
  readonly appearance: Appearance;
  /** These are the appearances of a slicer's filaments, from number 1. */
  readonly filaments: readonly Appearance[];
}

/** The faces' `materials` are indices into `appearances`. */
type ColoredFaces = Omit<Polygons, 'points' | 'sizes'> & { readonly appearances: readonly Appearance[] };

function facesByPaint(object: ObjectResource, volume: Volume, builder: ModelBuilder): ColoredFaces {
  const { corners, filaments } = splitByPaint(object, volume.first, volume.end, builder);
  const appearances = [volume.appearance, ...volume.filaments];
  if (filaments.some((filament) => filament >= appearances.length)) {
    builder.warnUnsupported(object.at, 'Paint is left out where the file gives no colour for its filament.');
  }
  return {
    corners,
    appearances,
    materials: filaments.map((filament) => (filament < appearances.length ? filament : 0)),
  };
}

function facesByProperties(
  object: ObjectResource,
  { first, end, appearance: plain }: Volume,
  palette: Palette,
  builder: ModelBuilder,
): ColoredFaces {
  const corners = object.corners.values.subarray(first * 3, end * 3);
  const properties = object.properties.values.subarray(0, object.properties.length);
  if (properties.length === 0 && object.groupId < 0) return { corners, appearances: [plain] };

  const numbers = new Map<Appearance, number>();
  const materials = new Int32Array(end - first);
  let colors: Float32Array | undefined;
  const texCoords: Float32Array[] = [];
  const surfaceOf = (groupId: number, entries: number[]): ReturnType<Palette['surfaceOf']> => {
    const surface = palette.surfaceOf(groupId, entries, object.at);
    if (!surface) builder.warnDamaged(object.at, 'Colours and textures that are missing or invalid are left out.');
    return surface;
  };
  const usual = object.groupId < 0 ? null : surfaceOf(object.groupId, [object.entry, object.entry, object.entry]);

  for (let face = 0; face < materials.length; face++) {
    const own = (place: number, fallback: number): number => {
      const value = properties[(first + face) * 4 + place] ?? -1;
      return value < 0 ? fallback : value;
    };
    const [groupId, entry] = [own(0, object.groupId), own(1, object.entry)];
    const isUsual = own(0, -1) < 0 && own(1, -1) < 0;
    const surface = isUsual || groupId < 0 ? usual : surfaceOf(groupId, [entry, own(2, entry), own(3, entry)]);
    const appearance = surface?.appearance ?? plain;
    if (!numbers.has(appearance)) numbers.set(appearance, numbers.size);
    materials[face] = numbers.get(appearance) as number;
    for (const [corner, color] of surface?.colors?.entries() ?? []) {
      colors ??= new Float32Array(corners.length * 3).fill(1);
      colors.set(atLeastCharcoal(color), face * 9 + corner * 3);
    }
    for (const [set, values] of surface?.texCoords?.entries() ?? []) {
      texCoords[set] ??= new Float32Array(corners.length * 2);
      texCoords[set].set(values, face * 6);
    }
  }
  const perCorner = (size: number, values: Float32Array): FaceValues => ({ size, values, per: 'corner' });
  return {
    corners,
    materials: numbers.size > 1 ? materials : null,
    appearances: [...numbers.keys()],
    colors: colors && perCorner(3, colors),
    texCoords: texCoords.map((values) => perCorner(2, values)),
  };
}

function drawableOf(mesh: Mesh | null, { name, state }: Appearance, builder: ModelBuilder): ModelNode {
  return builder.createNode({ kind: 'drawable', mesh, initialBox: null }, { type: 'Geometry', name, state });
}

/** Every face is flat, as in STL, because the facets are the shape that would be printed. */
export function drawablesOf(
  object: ObjectResource,
  volume: Volume,
  palette: Palette,
  builder: ModelBuilder,
): ModelNode[] {
  const hasProperties = object.properties.length > 0;
  const { appearances, ...faces } =
    object.paint.size > 0 && (volume.filaments.length > 0 || !hasProperties)
      ? facesByPaint(object, volume, builder)
      : facesByProperties(object, volume, palette, builder);
  const points = object.points.values.subarray(0, object.points.length);
  const polygons = { ...faces, points, sizes: null, smoothing: { creaseRadians: 0 } };
  return [...buildPolygonMeshes(polygons, builder, object.at)].map(([number, mesh]) =>
    drawableOf(mesh, appearances[number] as Appearance, builder),
  );
}

export function beamsOf({ points, beams, at }: ObjectResource, builder: ModelBuilder): ModelNode[] {
  if (beams.length === 0) return [];
  const runs = [{ mode: 'LINES', set: 0, first: 0, count: beams.length, elements: beams.values } as const];
  const mesh = buildMesh(
    { runs, positions: { size: 3, values: points.values.subarray(0, points.length) } },
    builder,
    at,
  );
  return [drawableOf(mesh, { name: '', state: stateOfMaterial({ diffuse: [0.8, 0.8, 0.8], unlit: true }) }, builder)];
}
