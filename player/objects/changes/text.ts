/**
 * Applies changes to a text. A text wraps differently in each `box` that it is given, so it is drawn once for each, and
 * the drawings fade into one another as it moves.
 */
import { Matrix4, Object3D, Vector3 } from 'three';
import { isObject } from '../../../schema/show/items.ts';
import type { Item, Rectangle, RichText, Text, Vec3 } from '../../../schema/show/show.ts';
import { quaternionOf, translation, worldPoint } from '../../camera/space.ts';
import { runOf } from '../../layout/runs.ts';
import type { Detail, LoadContext, ObjectContent, Posture } from '../../scene/object-content.ts';
import { ChangingValues, changesOf, lastResultOf } from './changing-values.ts';
import { clampedToOne, ownValues, type Values, type Weighted } from './values.ts';

type AnyText = Text | RichText;

/** Loads a text of the given reading of a show, which may differ from the one that is playing. */
export type TextLoader = (text: AnyText, show: LoadContext['show']) => Promise<ObjectContent>;

/** The text as it is drawn in one place. */
interface Wrapping {
  readonly content: ObjectContent;
  /** The point of the world that `position` moves, and about which the text is scaled and turned. */
  readonly pivot: Vector3;
  /** The start of its first line. Two wrappings are laid over one another at this point. */
  readonly start: Vector3;
}

export const ownerIdOf = (text: AnyText): number => (text.kind === 'rich-text' ? (text.partOf ?? text.id) : text.id);

/** Returns the show as it would be if the text, with all its revealed parts, had been written with this box. */
function withBox(show: LoadContext['show'], text: AnyText, box: Rectangle): LoadContext['show'] {
  const position: Vec3 = [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2, 0];
  const boxed = (item: Item): Item => {
    if (!isObject(item) || item.kind !== text.kind || ownerIdOf(item) !== ownerIdOf(text)) return item;
    const { laidOut, ...placement } = item.placement;
    return { ...item, follows: null, placement: { ...placement, position, box } };
  };
  return { ...show, items: show.items.map(boxed) };
}

function meanPoint(weights: Weighted<Rectangle | null>, pointOf: (box: Rectangle | null) => Vector3): Vector3 {
  return [...weights].reduce((sum, [box, weight]) => sum.addScaledVector(pointOf(box), weight), new Vector3());
}

export async function changingText(
  text: AnyText,
  own: ObjectContent,
  load: TextLoader,
  detail: Detail,
  { show, slide }: LoadContext,
): Promise<ObjectContent> {
  const { frame, laidOut } = text.placement;
  const id = ownerIdOf(text);
  const isInParts = runOf(show, text).objects.some((other) => other.kind === 'rich-text' && other.partOf === id);
  const wrappingOf = (content: ObjectContent, hasPosition: boolean): Wrapping => ({
    content,
    // A text in a box or a layout has no position to go by, so it goes by the middle of its words.
    pivot: hasPosition || isInParts ? content.anchor : content.sphere.center.clone().applyMatrix4(content.rest),
    start: new Vector3(content.lines?.[0]?.x, 0, content.lines?.[0]?.y).applyMatrix4(content.rest),
  });
  const first = wrappingOf(own, !laidOut && !text.placement.box);
  const wrappings = new Map<Rectangle | null, Wrapping>([[null, first]]);
  for (const box of changesOf(show, id).flatMap(({ to }) => (to.box ? [to.box] : []))) {
    const boxed = withBox(show, text, box);
    wrappings.set(box, wrappingOf(await load(boxed.items[text.id] as AnyText, boxed), false));
  }
  const wrappingIn = (box: Rectangle | null): Wrapping => wrappings.get(box) ?? first;
  const positionOf = ({ pivot }: Wrapping): Vec3 => {
    if (frame === 'model') return pivot.toArray();
    const depth = pivot.y / slide.distance || 1;
    return [pivot.x / depth / slide.width + 0.5, pivot.z / depth / slide.height + 0.5, 1 - depth];
  };
  const values = new ChangingValues(
    show,
    id,
    ownValues({ ...text.placement, rotate: [0, 0, 0, 1] }, { position: positionOf(first), size: [1, 1], unit: [1, 1] }),
    (box) => ({ position: positionOf(wrappingIn(box)), size: [1, 1] }),
  );

  const all = [...wrappings.values()].map(({ content }) => content);
  for (const { root } of all) root.matrixAutoUpdate = false;
  let [pixels, main, opacities] = [detail.pixels, own, new Map([[own, 1]])];

  /** Returns the matrix from a wrapping's own coordinates to the world. */
  function restOf({ content, start }: Wrapping, now: Values): Matrix4 {
    const [pivot, sharedStart] = [
      meanPoint(now.boxes, (box) => wrappingIn(box).pivot),
      meanPoint(now.boxes, (box) => wrappingIn(box).start),
    ];
    const scale = new Vector3().setScalar(Math.max(1e-6, now.size[0]));
    const move = new Matrix4()
      .compose(worldPoint(slide, frame, now.position), quaternionOf(now.rotate), scale)
      .multiply(translation(sharedStart.sub(start).sub(pivot)));
    if (now.size[0] === 1 && now.rotate[0] === 0) {
      // A text that is merely shifted goes by whole pixels, which keeps it sharp.
      const { x, y, z } = new Vector3().setFromMatrixPosition(move);
      const [across, up] = [slide.width / pixels.width, slide.height / pixels.height];
      move.setPosition(Math.round(x / across) * across, y, Math.round(z / up) * up);
    }
    return move.multiply(content.rest);
  }

  const postureOf = lastResultOf((now: Values, _pixels: Detail['pixels']): Posture => {
    const [[heaviest] = [null]] = [...now.boxes].sort((a, b) => b[1] - a[1]);
    const rest = restOf(wrappingIn(heaviest), now);
    main = wrappingIn(heaviest).content;
    // Where two wrappings are alike, their words would fade half-way if each had only its own weight.
    opacities = new Map([...now.boxes].map(([box, weight]) => [wrappingIn(box).content, clampedToOne(2 * weight)]));
    for (const box of now.boxes.keys()) {
      const wrapping = wrappingIn(box);
      wrapping.content.root.matrix.copy(rest).invert().multiply(restOf(wrapping, now));
    }
    const anchor = worldPoint(slide, frame, now.position);
    return {
      rest,
      sphere: main.sphere,
      anchor,
      position: now.position,
      opacity: clampedToOne(now.opacity),
      moved: clampedToOne(now.moved),
    };
  });

  return {
    ...own,
    root: new Object3D().add(...all.map(({ root }) => root)),
    quads: all.flatMap(({ quads = [] }) => quads),
    textures: () => all.flatMap((content) => content.textures?.() ?? []),
    get lines() {
      return main.lines;
    },
    get links() {
      return main.links;
    },
    postureAt: ({ changes }) => postureOf(values.at(changes), pixels),
    update(now) {
      const [red, green, blue, alpha] = now.tint;
      for (const content of all) {
        const opacity = opacities.get(content) ?? 0;
        for (const quad of content.quads ?? []) quad.visible = opacity > 0;
        content.update({ ...now, tint: [red, green, blue, alpha * opacity] });
      }
    },
    async refine(wanted) {
      await Promise.all(all.map((content) => content.refine?.(wanted)));
      pixels = wanted.pixels;
    },
    dispose() {
      for (const content of all) content.dispose();
    },
  };
}
