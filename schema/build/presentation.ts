import { ENTRY, TEMPLATE } from '../common/attributes.ts';
import { contentOf, get, overlaid } from '../common/checked-tag.ts';
import { COLOR, ENV_SETTING, FILE, RATIO, TEXT } from '../common/values.ts';
import { type Report, Unreadable } from '../diagnostics/report.ts';
import type { Tag } from '../language/tags.ts';
import { pictureOf, sourceOf } from '../objects/picture.ts';
import { FONT } from '../objects/text-style.ts';
import type { KeyPress, Properties, Show, Slide } from '../show/show.ts';
import { THEMED } from '../theme/tags.ts';
import { addPress } from './actions.ts';
import { readDuration } from './durations.ts';
import { addObject, addObjectTag } from './objects.ts';
import { readProperties, reportUnknownProperties } from './properties.ts';
import { modifySlide, readPage, readSlide } from './slides.ts';
import { newOutput, newState, type SlideDraft, type Sources, type State, spend } from './state.ts';
import { withTextColor } from './texts.ts';
import { readOwnTheme, readTheme } from './theme.ts';

const THEMED_RATIO = 16 / 9;

/** Builds a show from its checked `<presentation>` tag. `ownTheme` is the root of a theme file that it is to try out. */
export function buildShow(root: Tag, file: string, sources: Sources, ownTheme?: Tag): Show {
  const output = newOutput(sources);
  const named = get(root.values, THEMED.theme);
  const theme = ownTheme ? readOwnTheme(ownTheme, output) : named === null ? null : readTheme(named, output);
  output.theme = theme;
  const state = newState(output);
  // The holding slide has a state of its own, so that its title and background do not carry over to the first slide.
  const holding = newState(output);
  const keys: KeyPress[] = [];
  const own: { properties?: Properties } = {};

  for (const tag of root.children) {
    const { name } = tag;
    if (name === 'slide') readSlide(state, tag);
    else if (name === 'holding_slide') readSlide(holding, tag);
    else if (name === 'modify_slide') modifySlide(state, tag);
    else if (name === 'page') readPage(state, tag, (target) => addObjectTag(state, target, tag, 'paragraph'));
    else if (name === 'pdf_document') readPdfDocument(state, tag);
    else if (name.startsWith('template_')) output.templates.set(`${name} ${get(tag.values, TEMPLATE.name)}`, tag);
    else if (!readProperties(state, own, tag)) {
      readDefaults(state, tag);
      readDefaults(holding, tag);
      addPress(state, keys, tag);
    }
  }
  if (state.slides.length === 0) {
    throw new Unreadable('no-slides', root.at, 'The presentation has no slides', 'Add a <slide> to it.');
  }
  if (!theme) noteTitleColors(root, output.report);

  const all = (name: Tag['name']): Tag[] => root.children.filter((tag) => tag.name === name);
  const show: Show = {
    file,
    name:
      all('name')
        .flatMap((tag) => contentOf(tag, TEXT) ?? [])
        .at(-1)
        ?.trim() ?? '',
    items: output.items,
    slides: state.slides.map(finishedSlide),
    holdingSlide: holding.slides.map(finishedSlide)[0] ?? null,
    ...all('duration').reduce(readDuration, { durationSeconds: null }),
    transition: get(root.values, ENTRY.transition),
    loop: all('loop').length > 0,
    autoRun: all('auto').length > 0,
    ratio:
      all('ratio')
        .flatMap((tag) => contentOf(tag, RATIO) ?? [])
        .at(-1) ??
      (theme && THEMED_RATIO),
    paths: all('path').flatMap((tag) => contentOf(tag, FILE) ?? []),
    env: all('env').flatMap((tag) => contentOf(tag, ENV_SETTING) ?? []),
    keys,
    pdfDocuments: all('pdf_document').flatMap((tag) => contentOf(tag, FILE) ?? []),
    ...(theme && { theme }),
    ...(output.includes.size > 0 && { includes: [...output.includes.values()] }),
    ...own,
  };
  reportUnknownProperties(show, output.report);
  return show;
}

function readDefaults(state: State, tag: Tag): void {
  const { title, text } = state.defaults;
  const color = contentOf(tag, COLOR);
  if (tag.name === 'title-settings') state.defaults = { title: overlaid(title, tag.values), text };
  else if (tag.name === 'text-settings') state.defaults = { title, text: overlaid(text, tag.values) };
  else if (tag.name === 'textcolor' && color) state.defaults = withTextColor(state.defaults, color);
  else if (tag.name === 'bgcolor' && color) state.color = color;
}

function readPdfDocument(state: State, tag: Tag): void {
  const { pageCounts } = state.output;
  const source = sourceOf(tag, 'pdf');
  if (!source) return;
  const known = Object.hasOwn(pageCounts, source.file.name) ? pageCounts[source.file.name] : undefined;
  const count = known !== undefined && known >= 1 ? known : 1;
  for (let page = 0; page < count; page++) {
    spend(state, 'characters', tag.sourceCharacters, tag.at);
    readPage(state, tag, (target) =>
      addObject(state, target, (context) => pictureOf(tag, context, { ...source, page }), tag.values),
    );
  }
}

/** Reports a colour in `title-settings` that applies to fewer slides than its author would expect. */
function noteTitleColors(root: Tag, report: Report): void {
  let settings: Tag | null = null;
  let slidesSince = 0;
  for (const tag of root.children) {
    if (tag.name === 'title-settings' && tag.values.has(FONT.color)) [settings, slidesSince] = [tag, 0];
    else if (tag.name === 'textcolor') settings = null;
    else if (tag.name === 'slide' && ++slidesSince === 2 && settings) {
      const message = 'As in Present3D, this colour lasts for one slide; later titles take the colour of the text';
      report('title-color-ends', settings.at, message, 'Give each <title> its color, or the <title> of a template.');
    }
  }
}

function finishedSlide({ onlyStep, lastTitle, ...slide }: SlideDraft): Slide {
  return slide.layers.length === 0 && onlyStep ? { ...slide, layers: [onlyStep] } : slide;
}
