import type { Vec3 } from '../../../../../schema/show/show.ts';
import { asNumber, asText, type FbxRecord, type Value } from '../syntax/records.ts';

/** This lists how many values come before a property's own, by the name of its record. */
const LEADING_VALUES: Readonly<Record<string, number>> = { P: 4, Property: 3 };

/** These are the named values of an object. Those that it lacks come from the file's template for its class. */
export class Properties {
  readonly #own = new Map<string, readonly Value[]>();
  readonly #template: Properties | undefined;

  constructor(record: FbxRecord | undefined, template?: Properties) {
    this.#template = template;
    const list = record?.children.find(({ name }) => name === 'Properties70' || name === 'Properties60');
    for (const { name, values } of list?.children ?? []) {
      this.#own.set(asText(values[0]), values.slice(Object.hasOwn(LEADING_VALUES, name) ? LEADING_VALUES[name] : 4));
    }
  }

  /** Returns whether the object itself has this property, whatever its template says. */
  has(name: string): boolean {
    return this.#own.has(name);
  }

  names(): string[] {
    return [...this.#own.keys()];
  }

  #values(name: string): readonly Value[] {
    return this.#own.get(name) ?? (this.#template ? this.#template.#values(name) : []);
  }

  text(name: string): string {
    return asText(this.#values(name)[0]);
  }

  number<Fallback>(name: string, fallback: Fallback, index = 0): number | Fallback {
    const value = asNumber(this.#values(name)[index]);
    return Number.isFinite(value) ? value : fallback;
  }

  /** A property with one number gives that number three times. */
  vector<Fallback>(name: string, fallback: Fallback): Vec3 | Fallback {
    const x = this.number(name, null);
    return x === null ? fallback : [x, this.number(name, x, 1), this.number(name, x, 2)];
  }
}
