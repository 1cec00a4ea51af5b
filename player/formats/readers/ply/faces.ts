/** Collects the faces of a PLY file, from its `face` and `tristrips` elements. */
import { intList } from '../../geometry/growable-array.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { PlyList, PlyTable } from './table.ts';

export interface FaceList {
  readonly table: PlyTable;
  readonly corners: Int32Array;
  /** This holds the number of corners of each face, or is null if all are triangles. */
  readonly sizes: Int32Array | null;
  /** This holds the table's row for each face, or is null if each row is one face. */
  readonly rows: Int32Array | null;
}

const INDEX_NAMES = ['vertex_indices', 'vertex_index', 'vertex_indexes', 'vertex_ids', 'vertices', 'indices'];

export function vertexListOf({ lists }: PlyTable): (PlyList & { values: Int32Array }) | null {
  const list = INDEX_NAMES.map((name) => lists.get(name)).find((each) => each !== undefined);
  return list
    ? { ...list, values: list.values instanceof Int32Array ? list.values : new Int32Array(list.values) }
    : null;
}

/** An index of −1 starts a new strip. Triangles that repeat a vertex only join strips, and are left out. */
function facesOfStrips(table: PlyTable, { lengths, values }: PlyList): FaceList {
  const [corners, rows] = [intList(), intList()];
  for (let row = 0, at = 0; row < lengths.length; row++) {
    for (let run = 0, end = at + (lengths[row] as number); at < end; at++) {
      run = values[at] === -1 ? 0 : run + 1;
      if (run < 3) continue;
      const a = values[run % 2 ? at - 2 : at - 1] as number;
      const b = values[run % 2 ? at - 1 : at - 2] as number;
      const c = values[at] as number;
      if (a === b || b === c || a === c) continue;
      corners.push(a);
      corners.push(b);
      corners.push(c);
      rows.push(row);
    }
  }
  return {
    table,
    corners: corners.values.slice(0, corners.length),
    sizes: null,
    rows: rows.values.slice(0, rows.length),
  };
}

function areAllTriangles(lengths: Int32Array): boolean {
  for (let row = 0; row < lengths.length; row++) if (lengths[row] !== 3) return false;
  return true;
}

export function faceListsOf(tables: ReadonlyMap<string, PlyTable>, builder: ModelBuilder): FaceList[] {
  return ['face', 'faces', 'polygon', 'tristrips'].flatMap((name) => {
    const table = tables.get(name);
    if (!table) return [];
    const list = vertexListOf(table);
    if (!list) {
      builder.warnUnsupported(table.element.at, 'The faces have no list named "vertex_indices", and are left out.');
      return [];
    }
    const { lengths, values: corners } = list;
    const faces =
      name === 'tristrips'
        ? facesOfStrips(table, list)
        : { table, corners, sizes: areAllTriangles(lengths) ? null : lengths, rows: null };
    return faces.corners.length > 0 ? [faces] : [];
  });
}

/** Turns values for each row of the table into values for each face. */
export function perFace({ rows }: FaceList, values: Int32Array): Int32Array {
  return rows ? rows.map((row) => values[row] as number) : values;
}

/**
 * Returns the texture coordinates that the faces list for their corners, or null if they list none. `covered` has a 1
 * for each face that has them.
 */
export function cornerTexCoordsOf(faces: FaceList): { values: Float32Array; covered: Uint8Array } | null {
  const list = faces.table.lists.get('texcoord') ?? faces.table.lists.get('texcoords');
  if (!list || list.values.length === 0 || faces.rows) return null;
  const values = new Float32Array(faces.corners.length * 2);
  const covered = new Uint8Array(list.lengths.length);
  for (let face = 0, from = 0, to = 0; face < covered.length; face++) {
    const needed = 2 * (faces.sizes ? (faces.sizes[face] as number) : 3);
    if (list.lengths[face] === needed) {
      covered[face] = 1;
      for (let item = 0; item < needed; item++) values[to + item] = list.values[from + item] as number;
    }
    from += list.lengths[face] as number;
    to += needed;
  }
  return { values, covered };
}
