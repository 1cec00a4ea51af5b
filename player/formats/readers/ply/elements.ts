/** Reads the data of a PLY file into a table for each element. It knows nothing of what the elements mean. */
import { TextScanner } from '../../common/text-scanner.ts';
import { floatList, intList } from '../../geometry/growable-array.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { PlyElement, PlyHeader, PlyProperty } from './header.ts';
import { type PlyList, PlyTable, type Rows } from './table.ts';
import { numberAt, type PlyType } from './types.ts';

const [HASH, LETTER_C] = [35, 99];
const DOUBLE: PlyType = { bytes: 8, kind: 'float' };

/** A source gives the numbers of the data one after another. Past the end it gives 0, and sets `ended`. */
interface Source {
  ended: boolean;
  /** The rest of the data holds at most this many numbers. */
  room(): number;
  number(type: PlyType): number;
  listLength(type: PlyType, startsRow: boolean): number;
  endRow(): void;
}

class BinarySource implements Source {
  ended = false;
  at: number;
  readonly view: DataView;
  readonly littleEndian: boolean;
  readonly #length: number;

  constructor(bytes: Uint8Array, { body, encoding }: PlyHeader) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.at = body.offset;
    this.littleEndian = encoding === 'binary_little_endian';
    this.#length = bytes.length;
  }

  room(): number {
    return this.#length - this.at;
  }

  number(type: PlyType): number {
    const { at } = this;
    if (at + type.bytes > this.#length) {
      this.ended = true;
      return 0;
    }
    this.at = at + type.bytes;
    return numberAt(this.view, at, type, this.littleEndian);
  }

  listLength(type: PlyType): number {
    return this.number(type);
  }

  endRow(): void {}
}

class TextSource implements Source {
  ended = false;
  readonly #scanner: TextScanner;
  readonly #builder: ModelBuilder;
  readonly #header: PlyHeader;
  #hasLineForEachRow: boolean | undefined;

