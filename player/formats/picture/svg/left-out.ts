/** Words the warnings about what is not drawn of an SVG. */
import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Link } from './links.ts';
import { localName, type SvgElement } from './tree.ts';

const AS_PNG = 'If the picture looks wrong, export it as PNG.';
const MAX_ADDRESS_CHARACTERS = 120;

/** Each row has the names of elements that are not drawn, what to say of them, and the advice. */
const UNDRAWN: readonly (readonly [RegExp, string, string])[] = [
  [/^script$/, 'a script, which is never run', AS_PNG],
  [/^animate(Motion|Transform|Color)?$/, 'an animation, which is not played', 'To play it, export it as a movie.'],
  [/^(iframe|object|embed|video|audio|canvas)$/, 'an embedded page or movie, which is left out', AS_PNG],
  [/^(mesh[gG]radient|hatch)$/, 'a mesh gradient or a hatch, which is left out', AS_PNG],
  [/^flowRoot$/, 'text that flows into a shape, which is left out', 'In Inkscape, use Text > Convert to Text.'],
];

const LINK_ADVICE: Readonly<Record<Link['kind'], string>> = {
  picture: 'Embed the picture in the SVG, or put a sound copy beside it and link to that.',
  font: 'Another font is used. Embed the font in the SVG, link to a copy beside it, or convert the text to paths.',
  'style sheet': 'Copy its rules into a <style> element of the SVG.',
  part: 'Copy that element into the SVG itself.',
};

export function undrawnElements(elements: readonly SvgElement[], path: string): Problem[] {
  const names = [...new Set(elements.map(({ name }) => localName(name)))];
  return UNDRAWN.filter(([pattern]) => names.some((name) => pattern.test(name))).map(([, what, advice]) => ({
    code: 'svg-unsupported',
    severity: 'warning',
    message: `${path} has ${what}`,
    advice,
  }));
}

export function linkLeftOut({ kind, address }: Link, path: string, cause: string): Problem {
  const shown = /^data:[^;,]*/i.exec(address)?.[0] ?? address;
  return {
    code: 'svg-link',
    severity: 'warning',
    message: `The ${kind} "${shown.slice(0, MAX_ADDRESS_CHARACTERS)}" in ${path} is left out. ${cause}`,
    advice: LINK_ADVICE[kind],
  };
}
