/** Finds the places where an SVG names other files, in its attributes and in its CSS. */
import { elementsUnder, localName, rewriteCss, type SvgElement } from './tree.ts';

export interface Link {
  /** A `part` is an element of another SVG, such as a symbol or a gradient. */
  readonly kind: 'picture' | 'font' | 'style sheet' | 'part';
  readonly address: string;
}

/** Returns the address to put in the link's place, or null to remove the link. */
type Replace = (link: Link) => string | null;

const URL_TOKEN = /url\(\s*(?:"([^"]*)"|'([^']*)'|([^()"'\s]+))\s*\)/gi;
const CSS_TOKEN = new RegExp(
  [
    /\/\*.*?(?:\*\/|$)/,
    /@font-face\s*\{[^{}]*\}/,
    /@(?:import|namespace)\b(?:"[^"]*"|'[^']*'|\([^()]*\)|[^;"'(]+)*/,
    /cursor\s*:[^;}]*/,
    URL_TOKEN,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gis',
);
const PAINT_ATTRIBUTE = /^(fill|stroke|filter|mask|clip-path|marker(-start|-mid|-end)?)$/;
const NAMES_A_PART = /^(use|pattern|linearGradient|radialGradient|filter|textPath|tref)$/;
const FONT_FILE = /\.(woff2?|[ot]tf)([?#]|$)/i;

function addressesIn(css: string): string[] {
  return [...css.matchAll(URL_TOKEN)].map(([, double, single, bare]) => (double ?? single ?? bare ?? '').trim());
}

function hrefName({ name, attributes }: SvgElement): string | undefined {
  if (localName(name) === 'img') return 'src';
  return 'href' in attributes ? 'href' : Object.keys(attributes).find((key) => localName(key) === 'href');
}

export function linkKindOf({ name, attributes }: SvgElement): Link['kind'] | null {
  const local = localName(name);
  if (local === 'image' || local === 'img' || local === 'feImage') return 'picture';
  if (local === 'link') return attributes.rel === 'stylesheet' ? 'style sheet' : null;
  return NAMES_A_PART.test(local) ? 'part' : null;
}

/** Returns all the text that can choose a font, in lower case. */
function fontChoices(elements: readonly SvgElement[]): string {
  const texts = elements.flatMap(({ name, attributes, children }) => [
    attributes['font-family'],
    attributes.face,
    attributes.style,
    ...(localName(name) === 'style' ? children : []),
  ]);
  const css = texts.filter((text) => typeof text === 'string').join('\n');
  return css.replace(CSS_TOKEN, '').toLowerCase();
}

/** A font that no text uses does not count as a link, since Excalidraw names all of its fonts in every file. */
function rewriteFontFace(rule: string, choices: string, replace: Replace): string {
  const family = /font-family\s*:\s*["']?([^"';}]+)/i.exec(rule)?.[1] ?? '';
  const addresses = addressesIn(rule);
  const address = addresses.find((each) => FONT_FILE.test(each)) ?? addresses[0];
  const isEmbedded = addresses.some((each) => /^data:/i.test(each));
  if (!address || isEmbedded || !choices.includes(family.trim().toLowerCase())) return rule;
  const replaced = replace({ kind: 'font', address });
  return replaced === null
    ? rule
    : rule.replace(URL_TOKEN, (url) => (url.includes(address) ? `url("${replaced}")` : url));
}

/** Calls `replace` for each link that does not point into the SVG itself. */
export function rewriteLinks(root: SvgElement, replace: Replace): void {
  const elements = elementsUnder(root);
  const outside: Replace = (link) => (/^(#|$)/.test(link.address) ? link.address : replace(link));
  let choices: string | undefined;
  const rewriteToken = (token: string): string => {
    if (/^@font-face/i.test(token)) {
      choices ??= fontChoices(elements);
      return rewriteFontFace(token, choices, outside);
    }
    const [address = /["']([^"']*)/.exec(token)?.[1] ?? ''] = addressesIn(token);
    if (/^@import/i.test(token)) outside({ kind: 'style sheet', address });
    if (!/^url/i.test(token)) return token;
    const replaced = outside({ kind: address.includes('#') && !/^data:/i.test(address) ? 'part' : 'picture', address });
    return replaced === address ? token : replaced === null ? 'none' : `url("${replaced}")`;
  };
  const rewrite = (css: string): string => css.replace(CSS_TOKEN, rewriteToken);
  for (const element of elements) {
    const { attributes } = element;
    rewriteCss(element, rewrite);
    for (const [key, value] of Object.entries(attributes))
      if (PAINT_ATTRIBUTE.test(key)) attributes[key] = rewrite(value);
    const kind = linkKindOf(element);
    const key = kind && hrefName(element);
    if (!kind || !key) continue;
    const replaced = outside({ kind, address: attributes[key]?.trim() ?? '' });
    // A browser would draw a symbol of its own for a picture that it cannot load.
    if (replaced === null) delete attributes[key];
    else attributes[key] = replaced;
  }
}

/** Returns the file name in a link's address, or null if the address leads to another machine. */
export function fileNameOf(address: string): string | null {
  let name = address.replace(/[?#].*/s, '');
  try {
    name = decodeURIComponent(name);
  } catch {
    // Graphviz writes a name as it is, even if it has a percent sign.
  }
  name = name.replaceAll('\\', '/').replace(/^file:(\/\/(localhost)?(?=\/))?(\/(?=[a-z]:))?/i, '');
  return /^\s*(\/\/|[a-z][\w+.-]+:)/i.test(name) ? null : name;
}
