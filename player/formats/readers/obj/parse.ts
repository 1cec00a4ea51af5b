/** Parses the statements of an OBJ file straight from its bytes. */
import { warnOfFaces } from '../../common/polygon-mesh.ts';
import { SPACE } from '../../common/text-scanner.ts';
import { type FloatList, floatList, intList } from '../../geometry/growable-array.ts';
import { isUsableNormal } from '../../geometry/missing-normals.ts';
import { MAX_CONCAVE_CORNERS } from '../../geometry/triangulate.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import { addFace, addPolyline, type Part, Parts } from './parts.ts';
import { HASH, ObjScanner } from './scanner.ts';
import { VertexTable } from './vertices.ts';

export interface ObjFile {
  readonly positions: FloatList;
  /** This may be shorter than `positions`. A vertex without a colour has NaN. */
  readonly colors: FloatList;
  readonly texCoords: FloatList;
  readonly normals: FloatList;
  readonly vertices: VertexTable;
  readonly parts: Part[];
  /** This holds the text of each `mtllib` statement. */
  readonly libraries: { readonly text: string; readonly line: number }[];
  /** This is true if the file has no statement that uses its vertices. */
  readonly isCloud: boolean;
}

const [F, L, M, N, P, T, V] = [102, 108, 77, 110, 112, 116, 118];
/** These are the smoothing groups that are not one of the file's numbers. */
const [UNSTATED, FLAT] = [-1, 0];
/**
 * In a larger file, "s off" counts as saying nothing. Such a file is a scan, whose faces are too small to be seen
 * singly, and flat ones would take six times the vertices.
 */
const MAX_FLAT_FILE_BYTES = 2 ** 22;

