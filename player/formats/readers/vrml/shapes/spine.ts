/** Works out how an `Extrusion`'s cross-section is turned at each point of its spine. */
import { Matrix4, Quaternion, Vector3 } from 'three';

const Y = new Vector3(0, 1, 0);
/** Two segments whose angle has a smaller sine than this are in line. It allows for numbers with few digits. */
const LEAST_SINE = 1e-4;

/** No two neighbours in `points` are equal, and the first point of a closed spine is not repeated at its end. */
function turnsAlong(points: readonly Vector3[], closed: boolean): Quaternion[] {
  const tangents: Vector3[] = [];
  const bends = points.map((point, index) => {
    const before = (points[index - 1] ?? (closed ? (points.at(-1) as Vector3) : point)).clone().sub(point);
    const after = (points[index + 1] ?? (closed ? (points[0] as Vector3) : point)).clone().sub(point);
    const tangent = after.clone().sub(before);
    tangents.push((tangent.lengthSq() > 0 ? tangent : after.clone()).normalize());
    const bend = after.normalize().cross(before.normalize());
    return bend.length() > LEAST_SINE ? bend.normalize() : null;
  });
  let z = bends.find((bend) => bend !== null);
  if (!z) {
    const [along = Y] = points.length > 1 ? tangents : [];
    const turn = new Quaternion().setFromUnitVectors(Y, along);
    return points.map(() => turn);
  }
  const turns: Quaternion[] = [];
  for (const [index, y] of tangents.entries()) {
    const bend = bends[index];
    if (bend) z = bend.dot(z) < 0 ? bend.negate() : bend;
    const x = y.clone().cross(z).normalize();
    turns.push(new Quaternion().setFromRotationMatrix(new Matrix4().makeBasis(x, y, x.clone().cross(y))));
  }
  return turns;
}

/**
 * Returns, for each point, the rotation from the plane Y = 0 to what the specification calls the spine-aligned
 * cross-section plane. Points that coincide have the same one.
 */
export function spineTurns(spine: readonly Vector3[]): Quaternion[] {
  const distinct: Vector3[] = [];
  const numbers = spine.map((point) => (distinct.at(-1)?.equals(point) ? distinct.length : distinct.push(point)) - 1);
  const closed = distinct.length > 3 && (distinct[0] as Vector3).equals(distinct.at(-1) as Vector3);
  const turns = turnsAlong(closed ? distinct.slice(0, -1) : distinct, closed);
  return numbers.map((number) => turns[number % turns.length] as Quaternion);
}
