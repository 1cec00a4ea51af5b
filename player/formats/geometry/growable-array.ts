/**
 * Capacity that is never written to costs no memory, whereas every copy does. So a long array grows eightfold, until it
 * is huge.
 */
const nextCapacity = (length: number): number => (length > 2 ** 14 && length < 2 ** 22 ? length * 8 : length * 2 + 16);

/**
 * Wraps a typed array that grows as numbers are pushed, for parsers that cannot know their counts in advance.
 * Only the first `length` entries of `values` are in use.
 */
class GrowableArray<Values extends Float64Array | Int32Array> {
  length = 0;
  values: Values;

  constructor(values: Values) {
    this.values = values;
  }

  push(value: number): void {
    if (this.length === this.values.length) this.#grow();
    this.values[this.length++] = value;
  }

  #grow(): void {
    const larger = new (this.values.constructor as new (length: number) => Values)(nextCapacity(this.length));
    larger.set(this.values);
    this.values = larger;
  }
}

export type IntList = GrowableArray<Int32Array>;
export type FloatList = GrowableArray<Float64Array>;
export const intList = (): IntList => new GrowableArray(new Int32Array());
export const floatList = (): FloatList => new GrowableArray(new Float64Array());
