/** Puts texts one below another in an area, and shrinks them together until they fit. */
import type { Room } from '../text/rich/lay-out.ts';
import type { Area, Place, Places, TextPart } from './parts.ts';

/** Text shrinks to this fraction of its size at the least. */
export const MIN_SCALE = 0.6;
const SCALES = [1, 0.95, 0.9, 0.85, 0.8, 0.75, 0.7, 0.65, MIN_SCALE];
const SLACK = 1e-9;

export interface TextStack {
  readonly places: Places;
  /** The height that it takes, which is at most that of its area. */
  readonly height: number;
  /** The distance from the area's top down to the first baseline. */
  readonly baseline: number;
  /** Whether everything has kept its full size. */
  readonly isComfortable: boolean;
}

function stackAt(
  texts: readonly TextPart[],
  area: Area,
  usualEm: number,
  align: Room['align'],
  scale: number,
): TextStack {
  let [bottom, baseline, isComfortable] = [0, 0, scale === 1];
  let above: TextPart | undefined;
  const places = texts.map((text): Places[number] => {
    const em = (text.em ?? usualEm) * scale;
    const room = { width: area.width / em, minScale: MIN_SCALE / scale, align: text.align ?? align };
    const size = text.measure(room);
    const top = bottom + (size.height > 0 ? text.gapBelow(above) * em : 0);
    if (size.height > 0 && !above) baseline = top + size.baseline * em;
    if (size.height > 0) above = text;
    bottom = top + size.height * em;
    isComfortable &&= size.rigidWidth <= room.width;
    const [start, end] = [Math.min(top, area.height), Math.min(bottom, area.height)];
    const isCut = size.height > 0 && bottom > area.height + SLACK;
    const misfit: Place['misfit'] = isCut ? 'tall' : size.tooWide ? 'wide' : undefined;
    return [text.id, { area: { ...area, y: area.y + start, height: end - start }, text: { em, room }, misfit }];
  });
  return { places, height: Math.min(bottom, area.height), baseline, isComfortable };
}

export function stackTexts(
  texts: readonly TextPart[],
  area: Area,
  em: number,
  align: Room['align'] = 'start',
): TextStack {
  const fits = ({ places }: TextStack): boolean => places.every(([, { misfit }]) => misfit !== 'tall');
  const full = stackAt(texts, area, em, align, 1);
  if (fits(full)) return full;
  let best = stackAt(texts, area, em, align, MIN_SCALE);
  // Halving the range of sizes each time saves setting a long text nine times over.
  for (let [low, high] = [0, SCALES.length - 1]; fits(best) && high - low > 1; ) {
    const middle = (low + high) >> 1;
    const tried = stackAt(texts, area, em, align, SCALES[middle] ?? MIN_SCALE);
    if (fits(tried)) [best, high] = [tried, middle];
    else low = middle;
  }
  return best;
}
