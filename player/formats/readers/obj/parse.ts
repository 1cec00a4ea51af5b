/** Parses an OBJ file straight from its bytes. For speed, plain decimal numbers are never turned into strings. */
import { decodeText } from '../../../../schema/text/decode.ts';
import { type FloatList, floatList, type IntList, intList } from '../../geometry/growable-array.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import { BACKSLASH, NEWLINE, RETURN } from './lines.ts';
import { VertexTable } from './vertices.ts';

/**
 * A part holds the faces, lines and points that share a name and a material. Its indices refer to `ObjFile.vertices`.
 */
export interface Part {
  readonly name: string;
  readonly material: string;
  readonly line: number;
  readonly triangles: IntList;
  /** Each triangle has the bits that `Mesh.innerEdges` describes. */
  readonly innerEdges: IntList;
  readonly lines: IntList;
  readonly points: IntList;
}

export interface ObjFile {
  readonly positions: FloatList;
  readonly colors: FloatList;
  readonly texCoords: FloatList;
  readonly normals: FloatList;
  readonly vertices: VertexTable;
  readonly parts: Part[];
  readonly libraries: { readonly name: string; readonly line: number }[];
}

const [SPACE, MINUS, POINT, SLASH, ZERO] = [32, 45, 46, 47, 48];
const [F, L, N, P, T, V] = [102, 108, 110, 112, 116, 118];
const POWERS = Array.from({ length: 23 }, (_, power) => 10 ** power);
const MAX_PARTS = 100_000;

