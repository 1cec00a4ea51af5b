/** Sweeps an `Extrusion`'s cross-section along its spine. */
import { Box3, Vector3 } from 'three';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import { rotationAt } from '../motion/transform.ts';
import { flagOf, type Numbers, numbersOf, type VrmlNode } from '../syntax/tree.ts';
import type { FaceSet } from './faces.ts';
import { spineTurns } from './spine.ts';

const SQUARE = [1, 1, 1, -1, -1, -1, -1, 1, 1, 1];
/** Two points are one if they are closer than this fraction of the shape's size. */
const SAME_POINT = 1e-6;
/** This is about how much memory a point takes while the faces are made, counted in numbers. */
const NUMBERS_PER_POINT = 32;

/** A pair of numbers is a point in the plane Y = 0. */
function vectorsOf(numbers: Numbers, size: 2 | 3): Vector3[] {
  return Array.from({ length: Math.floor(numbers.length / size) }, (_, index) =>
    size === 3
      ? new Vector3().fromArray(numbers, index * 3)
      : new Vector3(numbers[index * 2], 0, numbers[index * 2 + 1]),
  );
}

/** Returns how far along the line each of its points lies, from 0 to 1. */
function fractionsAlong(line: readonly Vector3[]): number[] {
  let length = 0;
  const lengths = line.map((point, index) => {
    length += point.distanceTo(line[index - 1] ?? point);
    return length;
  });
  return lengths.map((own, index) => (length > 0 ? own / length : index / (line.length - 1)));
}

/** Returns the cross-section as it lies at each point of the spine. A list that is too short repeats its last value. */
function ringsOf(node: VrmlNode, section: readonly Vector3[], spine: readonly Vector3[]): Vector3[][] {
  const [scales, orientations] = [numbersOf(node, 'scale'), numbersOf(node, 'orientation')];
  return spineTurns(spine).map((turn, index) => {
    const scaleAt = Math.min(index, (scales.length >> 1) - 1) * 2;
    const scale = new Vector3(scales[scaleAt] ?? 1, 1, scales[scaleAt + 1] ?? 1);
    const rotation = rotationAt(orientations, Math.min(index, (orientations.length >> 2) - 1)).premultiply(turn);
    const center = spine[index] as Vector3;
    return section.map((point) => point.clone().multiply(scale).applyQuaternion(rotation).add(center));
  });
}

export function extrusionFaces(node: VrmlNode, builder: ModelBuilder): FaceSet {
  const [outline, path] = [numbersOf(node, 'crossSection', SQUARE), numbersOf(node, 'spine', [0, 0, 0, 0, 1, 0])];
  builder.reserve((outline.length / 2 + 1) * (path.length / 3 + 2) * NUMBERS_PER_POINT);
  const [section, spine] = [vectorsOf(outline, 2), vectorsOf(path, 3)];
  if (section.length < 2 || spine.length < 2) return { points: [], coordIndex: [] };
  const rings = ringsOf(node, section, spine);
  const [first, last] = [rings[0] as Vector3[], rings.at(-1) as Vector3[]];
  const points = rings.flat();
  const [us, vs] = [fractionsAlong(section), fractionsAlong(spine)];
  const texCoords = vs.flatMap((v) => us.flatMap((u) => [u, v]));

  // Where the cross-section or the spine is closed, both sides of the seam use the same points, so that it is smooth.
  const sectionBox = new Box3().setFromPoints(section);
  const sectionSize = Math.max(...sectionBox.getSize(new Vector3())) || 1;
  const near = new Box3().setFromPoints(points).getSize(new Vector3()).length() * SAME_POINT;
  const sectionCloses = (section[0] as Vector3).distanceTo(section.at(-1) as Vector3) <= sectionSize * SAME_POINT;
  const spineCloses = first.every((point, index) => point.distanceTo(last[index] as Vector3) <= near);
  const [columns, rows] = [section.length - Number(sectionCloses), spine.length - Number(spineCloses)];
  const [coordIndex, texCoordIndex]: [number[], number[]] = [[], []];

  function addCorner(point: number, texCoord = point): void {
    coordIndex.push(point);
    texCoordIndex.push(texCoord);
  }
  const addSideCorner = (row: number, column: number): void =>
    addCorner((row % rows) * section.length + (column % columns), row * section.length + column);

  for (let row = 0; row + 1 < spine.length; row++) {
    for (let column = 0; column + 1 < section.length; column++) {
      addSideCorner(row, column);
      addSideCorner(row, column + 1);
      addSideCorner(row + 1, column + 1);
      addSideCorner(row + 1, column);
      addCorner(-1);
    }
  }

  /** A cap has points of its own, so that it is flat whatever the crease angle. */
  function addCap(ring: readonly Vector3[], reversed: boolean): void {
    for (let corner = 0; corner < columns; corner++) {
      const column = reversed ? columns - 1 - corner : corner;
      const { x, z } = (section[column] as Vector3).clone().sub(sectionBox.min).divideScalar(sectionSize);
      texCoords.push(x, z);
      addCorner(points.push(ring[column] as Vector3) - 1);
    }
    addCorner(-1);
  }
  if (flagOf(node, 'beginCap')) addCap(first, true);
  if (flagOf(node, 'endCap')) addCap(last, false);
  return { points: points.flatMap((point) => point.toArray()), coordIndex, texCoords, texCoordIndex };
}
