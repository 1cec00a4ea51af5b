/** Has the small readers from which the reader of each type of property is put together. */
import { newObject, type OsgObject, type Scalar, type Value } from './objects.ts';
import type { Stream } from './streams.ts';

export interface ObjectSource {
  readonly stream: Stream;
  readonly version: number;
  object(): OsgObject | null;
  image(): OsgObject | null;
  /** Reads an array as files before version 112 store it. */
  array(): OsgObject | null;
}

export type Read = (source: ObjectSource, owner: OsgObject) => Value;

const SCALARS: Readonly<Record<string, Scalar>> = { f: 'f32', d: 'f64', i: 'i32', u: 'u32' };

export function numeric(type: string): Read {
  const [count, scalar = 'f32'] = [Number.parseInt(type, 10), SCALARS[type.slice(-1)]];
  return ({ stream }) => (count ? Array.from({ length: count }, () => stream.number(scalar)) : stream.number(scalar));
}

export const flag: Read = ({ stream }) => stream.flag();
export const string: Read = ({ stream }) => stream.string();
export const constant: Read = ({ stream }) => stream.constant();
export const object: Read = (source) => source.object();
export const array: Read = (source) => source.array();

export const all =
  (...parts: Read[]): Read =>
  (source, owner) =>
    parts.map((part) => part(source, owner));

export const labelled =
  (read: Read): Read =>
  (source, owner) => {
    source.stream.label();
    return read(source, owner);
  };

export const braced =
  (read: Read): Read =>
  (source, owner) => {
    source.stream.open();
    const value = read(source, owner);
    source.stream.close();
    return value;
  };

export const inText =
  (read: Read): Read =>
  (source, owner) =>
    (source.stream.bytes ? read : braced(read))(source, owner);

export const flagged =
  (read: Read): Read =>
  (source, owner) =>
    source.stream.flag() ? read(source, owner) : null;

/**
 * Makes a reader for a count followed by that many items. `wrap` reads the braces around the items. An empty list has
 * braces only if `always` is set.
 */
export function listOf(read: Read, wrap = braced, always = true): Read {
  return (source, owner) => {
    const count = source.stream.count();
    const items: Read = () => {
      const found: Value[] = [];
      while (found.length < count && !source.stream.failed) found.push(read(source, owner));
      return found;
    };
    return count > 0 || always ? wrap(items)(source, owner) : [];
  };
}

/** Makes a reader that gathers its parts into an object of the given type, under the given names. */
export const record =
  (type: string, parts: Readonly<Record<string, Read>>): Read =>
  (source, owner) => {
    const made = newObject(type, source.stream.at);
    for (const [name, read] of Object.entries(parts)) made.fields.set(name, read(source, owner));
    return made;
  };

export const labelledNumber = (type: string): Read => labelled(numeric(type));
