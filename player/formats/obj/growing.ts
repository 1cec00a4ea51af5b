/** A list of numbers that doubles as it fills. */
export class Growing<Values extends Float64Array | Int32Array> {
  length = 0;
  values: Values;

  constructor(values: Values) {
    this.values = values;
  }

  push(value: number): void {
    if (this.length === this.values.length) {
      const larger = new (this.values.constructor as new (length: number) => Values)(this.length * 2 + 16);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length++] = value;
  }
}

export type Integers = Growing<Int32Array>;
export type Reals = Growing<Float64Array>;
export const integers = (): Integers => new Growing(new Int32Array());
export const reals = (): Reals => new Growing(new Float64Array());