/** Each of `batches` must consist of whole lines. */
export async function parseObj(
  batches: AsyncIterable<Uint8Array>,
  fileBytes: number,
  builder: ModelBuilder,
): Promise<ObjFile> {
  const [positions, colors, texCoords, normals] = [floatList(), floatList(), floatList(), floatList()];
  const [vertices, parts] = [new VertexTable(), new Parts()];
  const libraries: ObjFile['libraries'] = [];
  const scanner = new ObjScanner(new Uint8Array(), (at) =>
    builder.warnDamaged(at, 'A number cannot be read, and is taken as 0.'),
  );
  const [corners, points] = [intList(), intList()];
  // Each smoothing group, and each flat face, has a negative number that takes the place of a normal's index.
  const groups = new Map<string, number>();
  let [group, lastGroup] = [UNSTATED, UNSTATED];
  let [isCloud, hasBadPositions, hasBadNormals] = [true, false, false];

  function vertex(): void {
    const x = scanner.numberOr(0);
    const y = scanner.numberOr(0);
    const z = scanner.numberOr(0);
    const isFinitePoint = Number.isFinite(Math.fround(x + y + z));
    hasBadPositions ||= !isFinitePoint;
    positions.push(isFinitePoint ? x : Number.NaN);
    positions.push(y);
    positions.push(z);
    if (!scanner.hasMore()) return;
    // One number more is a weight, and three are a colour.
    const red = scanner.number();
    const green = scanner.numberOr(0);
    if (!scanner.hasMore()) return;
    while (colors.length < positions.length - 3) colors.push(Number.NaN);
    colors.push(red);
    colors.push(green);
    colors.push(scanner.number());
    const alpha = scanner.numberOr(1);
    if (alpha > 0 && alpha < 1) builder.warnUnsupported(scanner.position, 'The alpha of vertex colours is ignored.');
  }

  function normal(): void {
    for (let axis = 0; axis < 3; axis++) normals.push(scanner.numberOr(0));
    hasBadNormals ||= !isUsableNormal(normals.values, normals.length - 3);
  }

  /** ZBrush lists its painted colours in comments. Each has eight hexadecimal digits, the first two for a mask. */
  function paintedColors(): void {
    for (const [digits] of /^#MRGB\s+(.*)/.exec(scanner.restOfLine())?.[1]?.matchAll(/[\da-f]{8}/gi) ?? []) {
      const value = Number.parseInt(digits, 16);
      for (let shift = 16; shift >= 0; shift -= 8) colors.push(((value >> shift) & 255) / 255);
    }
  }

  function element(kind: number): void {
    corners.length = points.length = 0;
    isCloud = false;
    const ownGroup = kind !== F ? UNSTATED : group === FLAT ? --lastGroup : group;
    let valid = true;
    while (scanner.hasMore()) {
      const position = scanner.index(positions.length / 3);
      const texCoord = scanner.index(texCoords.length / 2);
      const normal = scanner.index(normals.length / 3);
      scanner.endCorner();
      if (position < 0 || (hasBadPositions && Number.isNaN(positions.values[position * 3]))) valid = false;
      if (!valid) continue;
      if (texCoord < -1 && texCoords.length > 0) {
        builder.warnDamaged(scanner.position, 'Texture coordinates that are missing are taken as 0.');
      }
      const hasNormal = normal >= 0 && (!hasBadNormals || isUsableNormal(normals.values, normal * 3));
      corners.push(vertices.numberOf(position, Math.max(-1, texCoord), hasNormal ? normal : ownGroup));
      points.push(position);
    }
    if (!valid) {
      builder.warnDamaged(scanner.position, 'Primitives that name missing vertices are left out.');
      return;
    }
    const part = parts.current(scanner.line, builder);
    if (kind === F) addFace(part, corners, points.values, positions.values);
    else if (kind === L) addPolyline(part, corners);
    else for (let corner = 0; corner < corners.length; corner++) part.points.push(corners.values[corner] as number);
    if (kind === F && corners.length > MAX_CONCAVE_CORNERS) {
      warnOfFaces({ incomplete: false, oversized: true }, builder, scanner.position);
    }
  }

  function groupNamed(name: string): number {
    if (/^(off|0*|null)$/i.test(name)) return fileBytes > MAX_FLAT_FILE_BYTES ? UNSTATED : FLAT;
    if (!groups.has(name)) groups.set(name, --lastGroup);
    return groups.get(name) as number;
  }

  function statement(): void {
    const at = scanner.position;
    const [, word, rest = ''] = /^(\w+)(?:\s+(.*))?$/s.exec(scanner.restOfStatement()) ?? [];
    if (word === 'o' || word === 'g' || word === 'usemtl') parts.choose(word, rest);
    else if (word === 's') group = groupNamed(rest.replace(/\s*#.*/s, ''));
    else if (word === 'mtllib' && rest) libraries.push({ text: rest, line: at.line });
    else if (word === 'call') builder.warnUnsupported(at, 'A file that is named by "call" is left out.');
    else if (word === 'curv' || word === 'surf') {
      isCloud = false;
      const what = word === 'curv' ? 'curves' : 'surfaces';
      const advice = 'Export the model again as a polygon mesh.';
      builder.warn(at, 'model-unsupported', `Free-form ${what} (NURBS) are left out.`, advice);
    }
  }

  function wholeLine(): void {
    const hasStatement = scanner.hasMore();
    const { bytes, at } = scanner;
    const first = bytes[at] as number;
    const second = bytes[at + 1] ?? 0;
    if (!hasStatement) {
      if (first === HASH && second === M) paintedColors();
    } else if (second <= SPACE && (first === V || first === F || first === L || first === P)) {
      scanner.at++;
      if (first === V) vertex();
      else element(first);
    } else if (first === V && (second === N || second === T)) {
      scanner.at += 2;
      if (second === N) normal();
      else for (let axis = 0; axis < 2; axis++) texCoords.push(scanner.numberOr(0) || 0);
    } else statement();
    scanner.nextLine();
  }

  for await (scanner.bytes of batches) for (scanner.at = 0; scanner.at < scanner.bytes.length; ) wholeLine();
  return { positions, colors, texCoords, normals, vertices, parts: parts.all, libraries, isCloud };
}
