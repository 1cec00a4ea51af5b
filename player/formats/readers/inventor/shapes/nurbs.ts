/** Tessellates NURBS curves and surfaces at even steps of their parameters. */
import { MathUtils, Vector3, Vector4 } from 'three';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import type { MeshProperties } from '../state/properties.ts';
import { type IvNode, numberOf, numbersOf } from '../syntax/tree.ts';
import { type Corners, NUMBERS_PER_CORNER, noCorners } from './corners.ts';
import { cornersOfPatches } from './solids.ts';

/** OpenGL's utility library (GLU) allows no higher order. */
const MAX_ORDER = 24;
/** Normals are found by finite differences, with this step in the parameters. */
const EPSILON = 1e-4;

interface Spline {
  readonly count: number;
  readonly order: number;
  readonly steps: number;
  /**
   * For a parameter from 0 to 1, returns the index of the first control point that has an influence, and the weights
   * from there on.
   */
  weights(share: number): { first: number; weights: number[] };
}

function splineOf(count: number, knots: readonly number[], complexity: number): Spline | null {
  const order = knots.length - count;
  if (!Number.isInteger(count) || order < 2 || order > MAX_ORDER || count < order) return null;
  const knot = (index: number): number => knots[index] as number;
  if (knots.some((value, index) => !(value >= knot(Math.max(0, index - 1))))) return null;
  if (!(knot(count) > knot(order - 1))) return null;
  const perSpan = order === 2 ? 1 : Math.round(2 + 16 * MathUtils.clamp(complexity || 0, 0, 1));
  return {
    count,
    order,
    steps: Math.min(512, (new Set(knots.slice(order - 1, count + 1)).size - 1) * perSpan),
    weights(share) {
      const t = MathUtils.lerp(knot(order - 1), knot(count), Math.min(share, 1 - 1e-12));
      let span = order - 1;
      for (let end = count; end - span > 1; ) {
        const middle = (span + end) >> 1;
        if (knot(middle) <= t) span = middle;
        else end = middle;
      }
      // This is the Cox–de Boor recursion: each degree splits every weight of the degree below in two.
      let weights = [1];
      for (let degree = 1; degree < order; degree++) {
        const raised = [0];
        for (const [index, weight] of weights.entries()) {
          const [from, to] = [knot(span + index + 1 - degree), knot(span + index + 1)];
          const along = (t - from) / (to - from || 1);
          raised[index] = (raised[index] as number) + weight * (1 - along);
          raised.push(weight * along);
        }
        weights = raised;
      }
      return { first: span - order + 1, weights };
    },
  };
}

const SINGLE_ROW: Spline = { count: 1, order: 1, steps: 1, weights: () => ({ first: 0, weights: [1] }) };

/** Returns null if the knots are invalid or there are too few control points. */
export function nurbsCorners(node: IvNode, form: MeshProperties, builder: ModelBuilder): Corners | null {
  const spline = (count: string, knots: string): Spline | null =>
    splineOf(numberOf(node, count, 0), numbersOf(node, knots), form.complexity);
  const curve = node.type.endsWith('Curve');
  builder.reserve(
    ['knotVector', 'uKnotVector', 'vKnotVector'].reduce((sum, it) => sum + numbersOf(node, it).length, 0),
  );
  const across = curve ? spline('numControlPoints', 'knotVector') : spline('numUControlPoints', 'uKnotVector');
  const up = curve ? SINGLE_ROW : spline('numVControlPoints', 'vKnotVector');
  const { points, pointSize } = form;
  const indices = node.type.startsWith('Indexed') ? numbersOf(node, 'coordIndex') : null;
  if (!across || !up || across.count * up.count > (indices?.length ?? points.length / pointSize)) return null;
  // A high order costs time rather than memory, but it is charged to the same budget.
  builder.reserve(across.steps * up.steps * (6 * NUMBERS_PER_CORNER + across.order * up.order));

  const control = new Vector4();
  const at = (u: number, v: number): Vector3 => {
    const [columns, rows] = [across.weights(u), up.weights(v)];
    const sum = new Vector4(0, 0, 0, 0);
    for (const [row, rowWeight] of rows.weights.entries()) {
      for (const [column, weight] of columns.weights.entries()) {
        const place = (rows.first + row) * across.count + columns.first + column;
        control.fromArray(points, (indices?.[place] ?? place) * pointSize);
        sum.addScaledVector(pointSize === 3 ? control.setW(1) : control, weight * rowWeight);
      }
    }
    return new Vector3(sum.x, sum.y, sum.z).divideScalar(sum.w);
  };

  if (curve) {
    const corners = noCorners('LINES');
    for (let end = 1; end <= 2 * across.steps; end++) corners.positions.push(...at((end >> 1) / across.steps, 0));
    return corners;
  }
  // Normals are taken just inside the edge, since a patch often shrinks to a point at the edge itself.
  const inside = (share: number): number => MathUtils.clamp(share, 2 * EPSILON, 1 - 2 * EPSILON);
  const normalAt = (u: number, v: number): Vector3 =>
    at(u + EPSILON, v)
      .sub(at(u - EPSILON, v))
      .cross(at(u, v + EPSILON).sub(at(u, v - EPSILON)))
      .normalize();
  const patch = {
    columns: across.steps,
    rows: up.steps,
    at: (u: number, v: number) => ({ position: at(u, v).toArray(), normal: normalAt(inside(u), inside(v)).toArray() }),
  };
  return cornersOfPatches([patch], false);
}
