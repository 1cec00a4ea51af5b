/** Reads the header of a PLY file, which declares its elements and their properties. */
import type { SourcePosition } from '../../../../schema/diagnostics/diagnostic.ts';
import { NEWLINE, RETURN, TextScanner } from '../../common/text-scanner.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import { type PlyType, typeNamed } from './types.ts';

export interface PlyProperty {
  /** This is in lower case. */
  readonly name: string;
  readonly type: PlyType;
  /** A list starts with its length, which has this type. It is null for a single number. */
  readonly lengthType: PlyType | null;
}

export interface PlyElement {
  /** This is in lower case. */
  readonly name: string;
  readonly count: number;
  readonly properties: PlyProperty[];
  readonly at: SourcePosition;
}

const ENCODINGS = ['ascii', 'binary_little_endian', 'binary_big_endian'] as const;

export interface PlyHeader {
  readonly encoding: (typeof ENCODINGS)[number];
  readonly elements: readonly PlyElement[];
  readonly comments: readonly { readonly text: string; readonly at: SourcePosition }[];
  /** The data starts at this offset, which is on this line. */
  readonly body: { readonly offset: number; readonly line: number };
}

const MAX_HEADER_LINES = 20_000;

function propertyOf(words: readonly string[]): PlyProperty | null {
  const isList = words[0] === 'list';
  const [typeName = '', ...name] = words.slice(isList ? 2 : 0);
  const [type, lengthType] = [typeNamed(typeName), isList ? typeNamed(words[1] ?? '') : null];
  return type && lengthType !== undefined ? { name: name.join(' '), type, lengthType } : null;
}

/** Throws `model-unreadable` if the header is cut short, or does not tell how to read the data. */
export function readPlyHeader(bytes: Uint8Array, builder: ModelBuilder): PlyHeader {
  const scanner = new TextScanner(bytes, () => {});
  if (!scanner.hasMoreInText() || !/^ply\b/i.test(scanner.restOfLine())) {
    throw builder.unreadable('it does not start with the word "ply", as a PLY file does');
  }
  const endsLinesWithReturn = bytes[scanner.at] === RETURN && bytes[scanner.at + 1] !== NEWLINE;
  const elements: PlyElement[] = [];
  const comments: PlyHeader['comments'][number][] = [];
  let encoding: PlyHeader['encoding'] | undefined;

  while (scanner.hasMoreInText() && scanner.line < MAX_HEADER_LINES) {
    const at = scanner.position;
    const text = scanner.restOfLine();
    const [keyword, ...words] = text.toLowerCase().split(/\s+/);
    const fault = (cause: string): Error => builder.unreadable(`line ${at.line}, "${text.slice(0, 60)}", ${cause}`);
    if (keyword === 'format') {
      encoding = ENCODINGS.find((known) => known === words[0]);
      if (!encoding) throw fault('names no encoding that PLY has');
    } else if (keyword === 'element') {
      const [name = '', count = ''] = words;
      if (!/^\d+$/.test(count)) throw fault('does not say how many there are');
      elements.push({ name, count: Number(count), properties: [], at });
    } else if (keyword === 'property') {
      const [property, element] = [propertyOf(words), elements.at(-1)];
      if (!property) throw fault('names no type that PLY has');
      if (!element) throw fault('comes before any element');
      element.properties.push(property);
    } else if (keyword === 'end_header') {
      if (!encoding) throw builder.unreadable('its header has no "format" line');
      // Binary data may start with the byte of a line feed, which is then no part of the line's end.
      if (endsLinesWithReturn) scanner.at++;
      else scanner.nextLine();
      return { encoding, elements, comments, body: { offset: Math.min(scanner.at, bytes.length), line: at.line + 1 } };
    } else {
      // Some writers leave out the word "comment".
      comments.push({ text: text.replace(/^(comment|obj_info)\s*/i, ''), at });
    }
  }
  throw builder.unreadable('it ends within its header, or has no "end_header" line');
}
