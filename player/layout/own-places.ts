/** Places a text or a caption whose author gave a `box` or a `position`. */
import { isSolid, isTitle } from '../../schema/show/items.ts';
import type { Placement, RichText, ShowObject, Vec3 } from '../../schema/show/show.ts';
import { ALIGN_FRACTION } from '../text/layout.ts';
import { CAPTION_GAP, CAPTION_WIDTH } from './media-grid.ts';
import { type Area, type MediaPart, movedDown, type Places, type TextPart } from './parts.ts';
import { stackTexts } from './text-stack.ts';
import { FITTED_RADIUS, type TypeScale } from './type-scale.ts';

/** As in Present3D, a text at a position wraps at this share of the slide's width, and a title at the second. */
const [WRAP_SHARE, TITLE_WRAP_SHARE] = [0.8, 0.9];
/** It wraps sooner if it would come nearer than this share of the width to the slide's edge, but not below the second. */
const [EDGE_SHARE, MIN_WRAP_SHARE] = [0.03, 0.2];
/** A text at a position does not shrink. It only ends where it could no longer be drawn, this many slides below. */
const UNLIMITED_HEIGHT = 20;
/** The distance from a text's foot down to the cursor, which is the next baseline, in ems. */
const CURSOR_DROP = 1.3;

export function areaOfBox([x0, y0, x1, y1]: NonNullable<Placement['box']>, { slide }: TypeScale): Area {
  return { x: x0 * slide.width, y: 1 - y1, width: (x1 - x0) * slide.width, height: y1 - y0 };
}

/** Returns the area that a layout must keep clear of: a `box`, or all that is above a title with a `position` near the top. */
export function areaTakenBy(object: ShowObject, scale: TypeScale): Area | null {
  const { box, laidOut, frame, position } = object.placement;
  if (box) return areaOfBox(box, scale);
  const isHighTitle = isTitle(object) && !laidOut && frame === 'slide' && position[1] > 0.5;
  return isHighTitle ? { ...scale.slide, height: 1 - position[1] + scale.title / 3 } : null;
}

/** `cursorY` is the height of the cursor below the text that this one follows, or 0 if it follows none. */
export function placeOwnText(text: RichText, parts: readonly TextPart[], scale: TypeScale, cursorY: number): Places {
  const { placement, role } = text;
  const em = scale[role];
  if (placement.box) {
    const area = areaOfBox(placement.box, scale);
    const { places, height } = stackTexts(parts, area, em);
    return movedDown(places, (area.height - height) * ALIGN_FRACTION[text.alignY ?? 'top']);
  }
  const anchor: Vec3 = [placement.position[0], placement.position[1] + cursorY, placement.position[2]];
  const align = text.alignX ?? (role === 'title' ? 'center' : 'left');
  const [x, share] = [anchor[0], ALIGN_FRACTION[align]];
  const toEdge = Math.min(share < 1 ? (1 - EDGE_SHARE - x) / (1 - share) : 1, share > 0 ? (x - EDGE_SHARE) / share : 1);
  const usual = role === 'title' ? TITLE_WRAP_SHARE : WRAP_SHARE;
  const width =
    (placement.frame === 'slide' ? Math.max(MIN_WRAP_SHARE, Math.min(usual, toEdge)) : usual) * scale.slide.width;
  const area = { x: x * scale.slide.width - width * share, y: 1 - anchor[1], width, height: UNLIMITED_HEIGHT };
  const { places, height, baseline } = stackTexts(parts, area, em, align);
  const alignY = text.alignY ?? 'baseline';
  const raise = alignY === 'baseline' ? baseline : height * ALIGN_FRACTION[alignY];
  const cursorBelow = anchor[1] + raise - height - CURSOR_DROP * (text.characterSize ?? em);
  return movedDown(places, -raise).map(([id, place]) => [id, { ...place, anchor, cursorBelow }]);
}

/** Puts a caption under an object that is placed by `position` and `scale`. */
export function placeOwnCaption(object: ShowObject, { aspect, caption }: MediaPart, scale: TypeScale): Places {
  const { placement } = object;
  const [x, y, z] = placement.position;
  const { width: slideWidth } = scale.slide;
  const [across, up] = [Math.abs(placement.scale[0]), Math.abs(placement.scale[1])];
  const diameter = 2 * FITTED_RADIUS * Math.max(...placement.scale.map(Math.abs)) * (1 - z);
  const [width, height] = isSolid(object) ? [diameter, diameter] : [across * slideWidth, (up * slideWidth) / aspect];
  const room = Math.min(Math.max(width, CAPTION_WIDTH * scale.caption), scale.content.width);
  const gap = CAPTION_GAP * scale.caption;
  const area = {
    x: x * slideWidth - room / 2,
    y: 1 - y + height / 2 + gap,
    width: room,
    height: UNLIMITED_HEIGHT,
  };
  const { places, height: taken } = stackTexts(caption ? [caption] : [], area, scale.caption, 'center');
  // Under an object that reaches the slide's foot, the caption moves up so that it can still be seen.
  const raise = y > 0 ? Math.max(0, area.y + taken + gap - 1) : 0;
  return movedDown(places, -raise).map(([id, place]) => [id, { ...place, anchor: placement.position }]);
}
