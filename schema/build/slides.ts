/** Reads slides, and creates the layers that they are made of. */

import { ENTRY, INHERIT, MODIFY_LAYER, MODIFY_SLIDE, PAGE, SLIDE } from '../common/attributes.ts';
import { contentOf, get, overlaid } from '../common/checked-tag.ts';
import { COLOR, FILE_OR_COLOR, TEXT } from '../common/values.ts';
import { styledAttribute } from '../common/white-space.ts';
import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import { excerpt } from '../diagnostics/report.ts';
import type { Tag } from '../language/tags.ts';
import { BACKGROUND } from '../objects/background.ts';
import { styledOf } from '../objects/text.ts';
import { FONT } from '../objects/text-style.ts';
import type { Layer, Transition } from '../show/show.ts';
import { nearestWord } from '../text/suggest.ts';
import { addPress } from './actions.ts';
import { readDuration } from './durations.ts';
import { addFooter } from './footer.ts';
import { fillLayer } from './layers.ts';
import { addBackgroundAndTitle, addObjectTag } from './objects.ts';
import { readProperties } from './properties.ts';
import { type Draft, pushItem, type SlideDraft, type State, spend, type Target } from './state.ts';
import { firstCursorOf, withTextColor } from './texts.ts';

export function readSlide(state: State, tag: Tag): void {
  const slide = startSlide(state, tag.at);
  const template = templateOf(state, tag);
  readLayout(state, slide, tag, template);
  if (template) {
    for (const child of [...template.children, ...tag.children]) readAppearance(state, slide, child);
    for (const child of [...template.children, ...tag.children]) readSlideChild(state, slide, child);
  } else readInOrder(state, slide, tag);
  slide.name = get(tag.values, SLIDE.slide_name) ?? (template && get(template.values, SLIDE.slide_name));
  slide.transition = transitionOf(tag, template);
  endSlide(state, slide);
}

export function modifySlide(state: State, tag: Tag): void {
  const earlier = state.slides[get(tag.values, MODIFY_SLIDE.slide) ?? -1];
  if (earlier) {
    state.previous = earlier.layers.at(-1) ?? null;
    state.styles = state.defaults;
    if (state.output.theme) state.title = earlier.lastTitle;
  } else reportNothingToModify(state, tag, 'slide');
  const slide = earlier ?? startSlide(state, tag.at);
  readLayout(state, slide, tag, null);
  readInOrder(state, slide, tag);
  slide.name = get(tag.values, SLIDE.slide_name) ?? slide.name;
  slide.transition = transitionOf(tag, null) ?? slide.transition;
  endSlide(state, slide);
}

/**
 * Makes the slide of a `page` or `pdf_document` tag: its template's layers, and then one layer to which `fill` adds an
 * object.
 */
export function readPage(state: State, tag: Tag, fill: (target: Target) => void): void {
  const slide = startSlide(state, tag.at);
  const template = templateOf(state, tag);
  readLayout(state, slide, tag, template);
  const inherited = template?.children ?? [];
  for (const child of inherited) readAppearance(state, slide, child);
  const text = get(tag.values, PAGE.title);
  if (text !== null) state.title = { styled: styledAttribute(text), at: tag.at, sourceCharacters: text.length };
  for (const child of inherited) readSlideChild(state, slide, child);
  fill({ stack: addStep(state, slide, tag.at), buttons: [] });
  slide.name = get(tag.values, SLIDE.slide_name);
  slide.transition = transitionOf(tag, template);
}

function readLayout(state: State, slide: SlideDraft, tag: Tag, template: Tag | null): void {
  const layout = get(tag.values, SLIDE.layout) ?? (template && get(template.values, SLIDE.layout));
  if (layout) slide.layout = layout;
  state.laysOut = state.output.theme !== null || slide.layout !== undefined;
}

function transitionOf(tag: Tag, template: Tag | null): Transition | null {
  return get(tag.values, ENTRY.transition) ?? (template && get(template.values, ENTRY.transition));
}

/** Notes are usually typed with an indent, so the space around each line is dropped. */
function addNotes(slide: SlideDraft, tag: Tag): void {
  const lines = (contentOf(tag, TEXT) ?? '').split('\n').map((line) => line.trim());
  slide.notes = `${slide.notes}\n\n${lines.join('\n').trim()}`.trim();
}

function startSlide(state: State, at: SourcePosition): SlideDraft {
  state.firstCursor ??= firstCursorOf(state.defaults);
  state.styles = state.defaults;
  state.previous = null;
  state.namedInSlide.clear();
  if (state.output.theme) state.title = null;
  const color = state.backgroundColor ?? state.color;
  const slide: SlideDraft = {
    at,
    name: null,
    title: '',
    color,
    durationSeconds: null,
    keys: [],
    notes: '',
    transition: null,
    layers: [],
    onlyStep: null,
    lastTitle: null,
  };
  state.slides.push(slide);
  return slide;
}

function endSlide(state: State, slide: SlideDraft): void {
  if (slide.layers.length === 0) {
    spend(state, 'steps', 1, slide.at);
    slide.onlyStep = newLayer(state, slide, slide.at);
  }
  slide.lastTitle = state.title;
  if (state.output.theme) return;
  // When a slide ends, Present3D resets the colour of both titles and text to the one that text had before the slide.
  state.defaults = withTextColor(state.defaults, get(state.defaults.text, FONT.color));
}

