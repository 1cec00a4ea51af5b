import { plainText } from '../../schema/common/rich-text.ts';
import { isAttached, isSolid, isTitle } from '../../schema/show/items.ts';
import type { Graph, ItemId, Picture, RichText, Show, ShowObject } from '../../schema/show/show.ts';
import type { Size } from '../../schema/show/size.ts';
import { GAPS, gapBetween } from '../text/rich/blocks.ts';
import { directionOf } from '../text/rich/direction.ts';
import { layOutRichText } from '../text/rich/lay-out.ts';
import type { Measurer } from '../text/rich/marks.ts';
import { gridOf } from './media-grid.ts';
import { areaOfBox, areaTakenBy, placeOwnCaption, placeOwnText } from './own-places.ts';
import type { MediaPart, Part, Place, Places, TextPart } from './parts.ts';
import { type Run, runOf } from './runs.ts';
import { layOutSlide } from './slide-layouts.ts';
import { type TypeScale, typeScaleOf } from './type-scale.ts';

/** How a layout learns the sizes of a show's objects. None of these may reject. */
export interface Sizes {
  measurerOf(text: RichText): Promise<Measurer>;
  /** Returns null for a sound, which takes no room. A graph's size is in ems of its labels. */
  sizeOf(object: Picture | Graph): Promise<Size | null>;
  /** Returns the height of Present3D's cursor below a text. */
  cursorBelow(id: ItemId): Promise<number>;
}

/** A `<newline>` leaves a gap of this many ems. */
const BLANK_LINE = 1;
/** A model with labels takes room of this shape, which leaves a margin for them on each side. */
const LABELLED_ASPECT = 1.5;
/** No picture takes room as if it were wider or taller than this. */
const MAX_ASPECT = 100;

/**
 * Works out where the objects of one show go: those that are laid out, those with a `box`, and rich text. The page and
 * `p3d check` share it, each with its own `Sizes`. Each group of objects is worked out once, when one is first asked for.
 */
export class ShowLayout {
  readonly #show: Show;
  readonly #scale: TypeScale;
  readonly #sizes: Sizes;
  readonly #groups = new Map<Run | ShowObject, Promise<ReadonlyMap<ItemId, Place>>>();

  constructor(show: Show, aspect: number, sizes: Sizes) {
    this.#show = show;
    this.#scale = typeScaleOf(aspect);
    this.#sizes = sizes;
  }

  /** Returns null for an object that takes no room, or that is placed in Present3D's manner. */
  async placeOf(object: ShowObject): Promise<Place | null> {
    const run = runOf(this.#show, object);
    const owner = (object.kind === 'rich-text' && (this.#show.items[object.partOf ?? -1] as ShowObject)) || object;
    const key = owner.placement.laidOut ? run : owner;
    const group =
      this.#groups.get(key) ??
      (key === run ? this.#layOut(run) : this.#placeOwn(owner, run)).then((places) => new Map(places));
    this.#groups.set(key, group);
    return (await group).get(object.id) ?? null;
  }

  async #layOut(run: Run): Promise<Places> {
    const isContent = (object: ShowObject): boolean =>
      object.kind !== 'background' && object.alt !== '' && !isTitle(object) && !isAttached(object);
    const owners = run.objects.filter(
      (object) => object.placement.laidOut && !(object.kind === 'rich-text' && object.partOf !== null),
    );
    const title = owners.find(isTitle);
    const [[titlePart], ...others] = await Promise.all([
      title?.kind === 'rich-text' ? this.#textParts(title, run) : [],
      ...owners.filter((object) => object !== title).map((object) => this.#partsOf(object, run)),
    ]);
    const hasOthers = run.objects.some((object) => !object.placement.laidOut && isContent(object));
    const boxes = run.objects.flatMap((object) => areaTakenBy(object, this.#scale) ?? []);
    return layOutSlide(
      { layout: run.slide?.layout ?? null, title: titlePart ?? null, parts: others.flat(), hasOthers, boxes },
      this.#scale,
    );
  }

  async #placeOwn(owner: ShowObject, run: Run): Promise<Places> {
    if (owner.kind === 'rich-text') {
      const cursorY = owner.follows === null ? 0 : await this.#sizes.cursorBelow(owner.follows);
      return placeOwnText(owner, await this.#textParts(owner, run), this.#scale, cursorY);
    }
    const { box, fit } = owner.placement;
    const area = box && areaOfBox(box, this.#scale);
    // An object fits itself into its area, so without a caption it need not be measured first.
    if (dependantsOf(owner, run).length === 0) return area ? [[owner.id, { area, cropped: fit === 'cover' }]] : [];
    const [part] = await this.#partsOf(owner, run);
    if (part?.kind !== 'media') return [];
    return area
      ? gridOf([{ ...part, scale: 1, heightEms: null }], area, this.#scale).places
      : placeOwnCaption(owner, part, this.#scale);
  }

  async #partsOf(object: ShowObject, run: Run): Promise<Part[]> {
    if (object.kind === 'text' || object.kind === 'background' || isAttached(object)) return [];
    if (object.kind === 'rich-text') return this.#textParts(object, run);
    const [captionText] = dependantsOf(object, run);
    const isLabelled =
      object.placement.laidOut && run.objects.some((other) => other.kind === 'label' && other.of === object.id);
    const [size, caption] = await Promise.all([
      isSolid(object) ? { width: isLabelled ? LABELLED_ASPECT : 1, height: 1 } : this.#sizes.sizeOf(object),
      captionText ? this.#textPart(captionText) : null,
    ]);
    // The caption of a sound is all that shows of it.
    if (!size) return caption ? [{ ...caption, em: this.#scale.caption }] : [];
    const { fit = null, scale } = object.placement;
    const part: MediaPart = {
      kind: 'media',
      id: object.id,
      aspect: Math.min(MAX_ASPECT, Math.max(1 / MAX_ASPECT, size.width / size.height || 1)),
      hasLabels: isLabelled && isSolid(object),
      croppable: object.kind === 'picture',
      fit,
      heightEms: object.kind === 'graph' ? size.height : null,
      scale: Math.min(1, Math.abs(scale[0])),
      caption,
    };
    return [part];
  }

  #textParts(text: RichText, run: Run): Promise<TextPart[]> {
    return Promise.all([text, ...dependantsOf(text, run)].map((each) => this.#textPart(each)));
  }

  async #textPart(text: RichText): Promise<TextPart> {
    const measurer = await this.#sizes.measurerOf(text);
    const { id, blocks, blankLines, indents } = text;
    return {
      kind: 'text',
      id,
      group: text.partOf ?? id,
      em: text.characterSize,
      align: text.alignX,
      rightToLeft: text.role === 'title' && directionOf(plainText(blocks)).rightToLeft,
      gapBelow: (above) => {
        const other = above && (this.#show.items[above.id] as RichText);
        if (!other) return blankLines * BLANK_LINE;
        if (other.role === 'title') return GAPS.afterHeading;
        return blankLines * BLANK_LINE + (indents > 0 ? GAPS.innerItem : gapBetween(other.blocks.at(-1), blocks[0]));
      },
      measure: (room) => layOutRichText(text, room, measurer),
    };
  }
}

/** Returns an object's caption, or the later parts of a revealed text. */
function dependantsOf({ id }: ShowObject, { objects }: Run): RichText[] {
  return objects.filter((other): other is RichText => other.kind === 'rich-text' && other.partOf === id);
}
