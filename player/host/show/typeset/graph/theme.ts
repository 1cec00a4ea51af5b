/**
 * A theme reaches Graphviz as default attributes, which the author's own then override. Their values are ones that no
 * author would write, so what still has them after the layout is known to be the theme's.
 */
import type { Paint } from '../../../../protocol/media/typeset.ts';

/** Graphviz has the metrics of this font built in. It is a little wider than those in which the page draws labels. */
export const MEASURING_FONT = 'DejaVu Sans';
/** This is a synonym of `box`. The corners of such a node are rounded when it is drawn. */
export const DEFAULT_SHAPE = 'rectangle';
export const DEFAULT_NODE_STYLE = 'solid,filled,solid';

const STAND_INS = { text: '#010203fd', muted: '#020301fd', accent: '#030102fd' } as const;
const ROLES = new Map<string, Paint>([
  [STAND_INS.text, 'text'],
  [STAND_INS.muted, 'muted'],
  [STAND_INS.accent, 'accent'],
]);

/** Black text has more contrast than white on a colour of more than this luminance. */
const MIDDLE_LUMINANCE = 0.179;

/** Returns the statements that go at the start of a graph. They have no line break, so no line's number changes. */
export function defaultStatements(themed: boolean): string {
  const font = `fontname="${MEASURING_FONT}"`;
  if (!themed) return `graph[${font}];node[${font}];edge[${font}];`;
  const text = `${font} fontcolor="${STAND_INS.text}"`;
  const box = `shape=${DEFAULT_SHAPE} style="${DEFAULT_NODE_STYLE}" margin="0.16,0.09"`;
  return [
    `graph[${text} color="${STAND_INS.muted}" style=rounded];`,
    `node[${text} color="${STAND_INS.accent}" penwidth=1.4 ${box}];`,
    `edge[${text} color="${STAND_INS.muted}" penwidth=1.2 arrowsize=0.8];`,
  ].join('');
}

/** Returns the paint for a colour in Graphviz's output, or undefined if it is transparent. */
export function paintOf(color: string | undefined): Paint | undefined {
  if (color === undefined || /^#.{6}00$/.test(color)) return undefined;
  return ROLES.get(color) ?? (/^#([\da-f]{2}){3,4}$/.test(color) ? `#${color.slice(1)}` : '#000000');
}

/** Returns black or white for text on a colour that the author chose, and the theme's colour on any other. */
export function textPaintOn(background: Paint | undefined): Paint {
  if (!background?.startsWith('#')) return 'text';
  const linear = (at: number): number => (Number.parseInt(background.slice(at, at + 2), 16) / 255) ** 2.2;
  return 0.2126 * linear(1) + 0.7152 * linear(3) + 0.0722 * linear(5) > MIDDLE_LUMINANCE ? '#000000' : '#ffffff';
}

export function isMostlyOpaque(paint: Paint): boolean {
  return !/^#.{6}[0-7].$/.test(paint);
}