/** Each of `batches` must consist of whole lines. */
export async function parseObj(batches: AsyncIterable<Uint8Array>, builder: ModelBuilder): Promise<ObjFile> {
  const file: ObjFile = {
    positions: floatList(),
    colors: floatList(),
    texCoords: floatList(),
    normals: floatList(),
    vertices: new VertexTable(),
    parts: [],
    libraries: [],
  };
  const { positions, colors, texCoords, normals, vertices } = file;
  const parts = new Map<string, Part>();
  const corners = intList();
  const names = { o: '', g: '', usemtl: '' };
  let part: Part | null = null;
  let bytes: Uint8Array = new Uint8Array();
  let at = 0;
  let line = 1;

  /** Skips spaces and line continuations. Returns false at a comment or at the end of the line. */
  function hasMore(): boolean {
    for (let byte = bytes[at] ?? NEWLINE; ; byte = bytes[++at] ?? NEWLINE) {
      if (byte === BACKSLASH && (bytes[at + 1] === NEWLINE || bytes[at + 1] === RETURN)) {
        at += bytes[at + 1] === RETURN && bytes[at + 2] === NEWLINE ? 2 : 1;
        line++;
      } else if (byte > SPACE) return byte !== 35;
      else if (byte === NEWLINE || byte === RETURN) return false;
    }
  }

  function number(): number {
    if (!hasMore()) return 0;
    const start = at;
    if (bytes[at] === MINUS) at++;
    let whole = 0;
    let point = -1;
    for (let byte = bytes[at] ?? 0; byte > SPACE; byte = bytes[++at] ?? 0) {
      if (byte >= ZERO && byte <= ZERO + 9 && at - start < 20) whole = whole * 10 + (byte - ZERO);
      else if (byte === POINT && point < 0) point = at;
      else return slowNumber(start);
    }
    const value = point < 0 ? whole : whole / (POWERS[at - point - 1] as number);
    return bytes[start] === MINUS ? -value : value;
  }

  function slowNumber(start: number): number {
    while ((bytes[at] ?? 0) > SPACE) at++;
    const value = Number(String.fromCharCode(...bytes.subarray(start, Math.min(at, start + 64))).replace(',', '.'));
    if (!Number.isFinite(value))
      builder.warnDamaged({ line, column: 1 }, 'A number cannot be read, and is taken as 0.');
    return Number.isFinite(value) ? value : 0;
  }

  /**
   * Reads an index into a list of `count` entries, and returns it counted from 0. Returns −1 if the index is left out,
   * and −2 if it is out of range.
   */
  function index(count: number): number {
    const negative = bytes[at] === MINUS;
    if (negative) at++;
    let value = 0;
    for (let byte = bytes[at] ?? 0; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at] ?? 0)
      value = value * 10 + (byte - ZERO);
    if (bytes[at] === SLASH) at++;
    if (value === 0) return -1;
    return value > count ? -2 : negative ? count - value : value - 1;
  }

  function currentPart(): Part {
    const [name, material] = [
      names.g && names.o && names.g !== names.o ? `${names.o}:${names.g}` : names.g || names.o,
      names.usemtl,
    ];
    const key = `${name}\n${material}`;
    if (parts.size > MAX_PARTS) throw builder.tooLarge(`has more than ${MAX_PARTS} groups`);
    const found = parts.get(key) ?? {
      name,
      material,
      line,
      triangles: intList(),
      innerEdges: intList(),
      lines: intList(),
      points: intList(),
    };
    parts.set(key, found);
    return found;
  }

  function element(kind: number): void {
    corners.length = 0;
    let valid = true;
    while (hasMore()) {
      const position = index(positions.length / 3);
      const texCoord = Math.max(-1, index(texCoords.length / 2));
      const normal = Math.max(-1, index(normals.length / 3));
      if (position < 0) valid = false;
      else corners.push(vertices.numberOf(position, texCoord, normal));
      while ((bytes[at] ?? 0) > SPACE && bytes[at] !== BACKSLASH) at++;
      if (bytes[at] === BACKSLASH && bytes[at + 1] !== NEWLINE && bytes[at + 1] !== RETURN) at++;
    }
    if (!valid) {
      builder.warnDamaged({ line, column: 1 }, 'Primitives that name missing vertices are left out.');
      return;
    }
    part ??= currentPart();
    const { values, length: count } = corners;
    for (let corner = kind === F ? 2 : kind === L ? 1 : 0; corner < count; corner++) {
      const to = kind === F ? part.triangles : kind === L ? part.lines : part.points;
      if (kind === F) to.push(values[0] as number);
      if (kind !== P) to.push(values[corner - 1] as number);
      to.push(values[corner] as number);
      if (kind === F) part.innerEdges.push((corner > 2 ? 1 : 0) | (corner < count - 1 ? 4 : 0));
    }
  }

  function statement(): void {
    const start = at;
    while (at < bytes.length && bytes[at] !== NEWLINE && bytes[at] !== RETURN) at++;
    const [, word, rest = ''] =
      /^(o|g|usemtl|mtllib)(?:\s+(.*))?$/s.exec(decodeText(bytes.subarray(start, Math.min(at, start + 4096))).trim()) ??
      [];
    if (word === 'mtllib') file.libraries.push(...rest.split(/(?<=\.mtl)\s+/i).map((name) => ({ name, line })));
    else if (word) [names[word as keyof typeof names], part] = [rest, null];
  }

  function wholeLine(): void {
    if (hasMore()) {
      const first = bytes[at] as number;
      const second = bytes[at + 1] ?? 0;
      if (first === V && second <= SPACE) {
        at++;
        for (let axis = 0; axis < 3; axis++) positions.push(number());
        const red = number();
        if (hasMore()) {
          while (colors.length < positions.length - 3) colors.push(1);
          for (const value of [red, number(), number()]) colors.push(value);
        }
      } else if (first === V && (second === N || second === T)) {
        at += 2;
        for (let axis = second === N ? 3 : 2; axis > 0; axis--) (second === N ? normals : texCoords).push(number());
      } else if ((first === F || first === L || first === P) && second <= SPACE) {
        at++;
        element(first);
      } else statement();
    }
    while (at < bytes.length && bytes[at] !== NEWLINE && bytes[at] !== RETURN) at++;
    at += bytes[at] === RETURN && bytes[at + 1] === NEWLINE ? 2 : 1;
    line++;
  }

  for await (bytes of batches) for (at = 0; at < bytes.length; ) wholeLine();
  return { ...file, parts: [...parts.values()] };
}
