/** Chooses the point of a model at which a label points. */
import { Ray, Vector2, type Vector3 } from 'three';
import type { ModelProbe } from '../model/model-probe.ts';
import { type Arrangement, opacityOf } from '../model/parts/arrangement.ts';
import type { Piece } from '../model/parts/piece.ts';
import { pointOf, samplesOf } from '../model/parts/samples.ts';
import { nearestPointOn } from '../model/parts/triangle-index.ts';

export interface ModelPoint {
  /** The piece with which the point moves. */
  readonly piece: number;
  /** Returns the point in the model's coordinates, as the animation has it now and before the model explodes. */
  now(): Vector3;
}

/** This is how the model is seen when the label's own step has settled. */
export interface Viewing {
  readonly arrangement: Arrangement;
  /** The eye, in the model's coordinates. */
  readonly eye: Vector3;
  /** Returns where a point in the model's coordinates is seen on the slide. */
  project(point: Vector3): { readonly x: number; readonly y: number };
}

/** A skinned mesh has no spatial index, so it gets the smaller number of samples. */
const [SAMPLE_COUNT, FEW_SAMPLES] = [240, 40];
/** Samples within about this share of their whole spread count as neighbours. */
const NEIGHBOURHOOD = 0.3;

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

/**
 * Chooses a point on the pieces' surface, in the middle of the largest patch of them that can be seen. Their centre would
 * not do, since that of a ring or a casing lies on some other part.
 */
export function visiblePoint(
  chosen: readonly number[],
  probe: ModelProbe,
  { arrangement, eye, project }: Viewing,
): ModelPoint | null {
  const { pieces } = probe.parts;
  const shown = preferring(chosen, (piece) => opacityOf(arrangement, piece) > 0);
  const count = shown.some((piece) => pieces[piece]?.isDeformed) ? FEW_SAMPLES : SAMPLE_COUNT;
  const all = samplesOf(pieces, shown, count).samples.map((sample) => {
    const point = pointOf(sample, pieces[sample.piece] as Piece);
    const shownAt = probe.shownPoint(point, sample.piece, arrangement);
    return { sample, point, shownAt, onSlide: new Vector2().copy(project(shownAt)) };
  });
  const uncut = preferring(all, ({ point }) => arrangement.region?.containsPoint(point) ?? true);
  const seen = preferring(uncut, ({ sample, shownAt }) => {
    const ray = new Ray(eye, shownAt.clone().sub(eye).normalize());
    const first = probe.hitsAlong(ray, arrangement).find(({ opacity }) => opacity > 0.5);
    return !first || first.piece === sample.piece || first.distance >= shownAt.distanceTo(eye);
  });
  const middle = seen.reduce((sum, { onSlide }) => sum.add(onSlide), new Vector2()).divideScalar(seen.length);
  const spread = NEIGHBOURHOOD * Math.max(1e-9, ...seen.map(({ onSlide }) => onSlide.distanceTo(middle)));
  const scored = seen.map((each) => ({
    ...each,
    score: seen.reduce((sum, other) => sum + Math.exp(-each.onSlide.distanceToSquared(other.onSlide) / spread ** 2), 0),
  }));
  // The far side of a part lies behind its near side, and scores as well. The nearer of the best is taken.
  const best = scored.sort((a, b) => b.score - a.score).slice(0, Math.ceil(scored.length / 12));
  const [{ sample } = {}] = best.sort((a, b) => a.shownAt.distanceTo(eye) - b.shownAt.distanceTo(eye));
  return sample ? { piece: sample.piece, now: () => pointOf(sample, pieces[sample.piece] as Piece) } : null;
}
