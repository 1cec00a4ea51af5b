/** Words that are pinned to a part of a model, or to a point of any object. */
import { ACCESS, CHANGEABLE, MOTION } from '../common/attributes.ts';
import { type CheckedTag, get } from '../common/checked-tag.ts';
import { optional, tag } from '../common/definition.ts';
import { plainText } from '../common/rich-text.ts';
import type { Action, Vec3 } from '../common/types.ts';
import { numbers } from '../common/value-type.ts';
import { NAME, NAMES } from '../common/values.ts';
import { inlinesOf } from '../common/white-space.ts';
import type { Report } from '../diagnostics/report.ts';
import { type Attached, attachedPlacement } from './attached.ts';
import { type NewObject, type ObjectKind, usedAs } from './object-kind.ts';
import { type RichText, richTextOf } from './rich-text.ts';
import { styledOf } from './text.ts';
import { FONT, STYLED } from './text-style.ts';

export interface Label extends Attached, Pick<RichText, 'blocks' | 'font' | 'characterSize' | 'color'> {
  readonly kind: 'label';
  /**
   * The `at` attribute. On a model it is in the model's own coordinates. On a volume or a flat object it is in fractions
   * from the lower left. If it is null, the player chooses a point of the `parts`, or of the whole object.
   */
  readonly point: Vec3 | null;
}

export const LABEL = {
  of: optional(NAME, 'The id of the object that the label is pinned to.'),
  part: optional(NAMES, 'The part of that model to point at; * and ? are wildcards.'),
  at: optional(
    numbers([2, 3], 'x y z on a model or a volume, or x y on a picture', (all) => all),
    'The point to point at: in a model’s own coordinates, or in fractions of a volume’s box or of a picture.',
  ),
};

const { font, character_size, color } = FONT;

/** Returns null if the tag has no words. */
export function labelOf(
  target: Pick<Attached, 'id' | 'placement'> & { readonly kind: string },
  label: CheckedTag,
  fields: { readonly parts: readonly string[]; readonly actions: readonly Action[] },
  report: Report,
): NewObject<Label> | null {
  const { values, at } = label;
  const styled = styledOf(label);
  if (styled.text.trim() === '') {
    report('no-effect', at, 'This <label> has no words, and is left out', 'Write them between <label> and </label>.');
    return null;
  }
  const typed = get(values, LABEL.at);
  const isSolid = target.kind === 'model' || target.kind === 'volume';
  const suits = typed?.length === (isSolid ? 3 : 2);
  if (typed && !suits) {
    const advice = `Write at="${isSolid ? 'x y z' : 'x y'}". The inspector (I) copies a point that you click.`;
    report('bad-value', at, `at has ${typed.length} numbers, which do not suit this object, and is left out`, advice);
  }
  const [x = 0, y = 0, z = 0] = typed ?? [];
  const placement = attachedPlacement(target.placement, values);
  const text = richTextOf('body', [{ kind: 'paragraph', inlines: inlinesOf(styled) }], at, values, placement);
  const { blocks, font, characterSize, color, alt } = text;
  const point: Vec3 | null = suits ? [x, y, z] : null;
  return { kind: 'label', at, of: target.id, ...fields, point, blocks, font, characterSize, color, placement, alt };
}

export const LABEL_KIND: ObjectKind<Label, 'label'> = {
  tags: {
    label: {
      ...tag('Words that follow a part of a model, or a point of an object, with a line to it.', {
        ...STYLED,
        required: ['of'],
        attributes: { ...LABEL, font, character_size, color, fade: MOTION.fade, ...CHANGEABLE, ...ACCESS },
      }),
      // Its object may come later in the layer, so `build/references.ts` makes the label at the layer's end.
      read: null,
    },
  },
  files: ({ font }) => usedAs('font', font),
  outline: ({ blocks }) => `[label] ${plainText(blocks)}`,
};
