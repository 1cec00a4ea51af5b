/** Decomposes OpenGL's ten primitive modes into triangles, lines and points. */

export const PRIMITIVE_MODES = [
  'POINTS',
  'LINES',
  'LINE_LOOP',
  'LINE_STRIP',
  'TRIANGLES',
  'TRIANGLE_STRIP',
  'TRIANGLE_FAN',
  'QUADS',
  'QUAD_STRIP',
  'POLYGON',
] as const;

export type PrimitiveMode = (typeof PRIMITIVE_MODES)[number];

/** In a mode that is not listed here, a whole run of vertices is one primitive. */
export const CORNERS_PER_PRIMITIVE: Partial<Record<PrimitiveMode, number>> = {
  POINTS: 1,
  LINES: 2,
  TRIANGLES: 3,
  QUADS: 4,
};

/**
 * Receives the primitives that `decomposeRun` produces, as vertex indices within the run. The last vertex is the one
 * whose colour flat shading uses.
 */
export interface PrimitiveSink {
  point(a: number): void;
  line(a: number, b: number): void;
  /** `innerEdges` has the bits that `Mesh.innerEdges` describes. */
  triangle(a: number, b: number, c: number, innerEdges: number): void;
}

export function decomposeRun(mode: PrimitiveMode, count: number, sink: PrimitiveSink): void {
  switch (mode) {
    case 'POINTS':
      for (let i = 0; i < count; i++) sink.point(i);
      return;
    case 'LINES':
      for (let i = 1; i < count; i += 2) sink.line(i - 1, i);
      return;
    case 'LINE_STRIP':
    case 'LINE_LOOP':
      for (let i = 1; i < count; i++) sink.line(i - 1, i);
      if (mode === 'LINE_LOOP' && count > 2) sink.line(count - 1, 0);
      return;
    case 'TRIANGLES':
      for (let i = 2; i < count; i += 3) sink.triangle(i - 2, i - 1, i, 0);
      return;
    case 'TRIANGLE_STRIP':
      for (let i = 2; i < count; i++) sink.triangle(i - 2 + (i % 2), i - 1 - (i % 2), i, 0);
      return;
    case 'TRIANGLE_FAN':
      for (let i = 2; i < count; i++) sink.triangle(0, i - 1, i, 0);
      return;
    case 'QUADS':
      for (let i = 3; i < count; i += 4) {
        sink.triangle(i - 3, i - 2, i, 0b010);
        sink.triangle(i - 2, i - 1, i, 0b100);
      }
      return;
    case 'QUAD_STRIP':
      for (let i = 3; i < count; i += 2) {
        sink.triangle(i - 1, i - 3, i, 0b010);
        sink.triangle(i - 3, i - 2, i, 0b100);
      }
      return;
    case 'POLYGON':
      for (let i = 2; i < count; i++) sink.triangle(i - 1, i, 0, (i < count - 1 ? 0b010 : 0) | (i > 2 ? 0b100 : 0));
  }
}