function readInOrder(state: State, slide: SlideDraft, tag: Tag): void {
  for (const child of tag.children) {
    readAppearance(state, slide, child);
    readSlideChild(state, slide, child);
  }
}

/** Reads a title, background or colour, and passes over any other tag. */
function readAppearance(state: State, slide: SlideDraft, tag: Tag): void {
  const color = contentOf(tag, COLOR);
  if (tag.name === 'bgcolor' && color) slide.color = color;
  else if (tag.name === 'textcolor' && color) state.styles = withTextColor(state.styles, color);
  else if (tag.name === 'background') readBackground(state, slide, tag);
  else if (tag.name === 'title') {
    const { blocks, at, sourceCharacters } = tag;
    const styled = styledOf(tag);
    state.title = styled.text.trim() === '' ? null : { styled, blocks, at, sourceCharacters };
    state.styles = { ...state.styles, title: overlaid(state.styles.title, tag.values) };
  }
}

function readBackground(state: State, slide: SlideDraft, tag: Tag): void {
  const content = contentOf(tag, FILE_OR_COLOR);
  const hasOwnColor = slide.color !== (state.backgroundColor ?? state.color);
  state.background = content && 'name' in content ? content : null;
  state.backgroundColor = content && !('name' in content) ? content : null;
  state.backgroundIsHud = get(tag.values, BACKGROUND.hud) ?? state.backgroundIsHud;
  slide.color = state.backgroundColor ?? (hasOwnColor ? slide.color : state.color);
}

/** Reads a layer, duration, key, properties or notes, and passes over any other tag. */
function readSlideChild(state: State, slide: SlideDraft, tag: Tag): void {
  const { name, at } = tag;
  if (name === 'layer' || name === 'clean_layer' || name === 'base') {
    if (name === 'clean_layer') state.previous = null;
    const layer = name === 'base' ? newLayer(state, slide, at) : addStep(state, slide, at);
    const template = templateOf(state, tag);
    const revealed: Target['revealed'] = name === 'base' ? undefined : [];
    fillLayer(state, layer, template ? [template, tag] : [tag], revealed);
    addRevealedSteps(state, slide, layer, revealed ?? []);
  } else if (name === 'modify_layer') {
    const earlier = slide.layers[get(tag.values, MODIFY_LAYER.layer) ?? -1];
    if (earlier) state.previous = earlier;
    else reportNothingToModify(state, tag, 'layer');
    fillLayer(state, earlier ?? addStep(state, slide, at), [tag]);
  } else if (name === 'bullets') addObjectTag(state, { stack: addStep(state, slide, at), buttons: [] }, tag, 'bullet');
  else if (name === 'duration') readDuration(slide, tag);
  else if (name === 'notes') addNotes(slide, tag);
  else if (!readProperties(state, slide, tag)) addPress(state, slide.keys, tag);
}

/** Each item gets a step that lasts as long as its layer does. The layer's jump follows the last of them. */
function addRevealedSteps(
  state: State,
  slide: SlideDraft,
  layer: Draft<Layer>,
  items: NonNullable<Target['revealed']>,
): void {
  let last = layer;
  for (const item of items) {
    const step = Object.assign(addStep(state, slide, item.at), {
      durationSeconds: layer.durationSeconds,
      jump: last.jump,
    });
    pushItem(state, step, item);
    [last.jump, last] = [null, step];
  }
}

function addStep(state: State, slide: SlideDraft, at: SourcePosition): Draft<Layer> {
  spend(state, 'steps', 1, at);
  const layer = newLayer(state, slide, at);
  slide.layers.push(layer);
  return layer;
}

function newLayer(state: State, slide: SlideDraft, at: SourcePosition): Draft<Layer> {
  const top = state.previous?.top ?? null;
  const layer: Draft<Layer> = {
    at,
    name: null,
    top,
    durationSeconds: null,
    keys: [],
    commands: [],
    jump: null,
    transition: null,
  };
  if (!state.previous) {
    state.cursor = state.laysOut ? { x: 0, y: 0, follows: null } : (state.firstCursor ?? state.cursor);
    addBackgroundAndTitle(state, layer);
    addFooter(state, layer, slide);
    if (slide.layers.length === 0 || slide.title === '') slide.title = state.title?.styled.text ?? '';
  }
  state.previous = layer;
  return layer;
}

function templateOf(state: State, tag: Tag): Tag | null {
  const name = get(tag.values, INHERIT.inherit);
  if (name === null) return null;
  const kind = tag.name === 'base' || tag.name.endsWith('layer') ? 'template_layer' : 'template_slide';
  const template = state.output.templates.get(`${kind} ${name}`);
  if (template) spend(state, 'characters', template.sourceCharacters, tag.at);
  else {
    const message = `No <${kind}> named "${excerpt(name)}" comes before this <${tag.name}>`;
    state.output.report(
      'unknown-template',
      tag.at,
      message,
      'Check the name, and put the template above its first use.',
      () => {
        const keys = [...state.output.templates.keys()].filter((key) => key.startsWith(kind));
        return nearestWord(
          name,
          keys.map((key) => key.slice(kind.length + 1)),
        );
      },
    );
  }
  return template ?? null;
}

function reportNothingToModify(state: State, tag: Tag, what: 'slide' | 'layer'): void {
  const message = `<${tag.name}> names no earlier ${what}, so it makes a new one`;
  state.output.report('nothing-to-modify', tag.at, message, `Give it ${what}="…", counting from 0.`);
}
