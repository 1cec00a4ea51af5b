/** The six layouts. Each places a title and the other objects of one run of layers, so that none overlaps another. */
import type { LayoutName } from '../../schema/show/show.ts';
import { ALIGN_FRACTION } from '../text/layout.ts';
import { type Body, bodyOf, columnsBody, splitBody, stackedBody } from './bodies.ts';
import { gridOf } from './media-grid.ts';
import {
  type Area,
  bottomOf,
  contained,
  type Decoration,
  type MediaPart,
  movedDown,
  type Part,
  type Places,
  type TextPart,
} from './parts.ts';
import { stackTexts } from './text-stack.ts';
import type { TypeScale } from './type-scale.ts';

export interface SlideParts {
  readonly layout: LayoutName | null;
  readonly title: TextPart | null;
  readonly parts: readonly Part[];
  /** Whether the slide also has objects with places of their own, so that its title is not alone. */
  readonly hasOthers: boolean;
  /** The areas that objects with places of their own have taken. What lies below the title keeps clear of them. */
  readonly boxes: readonly Area[];
}

interface Heading {
  readonly places: Places;
  readonly height: number;
}

/** A title takes at most this share of the height, and the words of a `full` slide at most the second. */
const [MAX_TITLE_SHARE, MAX_BAND_SHARE] = [0.2, 0.55];
/** On a cover, the words take this share of the width beside a picture. */
const COVER_TEXT_SHARE = 0.55;
/** Beside text, the labels of a graph that is wider than this would be too small to read. */
const WIDE_GRAPH = 2.5;
/** The layout gives way to a box only if that leaves it this share of its area. */
const MIN_FREE_SHARE = 0.15;
/** A model that fills the slide is this much smaller, so that it never touches the edge. */
const FULL_MODEL_SCALE = 0.94;
/** The rule under a large title, in ems of the title. */
const RULE = { width: 1.1, height: 0.085, gap: 0.36 };

/** Adds a decoration to the first of the places. */
function decorated([first, ...rest]: Places, decoration: Decoration): Places {
  return first
    ? [[first[0], { ...first[1], decorations: [decoration, ...(first[1].decorations ?? [])] }], ...rest]
    : [];
}

const onTop = (places: Places): Places => places.map(([id, place]) => [id, { ...place, onTop: true }]);

/** Returns the largest part of the area that lies to one side of the box. A box that leaves too little is a backdrop. */
function clearOf(box: Area, area: Area, gap: number): Area {
  const [left, right] = [box.x, box.x + box.width];
  const [areaRight, areaBottom] = [area.x + area.width, bottomOf(area)];
  if (left >= areaRight || right <= area.x || box.y >= areaBottom || bottomOf(box) <= area.y) return area;
  const sides = [
    { ...area, width: left - gap - area.x },
    { ...area, x: right + gap, width: areaRight - right - gap },
    { ...area, height: box.y - gap - area.y },
    { ...area, y: bottomOf(box) + gap, height: areaBottom - bottomOf(box) - gap },
  ];
  const shareOf = ({ width, height }: Area): number => (width * height) / (area.width * area.height);
  const largest = sides.reduce((best, side) => (shareOf(side) > shareOf(best) ? side : best));
  return shareOf(largest) < MIN_FREE_SHARE ? area : largest;
}

/** Sets a large title, a short rule and the texts below them, in the middle of the area's height. */
function largeHeading(
  title: TextPart | null,
  texts: readonly TextPart[],
  area: Area,
  em: number,
  align: 'start' | 'center',
  scale: TypeScale,
): Heading {
  const head = stackTexts(
    title ? [title] : [],
    { ...area, height: area.height * (texts.length > 0 ? 0.55 : 0.8) },
    em,
    align,
  );
  const unit = title ? Math.min(em, area.height / 5) : 0;
  const ruleTop = head.height + RULE.gap * unit;
  const textTop = ruleTop + (RULE.height + (texts.length > 0 ? RULE.gap : 0)) * unit;
  const text = stackTexts(texts, { ...area, y: area.y + textTop, height: area.height - textTop }, scale.lead, align);
  const height = textTop + text.height;
  const drop = (area.height - height) / 2;
  const side = title?.align ?? (align === 'start' && title?.rightToLeft ? 'right' : align);
  const width = Math.min(RULE.width * em, area.width);
  const x = area.x + (area.width - width) * ALIGN_FRACTION[side === 'start' ? 'left' : side];
  const rule: Decoration = { ink: 'accent', x, y: area.y + drop + ruleTop, width, height: RULE.height * unit };
  return { places: [...decorated(movedDown(head.places, drop), rule), ...movedDown(text.places, drop)], height };
}

