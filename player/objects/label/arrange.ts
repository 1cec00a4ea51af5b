/** Places the labels of a frame. The stage calls this once every other object has been posed. */
import { MathUtils } from 'three';
import { groupBy } from '../../../schema/common/lists.ts';
import { placeLabels, type Seat, seatsBeside, type Wish } from '../../layout/labels.ts';
import type { Area } from '../../layout/parts.ts';
import type { SlideGeometry } from '../../protocol/session.ts';
import type { SceneObject } from '../../scene/scene-object.ts';
import type { Sighting } from './pin.ts';
import { slideRoom } from './room.ts';
import { ShownLabel } from './shown-label.ts';

interface Pinned {
  readonly sceneObject: SceneObject;
  readonly label: ShownLabel;
  readonly target: SceneObject;
}

/** A label fades out while its point moves this far off the slide, in heights of the slide. */
const FADE_MARGIN = 0.03;

const seats = new WeakMap<ShownLabel, Seat>();

/** On a flat object, a label goes towards the nearer side of its room, if it fits there. */
function seatNearPoint({ parts: { pin, room, plate, em, layerTop } }: ShownLabel): Seat {
  const { x, y, edges } = pin.homeAt(layerTop);
  const width = plate.ems.width * em;
  const goesLeft =
    x < room.x + room.width / 2 ? edges.left - width >= room.x : edges.right + width > room.x + room.width;
  return { side: goesLeft ? 'left' : 'right', rank: y };
}

/** Seats the labels that have no seat yet. That depends only on the show, so a label never changes its seat. */
function seat(all: readonly Pinned[]): void {
  const unseated = all.filter(({ label }) => !seats.has(label));
  for (const batch of groupBy(
    unseated,
    ({ label, target }) => `${target.object.id} ${label.parts.layerTop}`,
  ).values()) {
    const [{ target, label: first }] = batch as [Pinned];
    const top = first.parts.layerTop;
    const earlier = all.flatMap(({ label, target: other }) => {
      const own = other === target && label.parts.values.settledAt(top).opacity > 0 && seats.get(label);
      return own ? { ...own, ...label.parts.pin.homeAt(top) } : [];
    });
    const homes = batch.map(({ label }) => label.parts.pin.homeAt(top));
    const given =
      target.shape === 'solid' ? seatsBeside(homes, earlier) : batch.map(({ label }) => seatNearPoint(label));
    for (const [index, { label }] of batch.entries()) seats.set(label, given[index] as Seat);
  }
}

/** Once a change has moved the object from its place in the layout, its labels may go anywhere on the slide. */
function roomOf({ label, target }: Pinned, slide: SlideGeometry): Area {
  const [own, whole] = [label.parts.room, slideRoom(slide)];
  const between = (name: keyof Area): number => MathUtils.lerp(own[name], whole[name], target.posture.moved ?? 0);
  return { x: between('x'), y: between('y'), width: between('width'), height: between('height') };
}

function sightingOf({ label, target }: Pinned, slide: SlideGeometry): Sighting {
  const seen = label.parts.pin.sight(target);
  const beyond = Math.max(-seen.x, -seen.y, seen.x - slide.width / slide.height, seen.y - 1);
  const isOnSlide = seen.depth > 0 ? 1 - MathUtils.smoothstep(beyond, 0, FADE_MARGIN) : 0;
  return { ...seen, presence: seen.presence * isOnSlide * target.opacity };
}

export function arrangeLabels(sceneObjects: readonly SceneObject[], slide: SlideGeometry): void {
  const all = sceneObjects.flatMap((sceneObject): Pinned[] => {
    const { object, content } = sceneObject;
    if (object.kind !== 'label' || !(content instanceof ShownLabel)) return [];
    content.show(false);
    const target = sceneObjects.find((other) => other.object.id === object.of);
    return target ? [{ sceneObject, label: content, target }] : [];
  });
  seat(all);
  const shown = all.flatMap((pinned) => {
    const point = pinned.sceneObject.opacity > 0 && pinned.target.opacity > 0 ? sightingOf(pinned, slide) : null;
    return point && point.presence > 0 ? [{ ...pinned, point }] : [];
  });
  const wishes = shown.map((pinned): Wish => {
    const { sceneObject, label, point } = pinned;
    const { side, rank } = seats.get(label) as Seat;
    const { plate, em } = label.parts;
    return {
      side,
      rank,
      width: plate.ems.width * em,
      height: plate.ems.height * em,
      edge: point.edges[side],
      y: point.y - point.rise,
      room: roomOf(pinned, slide),
      presence: point.presence * sceneObject.opacity,
    };
  });
  for (const [index, area] of placeLabels(wishes).entries()) {
    const { sceneObject, label, point } = shown[index] as (typeof shown)[number];
    sceneObject.moveTo(label.place(area, point, slide));
  }
}
