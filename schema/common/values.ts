/** The types of value that attributes and tags take. */

import { KEY_WORDS, readKey } from './keys.ts';
import type {
  AxisAngle,
  Box,
  Color,
  Direction,
  EnvSetting,
  FileName,
  KeyName,
  Placement,
  Rectangle,
  Vec3,
} from './types.ts';
import {
  expectedNumbers,
  keywords,
  numbers,
  numberWhere,
  orKeywords,
  type ValueContext,
  type ValueType,
} from './value-type.ts';

export const TEXT: ValueType<string> = { kind: 'text', takes: 'any text', keywords: [], read: (text) => text };
export const MARKDOWN: ValueType<string> = { ...TEXT, takes: 'Markdown' };
export const GRAPH: ValueType<string> = {
  ...TEXT,
  kind: 'file',
  takes: 'a graph in Graphviz’s language, or the name of a .dot file',
};
export const NAME: ValueType<string> = {
  kind: 'name',
  takes: 'a name',
  keywords: [],
  read: (text) => text.trim().normalize(),
};
export const FILE: ValueType<FileName> = {
  kind: 'file',
  takes: 'the name of a file',
  keywords: [],
  read: (text, { at }) => ({ name: text.trim(), at }),
};
export const KEY: ValueType<KeyName> = {
  kind: 'key',
  takes: 'one character, an X11 key code such as 0xFF52, or a word such as Next, Page Up or F1',
  keywords: Object.keys(KEY_WORDS),
  read: (text) => readKey(text) ?? undefined,
};

export const ON_OFF = keywords({ on: true, off: false });
export const NUMBER = numberWhere('a number', () => true);
export const POSITIVE = numberWhere('a number above 0', (value) => value > 0);
export const NOT_NEGATIVE = numberWhere('a number, 0 or more', (value) => value >= 0);
/** Present3D writes "not set" as a negative time. */
export const SECONDS = numbers([1], 'a number of seconds', ([seconds = 0]) => (seconds < 0 ? null : seconds));
export const DURATION = orKeywords(SECONDS, { movie: 'movie' });
export const INTEGER: ValueType<number> = {
  ...numbers([1], 'a whole number', ([value = 0], place) => {
    if (!Number.isInteger(value)) place.warn('bad-value', `is read as ${Math.trunc(value)}`);
    return Math.trunc(value);
  }),
  kind: 'integer',
};

export const POINT = orKeywords(
  numbers([2, 3], 'x y z, where z may be left out', ([x = 0, y = 0, z = 0]): Vec3 => [x, y, z]),
  { center: 'center', eye: 'eye' },
);
export const TURN = numbers([4], 'an angle in degrees and an axis x y z', ([degrees = 0, x = 0, y = 0, z = 0]) => {
  // A rotation about an axis of length 0 does nothing.
  const turn: AxisAngle = x === 0 && y === 0 && z === 0 ? [0, 0, 0, 1] : [degrees, x, y, z];
  return turn;
});
export const RECTANGLE = numbers([4], 'x0 y0 x1 y1', ([x0 = 0, y0 = 0, x1 = 0, y1 = 0]) => [x0, y0, x1, y1] as const);
export const SLIDE_BOX = numbers([4], 'x0 y0 x1 y1, two opposite corners', ([x0 = 0, y0 = 0, x1 = 0, y1 = 0]) => {
  const box: Rectangle = [Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1)];
  return x0 === x1 || y0 === y1 ? undefined : box;
});
export const BOX = numbers([6], 'x0 y0 z0 x1 y1 z1', (values): Box => {
  const [x0 = 0, y0 = 0, z0 = 0, x1 = 0, y1 = 0, z1 = 0] = values;
  return [x0, y0, z0, x1, y1, z1];
});

export const OPACITY = numbers([1], 'a number from 0 to 1', ([value = 1], place) => {
  if (value !== clamped(value)) place.warn('bad-value', 'is held to the range from 0 to 1');
  return clamped(value);
});
export const DIRECTION = numbers(
  [2],
  'an azimuth and an elevation, in degrees',
  ([azimuth = 0, elevation = 0]): Direction => [azimuth, elevation],
);
export const NAMES: ValueType<readonly string[]> = {
  kind: 'text',
  takes: 'names parted by commas',
  keywords: [],
  takesBlank: true,
  read: (text) => text.split(',').flatMap((name) => name.trim() || []),
};

