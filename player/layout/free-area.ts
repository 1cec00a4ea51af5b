import { type Area, bottomOf } from './parts.ts';
import type { TypeScale } from './type-scale.ts';

const rightOf = ({ x, width }: Area): number => x + width;

/**
 * Widens an object's area to the slide's margins, or to the other objects that are in the way. Labels stay in this area,
 * and a model that is zoomed is cut off at its edges. An object that overlaps the area is in the way only with
 * `avoidsOverlaps`, and only if it leaves the middle of the area free.
 */
export function freeAreaAround(own: Area, others: readonly Area[], scale: TypeScale, avoidsOverlaps: boolean): Area {
  const { content, slide, gap } = scale;
  const bounds = own.width > content.width && own.height > content.height ? slide : content;
  let [left, right] = [Math.min(own.x, bounds.x), Math.max(rightOf(own), rightOf(bounds))];
  let [top, bottom] = [Math.min(own.y, bounds.y), Math.max(bottomOf(own), bottomOf(bounds))];
  for (const other of others) {
    const gaps = [own.x - rightOf(other), other.x - rightOf(own), own.y - bottomOf(other), other.y - bottomOf(own)];
    const widest = Math.max(...gaps);
    const side = gaps.indexOf(widest);
    const mostOverlap = avoidsOverlaps ? (side < 2 ? own.width : own.height) / 2 : 1e-9;
    if (widest < -mostOverlap) continue;
    const free = widest - (widest < 0 ? gap : Math.min(widest, gap)) / 2;
    if (side === 0) left = Math.max(left, own.x - free);
    else if (side === 1) right = Math.min(right, rightOf(own) + free);
    else if (side === 2) top = Math.max(top, own.y - free);
    else bottom = Math.min(bottom, bottomOf(own) + free);
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}
