/** Maps between places in a show's text and its steps. */
import type { FilePosition, SourcePosition } from '../../../../../schema/diagnostics/diagnostic.ts';
import type { Show } from '../../../../../schema/show/show.ts';
import { layerOf, slideOf } from '../../../../timeline/steps/steps.ts';
import type { Step } from '../../../../timeline/steps/when.ts';

const compare = (a: SourcePosition, b: SourcePosition): number => a.line - b.line || a.column - b.column;
const isInShow = (show: Show, at: FilePosition): boolean => (at.file ?? show.file) === show.file;

/** Returns the last step that begins at or before the cursor in the slide at the cursor, or else that slide's first. */
export function stepAt(show: Show, cursor: SourcePosition): Step {
  const hasBegun = ({ at }: { at: FilePosition }): boolean => isInShow(show, at) && compare(at, cursor) <= 0;
  const last = show.slides.findLast(hasBegun);
  // One tag may make many slides, as with the pages of a PDF. It then stands for the first of them.
  const slide = last ? show.slides.findIndex((each) => hasBegun(each) && compare(each.at, last.at) === 0) : 0;
  return { slide, layer: Math.max(0, slideOf(show, { slide, layer: 0 }).layers.findLastIndex(hasBegun)) };
}

/** Returns where a step is written. A step that comes from a template or another file is placed at its slide. */
export function placeOf(show: Show, step: Step): SourcePosition {
  const [{ at }, slide] = [layerOf(show, step), slideOf(show, step)];
  return isInShow(show, at) && compare(at, slide.at) >= 0 ? at : slide.at;
}