const COLOR_NUMBERS = numbers(
  [3, 4],
  'red, green, blue and perhaps alpha, each from 0 to 1',
  (values, place): Color => {
    if (values.some((value) => value !== clamped(value))) place.warn('bad-value', 'is held to the range from 0 to 1');
    const [red = 0, green = 0, blue = 0, alpha = 1] = values.map(clamped);
    return [red, green, blue, alpha];
  },
);
const HEX_COLOR = /^\s*#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})\s*$/i;

function readHexColor(text: string): Color | undefined {
  const digits = HEX_COLOR.exec(text)?.[1];
  const pairs = digits && (digits.length > 4 ? digits : digits.replace(/./g, '$&$&')).match(/../g);
  if (!pairs) return undefined;
  const [red = 0, green = 0, blue = 0, alpha = 1] = pairs.map((pair) => Number.parseInt(pair, 16) / 255);
  return [red, green, blue, alpha];
}

const COLOR_CODE: ValueType<Color> = {
  ...COLOR_NUMBERS,
  takes: `${COLOR_NUMBERS.takes}, or #rrggbb`,
  read: (text, place) => readHexColor(text) ?? COLOR_NUMBERS.read(text, place),
};
export const COLOR: ValueType<Color> = {
  ...orKeywords(COLOR_CODE, {
    WHITE: [1, 1, 1, 1],
    BLACK: [0, 0, 0, 1],
    RED: [1, 0, 0, 1],
    GREEN: [0, 1, 0, 1],
    BLUE: [0, 0, 1, 1],
    CYAN: [0, 1, 1, 1],
    YELLOW: [1, 1, 0, 1],
    PURPLE: [1, 0, 1, 1],
    SKY: [0.2, 0.2, 0.4, 1],
  }),
  kind: 'color',
};

export const FILE_OR_COLOR: ValueType<FileName | Color> = {
  ...FILE,
  takes: 'the name of a picture, or a colour',
  keywords: COLOR.keywords,
  read(text, place) {
    // A file name such as `1.2.3.png` also starts with three numbers, and must not be taken for a colour.
    const mayBeColor = /^[\d\s.,+-]+$/.test(text) || !/\d/.test(text) || HEX_COLOR.test(text);
    return (mayBeColor ? COLOR.read(text, place) : undefined) ?? FILE.read(text, place);
  },
};

export const FADE: ValueType<Placement['fade']> = {
  kind: 'numbers',
  takes: 'pairs of seconds and opacity, or one opacity',
  keywords: [],
  read(text, place) {
    const values = expectedNumbers(text, place, (count) => count === 1 || count % 2 === 0);
    if (!values) return undefined;
    if (values.length === 1) values.unshift(0);
    const opacities = new Map<number, number>();
    for (let index = 0; index < values.length; index += 2) {
      opacities.set(values[index] ?? 0, clamped(values[index + 1] ?? 1));
    }
    return [...opacities].sort(([a], [b]) => a - b);
  },
};

export const RATIO = orKeywords<number, number>(
  { kind: 'text', takes: 'width:height or one number', keywords: [], read: readRatio },
  { Desktop: 1.25, 'Reality Theatre': 3 },
);

export const ENV_SETTING: ValueType<EnvSetting> = {
  kind: 'text',
  takes: 'NAME=value',
  keywords: [],
  read(text, { at }) {
    const equals = text.indexOf('=');
    const name = text.slice(0, Math.max(equals, 0)).trim();
    return name === '' ? undefined : { name, value: text.slice(equals + 1).trim(), at };
  },
};

function readRatio(text: string, place: ValueContext): number | undefined {
  const parts = text.split(/[:/x×]/, 3);
  if (parts.length > 2) return undefined;
  const [width = 0, height = 1] = parts.map((part) => POSITIVE.read(part, place) ?? Number.NaN);
  return Number.isFinite(width / height) && width / height > 0 ? width / height : undefined;
}

function clamped(value: number): number {
  return Math.min(Math.max(value, 0), 1);
}
