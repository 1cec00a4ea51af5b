/**
 * Defines what `.osgt`, `.osgb` and `.ive` files are parsed into: objects whose properties have their `.osgt` names.
 */
import type { SourcePosition } from '../../../../schema/diagnostics/diagnostic.ts';
import type { PictureSource } from '../../model/description.ts';
import type { StoredImage } from '../osg/syntax/blocks.ts';

export type Numbers = ArrayLike<number> & Iterable<number>;

/** An enum constant is a string if it comes from a text file, and a number if it comes from a binary one. */
export type Value = number | string | boolean | null | OsgObject | Numbers | readonly Value[];

export interface OsgObject extends SourcePosition {
  /** This is the name of the class, without `osg::`. */
  readonly type: string;
  readonly fields: Map<string, Value>;
  /** An `Image` object has its embedded picture here. */
  content?: PictureSource['content'];
  stored?: StoredImage;
}

export function isObject(value: Value | undefined): value is OsgObject {
  return typeof value === 'object' && value !== null && 'fields' in value;
}

export function newObject(
  type: string,
  { line, column }: SourcePosition,
  fields: Record<string, Value> = {},
): OsgObject {
  return { type: type.replace(/^osg::/, ''), line, column, fields: new Map(Object.entries(fields)) };
}

export type Scalar = 'i8' | 'u8' | 'i16' | 'u16' | 'i32' | 'u32' | 'f32' | 'f64';

const LETTERS: Readonly<Record<string, Scalar>> = {
  ...{ '': 'f32', d: 'f64', b: 'i8', ub: 'u8', s: 'i16', us: 'u16', i: 'i32', ui: 'u32' },
  ...{ Float: 'f32', Double: 'f64', Byte: 'i8', UByte: 'u8', Short: 'i16', UShort: 'u16', Int: 'i32', UInt: 'u32' },
};

/**
 * Returns the scalar type and the components per entry of an array or `DrawElements` class, or null for any other
 * class.
 */
export function arrayLayoutOf(type: string): { scalar: Scalar; size: number } | null {
  const [, size = '1', letters, word, element] =
    /^(?:Vec([234])([a-z]*)Array|(\w+)Array|DrawElements(\w+))$/.exec(type) ?? [];
  const key = letters === 'f' ? '' : (letters ?? word ?? element ?? '?');
  const scalar = Object.hasOwn(LETTERS, key) && LETTERS[key];
  return scalar ? { scalar, size: Number(size) } : null;
}
