/** A `$name` stands for the number that a property has at each moment. */
import type { Box } from '../common/types.ts';
import type { ValueType } from '../common/value-type.ts';
import { BOX, NUMBER } from '../common/values.ts';

/** A string is the name of a property, without its `$`. */
export type Variable = number | string;

const WHOLE_BOX: Box = [0, 0, 0, 1, 1, 1];

/** Makes a type that reads `$name` too. */
export function orProperty(type: ValueType<number>): ValueType<Variable> {
  return {
    kind: 'text',
    takes: `${type.takes}, or $name for a property`,
    keywords: [],
    read: (text, place) => /^\s*\$(\S+)\s*$/.exec(text)?.[1] ?? type.read(text, place),
  };
}

const CORNER = orProperty(NUMBER);

export const VARIABLE_BOX: ValueType<readonly Variable[]> = {
  kind: 'text',
  takes: `${BOX.takes}, each a number or $name for a property`,
  keywords: [],
  read(text, place) {
    if (!text.includes('$')) return BOX.read(text, place);
    const corners = text
      .trim()
      .split(/\s+/)
      .map((word) => CORNER.read(word, place));
    return corners.length === 6 && corners.every((corner) => corner !== undefined) ? corners : undefined;
  },
};

export interface Region {
  /** The part to show, in fractions of the bounding box. A side that a property moves is uncut here. */
  readonly region: Box | null;
  /** If the region holds a `$name`, this has a property's name or null for each of its six numbers. */
  readonly regionProperties?: readonly (string | null)[];
}

export function regionOf(typed: readonly Variable[] | null): Region {
  if (!typed) return { region: null };
  const at = (index: 0 | 1 | 2 | 3 | 4 | 5): number => {
    const corner = typed[index];
    return typeof corner === 'number' ? corner : WHOLE_BOX[index];
  };
  const names = typed.map((corner) => (typeof corner === 'string' ? corner : null));
  return {
    region: [at(0), at(1), at(2), at(3), at(4), at(5)],
    ...(names.some(Boolean) && { regionProperties: names }),
  };
}
