/** Derives every colour that rich text uses from a theme's four, so that all words meet WCAG AA on their background. */
import { contrastOf, READABLE_CONTRAST, type Theme } from '../../../schema/common/theme.ts';
import type { Color } from '../../../schema/show/show.ts';
import type { Ink } from './marks.ts';

export type Palette = Readonly<Record<Exclude<Ink, Color | `#${string}`>, Color>>;

const WHITE: Color = [1, 1, 1, 1];
const BLACK: Color = [0, 0, 0, 1];
const rgb = (hex: number): Color => [(hex >> 16) / 255, ((hex >> 8) & 255) / 255, (hex & 255) / 255, 1];

/** These colours are for rich text in a show that has no theme. */
const UNTHEMED: Theme['colors'] = { background: BLACK, text: WHITE, accent: rgb(0x6cc4ff), muted: rgb(0xb0b8c4) };
/** Each kind of token has a colour for dark slides and one for light ones. Keywords take the theme's accent. */
const TOKENS = {
  string: [0x9fdd8f, 0x1d7136],
  number: [0xffb673, 0x9a5200],
  function: [0xd3b0ff, 0x6c3dbd],
  type: [0x6fdccb, 0x0a6c74],
  added: [0x9fdd8f, 0x1d7136],
  removed: [0xff9191, 0xb82430],
} as const;
/** At this opacity, words in a theme's text colour are readable over any picture. */
const SCRIM_OPACITY = 0.82;
const SHADES = 20;

function mixed(from: Color, to: Color, share: number): Color {
  const channel = (index: 0 | 1 | 2): number => from[index] + (to[index] - from[index]) * share;
  return [channel(0), channel(1), channel(2), from[3]];
}

/** Returns the colour, moved towards white or black just as far as it needs to be readable on all of the grounds. */
function readable(color: Color, extreme: Color, grounds: readonly Color[]): Color {
  for (let step = 0; step < SHADES; step++) {
    const shade = mixed(color, extreme, step / SHADES);
    if (grounds.every((ground) => contrastOf(shade, ground) >= READABLE_CONTRAST)) return shade;
  }
  return extreme;
}

/** `background` is the slide's colour, which an author may have changed. With `overPicture`, the words lie on a scrim. */
export function paletteOf(theme: Theme | undefined, background: Color, overPicture = false): Palette {
  const colors = theme?.colors ?? UNTHEMED;
  const isDark = contrastOf(WHITE, background) > contrastOf(BLACK, background);
  const extreme = isDark ? WHITE : BLACK;
  // Where the text's colour would have to change, it goes nearly all the way, since a bare pass looks washed out.
  const text =
    contrastOf(colors.text, background) >= READABLE_CONTRAST ? colors.text : mixed(extreme, background, 0.08);
  const [tint, strength] = [mixed(text, colors.accent, 0.4), isDark ? 0.09 : 0.055];
  const surface = mixed(background, tint, strength);
  const stress = mixed(surface, readable(colors.accent, extreme, [background]), isDark ? 0.16 : 0.11);
  const behind = overPicture ? mixed(background, extreme, 1 - SCRIM_OPACITY) : background;
  const onSlide = (color: Color): Color => readable(color, extreme, [behind, surface]);
  const inCode = (color: Color): Color => readable(color, extreme, [surface, stress]);
  const token = (role: keyof typeof TOKENS): Color => inCode(rgb(TOKENS[role][isDark ? 0 : 1]));
  return {
    background,
    surface,
    // On the slide's colour a panel looks as `surface` does. A background picture shows through it.
    panel: [tint[0], tint[1], tint[2], strength],
    stress,
    line: mixed(background, text, 0.2),
    scrim: [background[0], background[1], background[2], SCRIM_OPACITY],
    text: onSlide(text),
    muted: onSlide(colors.muted),
    accent: onSlide(colors.accent),
    plain: inCode(text),
    comment: inCode(colors.muted),
    keyword: inCode(colors.accent),
    string: token('string'),
    number: token('number'),
    function: token('function'),
    type: token('type'),
    added: token('added'),
    removed: token('removed'),
  };
}
