import type { Label, RichText } from '../../../schema/show/show.ts';

/** Returns a label's words as a rich text. They are set as a caption's are. */
export function textOfLabel(label: Label): RichText {
  const unplaced = { alignX: null, alignY: null, indents: 0, blankLines: 0, partOf: null, follows: null };
  return { ...label, ...unplaced, kind: 'rich-text', role: 'caption' };
}
