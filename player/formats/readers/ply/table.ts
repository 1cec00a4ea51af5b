import type { PlyElement } from './header.ts';
import { numberAt, type PlyType } from './types.ts';

/** This holds the values of one list property, row after row, and the length of each row's list. */
export interface PlyList {
  readonly lengths: Int32Array;
  readonly values: Int32Array | Float64Array;
}

/** This says where the single numbers of an element's rows are stored. */
export interface Rows {
  readonly view: DataView;
  readonly rowBytes: number;
  readonly littleEndian: boolean;
  readonly columns: ReadonlyMap<string, { readonly offset: number; readonly type: PlyType }>;
}

type Numbers = Float32Array | Float64Array | Int32Array | Uint32Array;

/** A table holds the rows of one element of a PLY file. Readers copy the columns that they need out of it. */
export class PlyTable {
  readonly element: PlyElement;
  /** This is less than the element's count if the file is cut short. */
  readonly count: number;
  readonly lists: ReadonlyMap<string, PlyList>;
  readonly #rows: Rows;

  constructor(element: PlyElement, count: number, rows: Rows, lists: ReadonlyMap<string, PlyList>) {
    this.element = element;
    this.count = count;
    this.lists = lists;
    this.#rows = rows;
  }

  /** Returns whether each of the names is a property that holds a single number. */
  has(...names: readonly string[]): boolean {
    return names.every((name) => this.#rows.columns.has(name));
  }

  /** Returns a property's type as the header declares it. */
  typeOf(name: string): PlyType | undefined {
    return this.element.properties.find((property) => property.name === name)?.type;
  }

  /** Returns whether a column may hold more digits than a `Float32Array` keeps. */
  needsDoubles(name: string): boolean {
    const type = this.#rows.columns.get(name)?.type;
    return type !== undefined && type.bytes > (type.kind === 'float' ? 4 : 2);
  }

  /** Returns the named properties side by side, row after row. A property that is missing is 0. */
  read<Values extends Numbers>(names: readonly string[], Type: new (length: number) => Values): Values {
    const { view, rowBytes, littleEndian, columns } = this.#rows;
    const values = new Type(this.count * names.length);
    const size = names.length;
    for (const [first, name] of names.entries()) {
      const column = columns.get(name);
      if (!column) continue;
      const { type } = column;
      for (let to = first, from = column.offset; to < values.length; to += size, from += rowBytes) {
        values[to] = numberAt(view, from, type, littleEndian);
      }
    }
    return values;
  }
}