  constructor(bytes: Uint8Array, header: PlyHeader, builder: ModelBuilder) {
    this.#scanner = new TextScanner(bytes.subarray(header.body.offset), (at) =>
      builder.warnDamaged(at, 'A number cannot be read, and is taken as 0.'),
    );
    this.#scanner.line = header.body.line;
    this.#builder = builder;
    this.#header = header;
  }

  room(): number {
    return Math.ceil((this.#scanner.bytes.length - this.#scanner.at) / 2);
  }

  number(): number {
    const scanner = this.#scanner;
    while (scanner.hasMoreInText()) {
      // Comments belong in the header, but files that were edited by hand have them among the rows too.
      const first = scanner.bytes[scanner.at];
      if (first !== LETTER_C && first !== HASH) return scanner.number();
      const [at, text] = [scanner.at, scanner.restOfLine()];
      if (/^(#|comment\b)/.test(text)) continue;
      scanner.at = at;
      return scanner.number();
    }
    this.ended = true;
    return 0;
  }

  /** A list that the header declares is sometimes left off the end of each line. */
  listLength(_: PlyType, startsRow: boolean): number {
    return startsRow || this.#scanner.hasMoreOnLine() ? this.number() : 0;
  }

  /** What is left on a line is either the next row or something that the header does not declare. */
  endRow(): void {
    const scanner = this.#scanner;
    if (!scanner.hasMoreOnLine()) return;
    if (this.#hasLineForEachRow === undefined) {
      const lines = new TextScanner(scanner.bytes, () => {});
      while (lines.at < lines.bytes.length) lines.nextLine();
      this.#hasLineForEachRow = lines.line > this.#header.elements.reduce((sum, { count }) => sum + count, 0);
    }
    if (!this.#hasLineForEachRow) return;
    if (/^[-+.\d]/.test(String.fromCharCode(scanner.bytes[scanner.at] as number))) {
      this.#builder.warnDamaged(scanner.position, 'Numbers that the header does not declare are left out.');
    }
    scanner.nextLine();
  }
}

function layoutOf(properties: readonly PlyProperty[]): Pick<Rows, 'rowBytes' | 'columns'> {
  const columns = new Map<string, { offset: number; type: PlyType }>();
  let rowBytes = 0;
  for (const { name, type } of properties) {
    if (!columns.has(name)) columns.set(name, { offset: rowBytes, type });
    rowBytes += type.bytes;
  }
  return { rowBytes, columns };
}

/** Binary rows without lists are all of one length, so they are left where they are in the file. */
function tableInPlace(element: PlyElement, source: BinarySource): PlyTable {
  const layout = layoutOf(element.properties);
  const count = Math.min(element.count, Math.floor(source.room() / layout.rowBytes));
  const view = new DataView(source.view.buffer, source.view.byteOffset + source.at, count * layout.rowBytes);
  source.at += view.byteLength;
  return new PlyTable(element, count, { ...layout, view, littleEndian: source.littleEndian }, new Map());
}

function parsedTable(element: PlyElement, source: Source, builder: ModelBuilder): PlyTable {
  const { properties } = element;
  const singles = properties.filter(({ lengthType }) => !lengthType);
  const most = Math.min(element.count, Math.floor(source.room() / Math.max(1, singles.length)));
  builder.checkBudget(most * properties.length);
  const view = new DataView(new ArrayBuffer(most * singles.length * DOUBLE.bytes));
  const lists = properties.map(({ type, lengthType }) => {
    if (!lengthType) return null;
    const values = type.kind === 'float' ? floatList() : intList();
    // Most lists are triangles. Starting with room for them saves copying the longest array of the file.
    if (type.kind !== 'float') values.values = new Int32Array(most * 3);
    return { lengths: new Int32Array(most), values };
  });

  let count = 0;
  for (let to = 0; count < most; count++) {
    for (let index = 0; index < properties.length; index++) {
      const { type, lengthType } = properties[index] as PlyProperty;
      const list = lists[index];
      if (!list) {
        view.setFloat64(to, source.number(type), true);
        to += DOUBLE.bytes;
        continue;
      }
      const length = Math.floor(source.listLength(lengthType as PlyType, index === 0));
      if (!(length >= 0 && length <= source.room())) source.ended = true;
      if (source.ended) break;
      list.lengths[count] = length;
      for (let item = 0; item < length; item++) list.values.push(source.number(type));
    }
    if (source.ended) break;
    source.endRow();
  }

  const named = new Map<string, PlyList>();
  for (const [index, list] of lists.entries()) {
    if (!list) continue;
    const lengths = list.lengths.subarray(0, count);
    const used = count === element.count ? list.values.length : lengths.reduce((sum, length) => sum + length, 0);
    named.set((properties[index] as PlyProperty).name, { lengths, values: list.values.values.subarray(0, used) });
  }
  const layout = layoutOf(singles.map((property) => ({ ...property, type: DOUBLE })));
  return new PlyTable(element, count, { ...layout, view, littleEndian: true }, named);
}

/**
 * Returns a table for each element that has rows, by its name. If the file is cut short, this warns and returns the
 * whole rows that it has.
 */
export function readPlyElements(bytes: Uint8Array, header: PlyHeader, builder: ModelBuilder): Map<string, PlyTable> {
  const source = header.encoding === 'ascii' ? new TextSource(bytes, header, builder) : new BinarySource(bytes, header);
  const tables = new Map<string, PlyTable>();
  for (const element of header.elements) {
    if (element.count === 0 || element.properties.length === 0) continue;
    const isFixed = source instanceof BinarySource && element.properties.every(({ lengthType }) => !lengthType);
    const table = isFixed ? tableInPlace(element, source) : parsedTable(element, source, builder);
    if (table.count > 0 && !tables.has(element.name)) tables.set(element.name, table);
    if (table.count < element.count) {
      const held = `${table.count} of the ${element.count} "${element.name}" elements`;
      builder.warnDamaged(element.at, `The file is cut short: it holds ${held} that its header declares.`);
      break;
    }
  }
  return tables;
}
