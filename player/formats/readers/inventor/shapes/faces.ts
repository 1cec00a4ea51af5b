/** Groups the vertices of a face, strip, mesh, line or point set into faces. */
import type { ModelBuilder } from '../../../model/model-builder.ts';
import { type IvNode, numberOf, numbersOf } from '../syntax/tree.ts';

/** A face is a polygon, one triangle of a strip, one segment of a line, or a point. */
export interface Face {
  /** Each vertex is given as its position in `coordIndex`, or in an unindexed shape as its offset from `startIndex`. */
  readonly places: readonly number[];
  /** This counts the −1 separators that come before the face in `coordIndex`. */
  readonly gaps: number;
  /** A `PER_FACE` binding looks its value up by `face`, and a `PER_PART` binding by `part`. */
  readonly face: number;
  readonly part: number;
}

type Run = readonly [first: number, count: number];

function indexedRuns(indices: readonly number[]): Run[] {
  const runs: Run[] = [];
  let first = 0;
  for (let place = 0; place <= indices.length; place++) {
    if ((indices[place] ?? -1) >= 0) continue;
    runs.push([first, place - first]);
    first = place + 1;
  }
  return runs;
}

/** A count of −1 takes all the vertices that are left. */
function countedRuns(counts: readonly number[], available: number, onShort: () => void): Run[] {
  let first = 0;
  return counts.map((given) => {
    const count = Math.floor(given < 0 ? available - first : Math.min(given, available - first));
    if (given > count) onShort();
    first += count;
    return [first - count, count];
  });
}

function meshFaces(node: IvNode, available: number, onShort: () => void): Face[] {
  const columns = Math.floor(numberOf(node, 'verticesPerRow', 1));
  const given = numberOf(node, 'verticesPerColumn', 1);
  const rows = columns > 1 ? Math.min(given, Math.floor(available / columns)) : 0;
  if (columns > 1 && rows < given) onShort();
  const faces: Face[] = [];
  for (let row = 0; row + 1 < rows; row++) {
    for (let place = row * columns; place + 1 < (row + 1) * columns; place++) {
      const places = [place, place + columns, place + columns + 1, place + 1];
      faces.push({ places, gaps: 0, face: faces.length, part: row });
    }
  }
  return faces;
}

/** `available` is the number of points from the shape's `startIndex` on. */
export function facesOf(node: IvNode, available: number, builder: ModelBuilder): Face[] {
  const { type } = node;
  const onShort = (): void => builder.warnDamaged(node, `A ${type} has fewer points than it needs.`);
  const indexed = type.startsWith('Indexed');
  const list = numbersOf(node, indexed ? 'coordIndex' : /Point|Marker/.test(type) ? 'numPoints' : 'numVertices', [-1]);
  builder.reserve(list.length);
  const faces: Face[] = type === 'QuadMesh' ? meshFaces(node, available, onShort) : [];
  const runs = type === 'QuadMesh' ? [] : indexed ? indexedRuns(list) : countedRuns(list, available, onShort);
  const window = type.includes('Triangle') ? 3 : type.includes('Line') ? 2 : 1;
  for (const [run, [first, count]] of runs.entries()) {
    const gaps = indexed ? run : 0;
    if (type.endsWith('FaceSet')) {
      const places = Array.from({ length: count }, (_, index) => first + index);
      if (count >= 3) faces.push({ places, gaps, face: run, part: run });
      continue;
    }
    for (let index = 0; index + window <= count; index++) {
      const [place, odd, piece] = [first + index, index % 2, faces.length];
      if (window === 3) faces.push({ places: [place + odd, place + 1 - odd, place + 2], gaps, face: piece, part: run });
      else if (window === 2) faces.push({ places: [place, place + 1], gaps, face: run, part: piece });
      else faces.push({ places: [place], gaps, face: piece, part: piece });
    }
  }
  return faces;
}
