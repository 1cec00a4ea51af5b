import { ACCESS, MODEL, PACKED, SOURCE } from '../common/attributes.ts';
import { contentOf, get, NO_VALUES, overlaid, type Tag, type Values } from '../common/checked-tag.ts';
import { placementOf, SLIDE_CENTER } from '../common/placement.ts';
import { FILE, MODEL_SOURCE } from '../common/values.ts';
import type { PictureSource } from '../show/show.ts';
import { pushItem, type Stack, type State, spend, type Target, takeActions } from './state.ts';

export function addBackground(state: State, stack: Stack): void {
  const file = state.background;
  if (!file) return;
  spend(state, 'characters', file.name.length, file.at);
  const placement = { ...placementOf(NO_VALUES, SLIDE_CENTER), hud: state.backgroundIsHud };
  pushItem(state, stack, { kind: 'background', at: file.at, file, placement, actions: [], alt: null });
}

export function addPicture(
  state: State,
  target: Target,
  tag: Tag,
  left: PictureSource | null,
  right: PictureSource | null = null,
): void {
  if (!left) return;
  const placement = placementOf(tag.values, SLIDE_CENTER);
  pushItem(state, target.stack, {
    kind: 'picture',
    at: tag.at,
    left,
    right,
    packing: get(tag.values, PACKED.stereo),
    placement,
    actions: takeActions(target),
    alt: get(tag.values, ACCESS.alt),
  });
}

export function addStereoPair(state: State, target: Target, pair: Tag): void {
  const [left = null, right = null] = ['_left', '_right'].map((side) => {
    const eye = pair.children.findLast((child) => child.name.endsWith(side) && child.content !== undefined);
    return eye && sourceOf(eye, eye.name.startsWith('imagesequence') ? 'sequence' : 'image', pair.values);
  });
  if (!left || !right) {
    const missing = left ? 'image_right' : 'image_left';
    state.output.report(
      'incomplete-stereo-pair',
      pair.at,
      `<stereo_pair> has no <${missing}>`,
      'Give each eye a picture, or use <image>.',
    );
  }
  addPicture(state, target, pair, left ?? right, left && right);
}

function patternsIn(text: string | null): string[] | null {
  return text?.trim() ? text.split(',').flatMap((pattern) => pattern.trim() || []) : null;
}

export function addModel(state: State, target: Target, tag: Tag): void {
  const source = contentOf(tag, MODEL_SOURCE);
  if (!source) return;
  pushItem(state, target.stack, {
    kind: 'model',
    at: tag.at,
    source,
    region: get(tag.values, MODEL.region),
    glossy: get(tag.values, MODEL.effect),
    parts: patternsIn(get(tag.values, MODEL.parts)),
    hide: patternsIn(get(tag.values, MODEL.hide)) ?? [],
    instances: get(tag.values, MODEL.instances),
    animations: patternsIn(get(tag.values, MODEL.animation)),
    options: get(tag.values, MODEL.options),
    placement: placementOf(tag.values, SLIDE_CENTER),
    actions: takeActions(target),
    alt: get(tag.values, ACCESS.alt),
  });
}

/** `shared` holds the attributes of a stereo pair, which each eye may override. */
export function sourceOf(tag: Tag, kind: PictureSource['kind'], shared: Values = NO_VALUES): PictureSource | null {
  const file = contentOf(tag, FILE);
  if (!file) return null;
  const values = overlaid(shared, tag.values);
  const pixels = get(tag.values.has(SOURCE.region) ? tag.values : values, SOURCE.pixel_region);
  return {
    kind,
    file,
    region: pixels ?? get(values, SOURCE.region),
    regionUnit: pixels ? 'pixel' : 'fraction',
    blending: get(values, SOURCE.blending),
    looping: get(values, SOURCE.looping),
    delaySeconds: get(values, SOURCE.delay),
    startSeconds: get(values, SOURCE.start),
    stopSeconds: get(values, SOURCE.stop),
    volume: get(values, SOURCE.volume),
    framesPerSecond: get(values, SOURCE.fps),
    lengthSeconds: get(values, SOURCE.duration) || null,
    scrub: get(values, SOURCE.interaction_mode),
    page: Math.max(get(values, SOURCE.page), 0),
    paperColor: get(values, SOURCE.background),
  };
}
