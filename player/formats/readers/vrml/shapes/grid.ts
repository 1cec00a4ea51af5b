import type { ModelBuilder } from '../../../model/model-builder.ts';
import { numberOf, numbersOf, type VrmlNode } from '../syntax/tree.ts';
import type { FaceSet } from './faces.ts';

/** Returns the quads of an `ElevationGrid`, row after row, facing up. */
export function gridFaces(node: VrmlNode, builder: ModelBuilder): FaceSet {
  const heights = numbersOf(node, 'height');
  const [columns, statedRows] = [Math.floor(numberOf(node, 'xDimension', 0)), numberOf(node, 'zDimension', 0)];
  if (columns < 2 || statedRows < 2) return { points: [], coordIndex: [] };
  if (heights.length < columns * statedRows) {
    builder.warnDamaged(node, 'An ElevationGrid has fewer heights than it needs. Its last rows are left out.');
  }
  const rows = Math.floor(Math.min(statedRows, heights.length / columns));
  builder.reserve(rows * columns * 5);
  const [xSpacing, zSpacing] = [numberOf(node, 'xSpacing', 1), numberOf(node, 'zSpacing', 1)];
  const points = new Float64Array(rows * columns * 3);
  const texCoords = new Float64Array(rows * columns * 2);
  const coordIndex = new Int32Array(Math.max(0, rows - 1) * (columns - 1) * 5);
  for (let point = 0, filled = 0; point < rows * columns; point++) {
    const [column, row] = [point % columns, Math.floor(point / columns)];
    points.set([column * xSpacing, heights[point] as number, row * zSpacing], point * 3);
    texCoords.set([column / (columns - 1), row / (statedRows - 1)], point * 2);
    if (column === columns - 1 || row === rows - 1) continue;
    coordIndex.set([point, point + columns, point + columns + 1, point + 1, -1], filled);
    filled += 5;
  }
  return { points, coordIndex, texCoords };
}
