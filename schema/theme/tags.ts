/** The tags of a theme file. They are in the language's table, so the checks, the XSD and editors know them. */
import { optional, tag } from '../common/definition.ts';
import { orKeywords } from '../common/value-type.ts';
import { COLOR, FILE, INTEGER, ON_OFF, TEXT } from '../common/values.ts';
import { BUILT_IN_THEMES } from './built-in.ts';

const THEME_NAME = orKeywords(FILE, Object.fromEntries(Object.keys(BUILT_IN_THEMES).map((name) => [name, name])));
const TYPEFACE = orKeywords(FILE, { sans: 'sans', serif: 'serif', mono: 'mono' });

export const THEMED = {
  theme: optional(THEME_NAME, 'Gives the show colours and fonts, and lays out the objects that have no position.'),
};

export const THEME = {
  version: optional(INTEGER, 'The version of the file’s format, which is 1.'),
  extends: optional(THEME_NAME, 'The theme that supplies whatever this one leaves out. Without it, that is light.'),
};

export const COLORS = {
  background: optional(COLOR, 'The colour of the slides.'),
  text: optional(COLOR, 'The colour of titles and text.'),
  accent: optional(COLOR, 'The colour of dots, links, rules and the outlines in graphs.'),
  muted: optional(COLOR, 'The colour of captions, quotations and the footer.'),
};

export const FONTS = {
  title: optional(TYPEFACE, 'The font of titles and headings.'),
  body: optional(TYPEFACE, 'The font of other text.'),
  code: optional(TYPEFACE, 'The font of code.'),
};

export const THEME_TAGS = {
  theme: tag('The root of a theme file.', {
    attributes: THEME,
    children: ['colors', 'fonts', 'background', 'logo', 'footer', 'slide_numbers'],
  }),
  colors: tag('A theme’s colours.', { attributes: COLORS }),
  fonts: tag('A theme’s fonts.', { attributes: FONTS }),
  logo: tag('A picture for the lower right corner of every slide. An empty one removes it.', { text: FILE }),
  footer: tag('Words for the foot of every slide but a cover. An empty one removes them.', { text: TEXT }),
  slide_numbers: tag('Numbers every slide but a cover. An empty one means on.', { text: ON_OFF }),
};