/** Puts a large heading above the pictures, if there are any. */
function headingAbove(
  title: TextPart | null,
  { texts, media }: Body,
  em: number,
  align: 'start' | 'center',
  scale: TypeScale,
): Places {
  const { content, gap } = scale;
  if (media.length === 0) return largeHeading(title, texts, content, em, align, scale).places;
  const room = { ...content, height: content.height / 2 };
  const { height } = largeHeading(title, texts, room, em, align, scale);
  const rest = { ...content, y: content.y + height + gap, height: content.height - height - gap };
  // The heading is set in the middle of its room, so the room is moved up until the heading is at the top.
  const raised = { ...room, y: content.y - (room.height - height) / 2 };
  return [...largeHeading(title, texts, raised, em, align, scale).places, ...gridOf(media, rest, scale).places];
}

/** The first picture or model fills the slide. The words lie on a translucent band along its foot. */
function full(title: TextPart | null, body: Body, em: number, scale: TypeScale): Places {
  const { slide, content, gap } = scale;
  const [first, ...others] = body.media;
  const caption = first?.caption && { ...first.caption, em: scale.caption };
  const words = [title && { ...title, em: title.em ?? em }, ...body.texts, caption].filter(
    (text) => text !== null && text !== undefined,
  );
  const text = stackTexts(words, { ...content, height: content.height * MAX_BAND_SHARE }, scale.body);
  const bottom = bottomOf(content) + gap / 2;
  const bandTop = words.length > 0 ? bottom - text.height - gap * 1.2 : bottomOf(content);
  const band: Decoration = { ...slide, ink: 'scrim', y: bandTop, height: 1 - bandTop };
  // A graph under the band could not be read, so it stays above.
  const above = { ...content, height: bandTop - gap - content.y };
  const filled = first?.croppable ? slide : contained(slide.width, slide, FULL_MODEL_SCALE);
  const filling: Places =
    first?.heightEms === null
      ? [[first.id, { area: filled, cropped: first.croppable && first.fit !== 'contain' }]]
      : [];
  const rest = !first || filling.length > 0 ? others : [{ ...first, caption: null }, ...others];
  return [
    ...filling,
    ...onTop([
      ...decorated(movedDown(text.places, bottom - text.height - content.y), band),
      ...gridOf(rest, above, scale).places,
    ]),
  ];
}

function cover(title: TextPart | null, body: Body, scale: TypeScale): Places {
  const { content, columnGap } = scale;
  const [first] = body.media;
  if (first?.croppable && first.fit === 'cover') return full(title, body, scale.cover, scale);
  if (!first || scale.slide.width < 1) return headingAbove(title, body, scale.cover, 'start', scale);
  const width = (content.width - columnGap) * COVER_TEXT_SHARE;
  const beside = { ...content, x: content.x + width + columnGap, width: content.width - width - columnGap };
  return [
    ...largeHeading(title, body.texts, { ...content, width }, scale.cover, 'start', scale).places,
    ...gridOf(body.media, beside, scale).places,
  ];
}

export function layOutSlide({ layout, title, parts, hasOthers, boxes }: SlideParts, scale: TypeScale): Places {
  const body = bodyOf(parts);
  const { content } = scale;
  if (layout === 'cover') return cover(title, body, scale);
  if (layout === 'section' || (!layout && parts.length === 0 && !hasOthers))
    return headingAbove(title, body, scale.section, 'center', scale);
  if (layout === 'full') return full(title, body, scale.title, scale);

  const head = stackTexts(title ? [title] : [], { ...content, height: content.height * MAX_TITLE_SHARE }, scale.title);
  const taken = title ? head.height + scale.gap : 0;
  const below = { ...content, y: content.y + taken, height: content.height - taken };
  const area = boxes.reduce((free, box) => clearOf(box, free, scale.gap), below);
  const isWideGraph = ({ heightEms, aspect }: MediaPart): boolean => heightEms !== null && aspect > WIDE_GRAPH;
  if (layout === 'columns') return [...head.places, ...columnsBody(body, area, scale)];
  if (layout === 'grid') return [...head.places, ...stackedBody(body, area, scale, false)];
  const stacked =
    !layout && body.media.some(isWideGraph) ? stackedBody(body, area, scale, parts[0]?.kind === 'text') : null;
  if (stacked?.every(([, { misfit }]) => !misfit)) return [...head.places, ...stacked];
  return [...head.places, ...splitBody(body, area, scale)];
}
