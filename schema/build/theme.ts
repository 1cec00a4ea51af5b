/** Reads a theme, and the themes that it extends. */
import { contentOf, get } from '../common/checked-tag.ts';
import { INCLUDED, nameBeside } from '../common/file-types.ts';
import { contrastOf, READABLE_CONTRAST, type Theme, type Typeface } from '../common/theme.ts';
import type { FileName } from '../common/types.ts';
import { FILE, FILE_OR_COLOR, ON_OFF, TEXT } from '../common/values.ts';
import { MAX_THEME_FILES } from '../diagnostics/limits.ts';
import { excerpt, type Report, Unreadable } from '../diagnostics/report.ts';
import { checkElement } from '../language/check.ts';
import { findTag, GRAMMAR } from '../language/lookup.ts';
import type { Tag } from '../language/tags.ts';
import { type SourceText, wholeText } from '../text/source-text.ts';
import { nearestWord } from '../text/suggest.ts';
import { BUILT_IN_THEMES, DEFAULT_THEME } from '../theme/built-in.ts';
import { COLORS, FONTS, THEME } from '../theme/tags.ts';
import { parseXml } from '../xml/parse.ts';
import { include, type Output } from './state.ts';

const THEME_VERSION = 1;
const BLACK = [0, 0, 0, 1] as const;
const NOTHING: Theme = {
  colors: { background: BLACK, text: BLACK, accent: BLACK, muted: BLACK },
  fonts: { title: 'sans', body: 'sans', code: 'mono' },
  background: null,
  logo: null,
  footer: '',
  slideNumbers: false,
};

/** Returns the checked root of a theme file, or null, with a diagnostic, if the file is no theme. */
function rootOf({ text, file }: SourceText, report: Report): Tag | null {
  const advice = `A theme file starts with <theme version="${THEME_VERSION}">. The ${DEFAULT_THEME} theme is used instead.`;
  try {
    const root = parseXml(text, GRAMMAR, report, file).children.find(({ name }) => findTag(name) === 'theme');
    if (root) return checkElement(root, 'theme', report);
    report('bad-theme', { line: 1, column: 1, file }, 'The file has no <theme> tag', advice);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    report('bad-theme', error.at, error.message, advice);
  }
  return null;
}

/** `name` is the show's name for the theme's file. The files that a theme names lie beside it. */
function applied(theme: Theme, tag: Tag, name: string): Theme {
  const beside = (file: FileName): FileName => ({ ...file, name: nameBeside(name, file.name) });
  const { values } = tag;
  switch (tag.name) {
    case 'colors': {
      const given = Object.entries(COLORS).flatMap(([key, each]) =>
        values.has(each) ? [[key, get(values, each)]] : [],
      );
      return { ...theme, colors: { ...theme.colors, ...Object.fromEntries(given) } };
    }
    case 'fonts': {
      const fontOf = (key: keyof typeof FONTS): Typeface => {
        const font = get(values, FONTS[key]);
        return font === null ? theme.fonts[key] : typeof font === 'string' ? font : beside(font);
      };
      return { ...theme, fonts: { title: fontOf('title'), body: fontOf('body'), code: fontOf('code') } };
    }
    case 'background': {
      const content = contentOf(tag, FILE_OR_COLOR);
      if (!content || 'name' in content) return { ...theme, background: content && beside(content) };
      return { ...theme, background: null, colors: { ...theme.colors, background: content } };
    }
    case 'logo': {
      const file = contentOf(tag, FILE);
      return { ...theme, logo: file && beside(file) };
    }
    case 'footer':
      return { ...theme, footer: (contentOf(tag, TEXT) ?? '').replace(/\s+/g, ' ').trim() };
    default:
      return { ...theme, slideNumbers: contentOf(tag, ON_OFF) ?? true };
  }
}

/** Only the colours that the file itself gives are reported, since the others adapt to its background. */
function reportLowContrast({ colors }: Theme, root: Tag, report: Report): void {
  for (const key of ['text', 'accent', 'muted'] as const) {
    const tag = root.children.findLast(({ values }) => values.has(COLORS[key]));
    const contrast = contrastOf(colors[key], colors.background);
    if (!tag || contrast >= READABLE_CONTRAST) continue;
    const message = `The ${key} colour has a contrast of ${Math.floor(contrast * 10) / 10} with the background, so words in it are drawn in a stronger shade`;
    report('low-contrast', tag.at, message, `Choose a colour whose contrast is ${READABLE_CONTRAST} or more.`);
  }
}

/** Reads the theme of a root tag. `chain` holds the names of the files that have led here, this one last. */
function themeOfRoot(root: Tag, output: Output, chain: readonly string[]): Theme {
  const name = chain.at(-1) ?? '';
  const version = get(root.values, THEME.version);
  if (version !== THEME_VERSION) {
    const message = `This theme ${version === null ? 'has no version' : `has version ${version}`}, and is read as version ${THEME_VERSION}`;
    output.report('bad-theme', root.at, message, `Write version="${THEME_VERSION}", or use a newer player.`);
  }
  const parent = get(root.values, THEME.extends) ?? DEFAULT_THEME;
  const base = readTheme(
    typeof parent === 'string' ? parent : { ...parent, name: nameBeside(name, parent.name) },
    output,
    chain,
  );
  const theme = root.children.reduce((soFar, tag) => applied(soFar, tag, name), base);
  reportLowContrast(theme, root, output.report);
  return theme;
}

function fileOf(theme: FileName, output: Output, chain: readonly string[]): SourceText | null {
  const { name, at } = theme;
  const names = Object.keys(BUILT_IN_THEMES);
  const instead = `so the ${DEFAULT_THEME} theme is used`;
  if (!name.includes('.')) {
    const advice = `Name ${names.join(', ')} or a theme file.`;
    output.report('bad-theme', at, `There is no theme "${excerpt(name)}", ${instead}`, advice, () =>
      nearestWord(name, names),
    );
    return null;
  }
  if (!chain.includes(name) && chain.length < MAX_THEME_FILES) return include(output, theme, INCLUDED.theme);
  const message = `The themes extend one another in a circle, or more than ${MAX_THEME_FILES} deep, ${instead} here`;
  output.report('bad-theme', at, message, `Let one of them extend ${names.join(' or ')}.`);
  return null;
}

/** Reads a built-in theme or a theme file. Whatever is wrong with it, the result is a whole theme. */
export function readTheme(theme: string | FileName, output: Output, chain: readonly string[] = []): Theme {
  if (typeof theme === 'string') {
    const root = rootOf(wholeText(BUILT_IN_THEMES[theme] ?? ''), output.report);
    return (root?.children ?? []).reduce((soFar, tag) => applied(soFar, tag, ''), NOTHING);
  }
  const source = fileOf(theme, output, chain);
  const root = source && rootOf(source, output.report);
  return root ? themeOfRoot(root, output, [...chain, theme.name]) : readTheme(DEFAULT_THEME, output);
}

/** Reads a theme file that was opened by itself. */
export function readOwnTheme(root: Tag, output: Output): Theme {
  return themeOfRoot(root, output, ['']);
}
