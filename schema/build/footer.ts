/**
 * Adds a theme's footer, slide number and logo, which lie in the margin below everything that is laid out.
 * They stay put when the view is turned.
 */

import { IN_BOX, PLACE } from '../common/attributes.ts';
import { NO_VALUES, type Values } from '../common/checked-tag.ts';
import { placementOf, SLIDE_CENTER } from '../common/placement.ts';
import type { Rectangle } from '../common/types.ts';
import { tagOfPicture } from '../language/check.ts';
import { MODEL } from '../objects/model.ts';
import { richTextOf } from '../objects/rich-text.ts';
import type { AlignX } from '../objects/text-style.ts';
import { addObjectTag } from './objects.ts';
import { pushItem, type SlideDraft, type Stack, type State, spend } from './state.ts';

const [LEFT, RIGHT, BOTTOM, TOP] = [0.06, 0.94, 0.018, 0.078];
const [LOGO_WIDTH, NUMBER_WIDTH, GAP] = [0.09, 0.05, 0.015];

export function addFooter(state: State, stack: Stack, slide: SlideDraft): void {
  const { theme, report } = state.output;
  if (!theme) return;
  const addWords = (text: string, box: Rectangle, alignX: AlignX): void => {
    spend(state, 'characters', text.length, slide.at);
    const blocks = [{ kind: 'paragraph', inlines: [{ kind: 'words', text, style: {} }] } as const];
    const words = richTextOf('footer', blocks, slide.at, NO_VALUES, {
      ...placementOf(NO_VALUES, SLIDE_CENTER),
      box,
      hud: true,
    });
    pushItem(state, stack, { ...words, alignX, alignY: 'center', alt: '' });
  };
  const right = theme.logo ? RIGHT - LOGO_WIDTH - GAP : RIGHT;
  if (slide.layout !== 'cover' && slide.layout !== 'full') {
    if (theme.footer) addWords(theme.footer, [LEFT, BOTTOM, right - NUMBER_WIDTH - GAP, TOP], 'left');
    if (theme.slideNumbers)
      addWords(`${state.slides.lastIndexOf(slide) + 1}`, [right - NUMBER_WIDTH, BOTTOM, right, TOP], 'right');
  }
  if (!theme.logo || slide.layout === 'full') return;
  const tag = tagOfPicture({ file: theme.logo, alt: '', caption: '' }, report);
  const values: Values = new Map([
    ...tag.values,
    [PLACE.hud, true],
    [MODEL.drag, 'slide'],
    [IN_BOX.box, [RIGHT - LOGO_WIDTH, BOTTOM, RIGHT, TOP]],
  ]);
  addObjectTag(
    state,
    { stack, buttons: [] },
    { ...tag, at: slide.at, values },
    tag.name === 'model' ? 'model' : 'image',
  );
}
