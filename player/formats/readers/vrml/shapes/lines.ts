/** Describes the geometry of `IndexedLineSet` and `PointSet`. */
import type { Geometry } from '../../../model/mesh.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import { flagOf, nodeOf, numbersOf, type VrmlNode } from '../syntax/tree.ts';
import { colorsOf, runsOf } from './faces.ts';

export function lineGeometry(node: VrmlNode, builder: ModelBuilder): Geometry {
  const [coordIndex, colorIndex] = [numbersOf(node, 'coordIndex'), numbersOf(node, 'colorIndex')];
  builder.reserve(coordIndex.length);
  const { sizes, places } = runsOf(coordIndex);
  const perVertex = flagOf(node, 'colorPerVertex');
  const elements = new Uint32Array(2 * (places.length - sizes.length));
  const colorIndices = new Int32Array(places.length);
  let [vertex, filled] = [0, 0];
  for (const [line, size] of sizes.entries()) {
    for (let corner = 0; corner < size; corner++, vertex++) {
      const place = places[vertex] as number;
      if (colorIndex.length > 0) colorIndices[vertex] = colorIndex[perVertex ? place : line] ?? -1;
      else colorIndices[vertex] = perVertex ? (coordIndex[place] as number) : line;
      if (corner === 0) continue;
      elements[filled++] = vertex - 1;
      elements[filled++] = vertex;
    }
  }
  const points = numbersOf(nodeOf(node, 'coord'), 'point');
  const indices = places.map((place) => coordIndex[place] as number);
  const colors = colorsOf(node);
  return {
    runs: [{ mode: 'LINES', set: 0, first: 0, count: elements.length, elements }],
    positions: { size: 3, values: points, indices },
    colors: colors && { ...colors, indices: colorIndices },
  };
}

export function pointGeometry(node: VrmlNode): Geometry {
  const values = numbersOf(nodeOf(node, 'coord'), 'point');
  return {
    runs: [{ mode: 'POINTS', set: 0, first: 0, count: Math.floor(values.length / 3) }],
    positions: { size: 3, values },
    colors: colorsOf(node),
  };
}
