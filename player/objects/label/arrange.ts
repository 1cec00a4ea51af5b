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

/** On a flat object, a label goes towards the nearer side of its room, if it fits there. */
function seatNearPoint({ parts: { pin, room, plate, em } }: ShownLabel): Seat {
  const { x, y, edges } = pin.home;
  const width = plate.ems.width * em;
  const goesLeft =
    x < room.x + room.width / 2 ? edges.left - width >= room.x : edges.right + width > room.x + room.width;
  return { side: goesLeft ? 'left' : 'right', rank: y };
}

/** The seats depend only on where the points lie in the labels' own layer, so they never change. */
function seatsOf(all: readonly Pinned[]): Map<Pinned, Seat> {
  const batches = groupBy(all, ({ label, target }) => `${target.object.id} ${label.parts.layerTop}`);
  return new Map(
    [...batches.values()].flatMap((batch) => {
      const seats =
        batch[0]?.target.shape === 'solid'
          ? seatsBeside(batch.map(({ label }) => label.parts.pin.home))
          : batch.map(({ label }) => seatNearPoint(label));
      return batch.map((pinned, index) => [pinned, seats[index] as Seat] as const);
    }),
  );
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
  const shown = [...seatsOf(all)].flatMap(([pinned, seat]) => {
    const point = pinned.sceneObject.opacity > 0 && pinned.target.opacity > 0 ? sightingOf(pinned, slide) : null;
    return point && point.presence > 0 ? [{ ...pinned, seat, point }] : [];
  });
  const wishes = shown.map((pinned): Wish => {
    const { sceneObject, label, seat, point } = pinned;
    const { plate, em } = label.parts;
    return {
      ...seat,
      width: plate.ems.width * em,
      height: plate.ems.height * em,
      edge: point.edges[seat.side],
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
