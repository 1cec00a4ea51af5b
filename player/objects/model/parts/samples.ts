/** Spreads points evenly over pieces of a model. The same pieces always give the same points. */
import { type Matrix4, Vector3 } from 'three';
import type { Piece } from './piece.ts';

/** A point that stays on its triangle as the model is animated. */
export interface Sample {
  readonly piece: number;
  readonly vertices: readonly [number, number, number];
  readonly weights: readonly [number, number, number];
}

/** These two steps make a sequence of pairs that fills a square evenly. They come from the plastic number. */
const STEPS = [0.7548776662466927, 0.5698402909980532] as const;

function eachTriangle(piece: Piece, visit: (first: number, area: number) => void): void {
  const [{ triangles }, positions, matrix] = [piece, piece.positions(), piece.matrix()];
  const corners = [new Vector3(), new Vector3(), new Vector3()] as const;
  const [a, b, c] = corners;
  for (let at = 0; at + 2 < triangles.length; at += 3) {
    for (let corner = 0; corner < 3; corner++)
      corners[corner]?.fromArray(positions, 3 * (triangles[at + corner] as number)).applyMatrix4(matrix);
    const area = b.sub(a).cross(c.sub(a)).length() / 2;
    if (Number.isFinite(area)) visit(at, area);
  }
}

function vertexSamples(pieces: readonly Piece[], chosen: readonly number[], count: number): Sample[] {
  const counts = chosen.map((index) => (pieces[index]?.positions().length ?? 0) / 3);
  const stride = Math.max(1, counts.reduce((sum, each) => sum + each, 0) / count);
  return chosen.flatMap((piece, place) =>
    Array.from({ length: Math.ceil((counts[place] ?? 0) / stride) }, (_, index): Sample => {
      const vertex = Math.floor(index * stride);
      return { piece, vertices: [vertex, vertex, vertex], weights: [1, 0, 0] };
    }),
  );
}

/**
 * Returns about `count` samples of the chosen pieces, and the area for which each stands. If the pieces have no
 * triangles, the samples are vertices and the area is 0.
 */
export function samplesOf(
  pieces: readonly Piece[],
  chosen: readonly number[],
  count: number,
): { samples: Sample[]; area: number } {
  let total = 0;
  for (const index of chosen) eachTriangle(pieces[index] as Piece, (_, area) => (total += area));
  if (total === 0) return { samples: vertexSamples(pieces, chosen, count), area: 0 };
  const samples: Sample[] = [];
  let passed = 0;
  for (const piece of chosen) {
    const { triangles } = pieces[piece] as Piece;
    eachTriangle(pieces[piece] as Piece, (at, area) => {
      for (passed += area; (samples.length + 0.5) * total < passed * count; ) {
        const [s = 0, t = 0] = STEPS.map((step) => (0.5 + step * samples.length) % 1);
        const [u, v] = s + t > 1 ? [1 - s, 1 - t] : [s, t];
        const vertices = [triangles[at] ?? 0, triangles[at + 1] ?? 0, triangles[at + 2] ?? 0] as const;
        samples.push({ piece, vertices, weights: [1 - u - v, u, v] });
      }
    });
  }
  return { samples, area: total / count };
}

/** Returns where a sample is now, in the model's coordinates and before it explodes. */
export function pointOf({ vertices, weights }: Sample, piece: Piece, matrix: Matrix4 = piece.matrix()): Vector3 {
  const [positions, point, corner] = [piece.positions(), new Vector3(), new Vector3()];
  for (const [index, vertex] of vertices.entries())
    point.addScaledVector(corner.fromArray(positions, 3 * vertex), weights[index] ?? 0);
  return point.applyMatrix4(matrix);
}
