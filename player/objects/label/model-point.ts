/** Chooses the point of a model at which a label points. */
import { Ray, Vector2, Vector3 } from 'three';
import type { ModelHit, ModelProbe } from '../model/model-probe.ts';
import { type Arrangement, opacityOf } from '../model/parts/arrangement.ts';
import type { Piece } from '../model/parts/piece.ts';
import { pointOf, samplesOf } from '../model/parts/samples.ts';
import { hitsOn, nearestPointOn } from '../model/parts/triangle-index.ts';

export interface ModelPoint {
  /** The piece with which the point moves. */
  readonly piece: number;
  /** Returns the point in the model's coordinates, as the animation has it now and before the model explodes. */
  now(): Vector3;
}

/** This is how the model is seen when a step has settled. */
export interface Viewing {
  readonly arrangement: Arrangement;
  /** The eye, in the model's coordinates. */
  readonly eye: Vector3;
  /** Returns where a point in the model's coordinates is seen on the slide. */
  project(point: Vector3): { readonly x: number; readonly y: number };
}

/** A point of a piece, in the model's coordinates and before it explodes. */
interface PiecePoint {
  readonly piece: number;
  readonly point: Vector3;
}

/** A skinned mesh has no spatial index, so it gets the smaller number of samples. */
const [SAMPLE_COUNT, FEW_SAMPLES] = [240, 40];
/** Samples within about this share of their whole spread count as neighbours. */
const NEIGHBOURHOOD = 0.4;
/** These lie slightly off the six axes, which keeps a ray off the edges of a regular mesh. */
const AXES = [0, 1, 2].flatMap((axis) =>
  [-1, 1].map((sign) => new Vector3(0.013, 0.007, 0.003).setComponent(axis, sign).normalize()),
);
const MIN_ENCLOSING_SIDES = 4;

/** Makes a point that was given by number move with the nearest of the chosen pieces. */
export function givenPoint(point: Vector3, chosen: readonly number[], { parts }: ModelProbe): ModelPoint {
  let nearest = { piece: chosen[0] ?? 0, distance: Infinity };
  const byBox = chosen.map((piece) => ({ piece, least: parts.boxOf(piece).distanceToPoint(point) }));
  for (const { piece, least } of byBox.sort((a, b) => a.least - b.least)) {
    if (least >= nearest.distance || chosen.length === 1) break;
    const each = parts.pieces[piece] as Piece;
    const own = nearestPointOn(each, point.clone().applyMatrix4(each.matrix().invert()));
    const distance = own ? own.applyMatrix4(each.matrix()).distanceTo(point) : least;
    if (distance < nearest.distance) nearest = { piece, distance };
  }
  const piece = parts.pieces[nearest.piece] as Piece;
  const own = point.clone().applyMatrix4(piece.matrix().invert());
  return { piece: nearest.piece, now: () => own.clone().applyMatrix4(piece.matrix()) };
}

/** Returns those of the items that pass the test, or all of them if none does. */
function preferring<Item>(items: readonly Item[], isGood: (item: Item) => boolean): readonly Item[] {
  const good = items.filter(isGood);
  return good.length > 0 ? good : items;
}

/** Returns the piece's centre if the piece lies around it, as a block or a tube does and a bracket or a bowl does not. */
function enclosedCenter(index: number, { parts }: ModelProbe): Vector3 | null {
  const piece = parts.pieces[index] as Piece;
  if (piece.isDeformed || piece.triangles.length === 0) return null;
  const center = parts.boxOf(index).getCenter(new Vector3());
  const toOwn = parts.matrixOf(index).clone().invert();
  const hits = AXES.filter(
    (axis) => hitsOn(piece, new Ray(center.clone(), axis.clone()).applyMatrix4(toOwn)).length > 0,
  );
  return hits.length >= MIN_ENCLOSING_SIDES ? center.applyMatrix4(toOwn) : null;
}

/** Returns the first solid thing that is seen in a point's direction, and how far away the point itself is. */
function lookAt(
  { piece, point }: PiecePoint,
  { arrangement, eye }: Viewing,
  probe: ModelProbe,
): { first: ModelHit | undefined; distance: number } {
  const shownAt = probe.shownPoint(arrangement.region?.clampPoint(point, new Vector3()) ?? point, piece, arrangement);
  const hits = probe.hitsAlong(new Ray(eye, shownAt.clone().sub(eye).normalize()), arrangement);
  return { first: hits.find(({ opacity }) => opacity > 0.5), distance: shownAt.distanceTo(eye) };
}

/**
 * Chooses a point in the middle of the largest patch of the pieces that can be seen. That is the centre of one piece if it
 * will do, since the centre stays in the middle however the model turns. The centre of a ring lies on some other part.
 * `viewing` is the label's own step. The point is also one that can be seen in the `later` steps, as far as there is one.
 */
export function visiblePoint(
  chosen: readonly number[],
  probe: ModelProbe,
  viewing: Viewing,
  later: readonly Viewing[],
): ModelPoint | null {
  const { pieces } = probe.parts;
  const { arrangement, project } = viewing;
  const shown = preferring(chosen, (piece) => opacityOf(arrangement, piece) > 0);
  const count = shown.some((piece) => pieces[piece]?.isDeformed) ? FEW_SAMPLES : SAMPLE_COUNT;
  const all = samplesOf(pieces, shown, count).samples.map((sample) => {
    const point = pointOf(sample, pieces[sample.piece] as Piece);
    const onSlide = new Vector2().copy(project(probe.shownPoint(point, sample.piece, arrangement)));
    return { sample, point, piece: sample.piece, onSlide };
  });
  const uncut = preferring(all, ({ point }) => arrangement.region?.containsPoint(point) ?? true);
  const visible = uncut.filter((each) => {
    const { first, distance } = lookAt(each, viewing, probe);
    return (first?.distance ?? Infinity) >= distance * (1 - 1e-5);
  });
  const isOnItsPiece = (each: PiecePoint, step: Viewing): boolean =>
    lookAt(each, step, probe).first?.piece === each.piece;
  let seen = visible.length > 0 ? visible : uncut;
  // These are the steps in which the pieces can be seen at all.
  const showing = visible.length > 0 ? [viewing] : [];
  for (const step of later) {
    const stillSeen = seen.filter((each) => isOnItsPiece(each, step));
    if (stillSeen.length === 0) continue;
    seen = stillSeen;
    showing.push(step);
  }
  const middle = seen.reduce((sum, { onSlide }) => sum.add(onSlide), new Vector2()).divideScalar(seen.length);
  const spread = NEIGHBOURHOOD * Math.max(1e-9, ...seen.map(({ onSlide }) => onSlide.distanceTo(middle)));
  const scored = seen.map(({ sample, onSlide }) => ({
    sample,
    score: seen.reduce((sum, other) => sum + Math.exp(-onSlide.distanceToSquared(other.onSlide) / spread ** 2), 0),
  }));
  const [{ sample } = {}] = scored.sort((a, b) => b.score - a.score);
  if (!sample) return null;

  const piece = pieces[sample.piece] as Piece;
  const own = enclosedCenter(sample.piece, probe);
  const center = own && { piece: sample.piece, now: () => own.clone().applyMatrix4(piece.matrix()) };
  if (center && showing.every((step) => isOnItsPiece({ piece: sample.piece, point: center.now() }, step)))
    return center;
  return { piece: sample.piece, now: () => pointOf(sample, piece) };
}
