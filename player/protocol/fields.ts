/**
 * These are the schemas of fields that many messages have.
 *
 * A message is checked with `v.is` and then used as it arrived. It is never replaced by the output of `v.parse`, which
 * would strip the fields that a newer peer has added. A message's schema therefore must not transform or give defaults.
 *
 * The page imports only types from files that use valibot, so that the library stays out of its bundle.
 */
import * as v from 'valibot';
import type { Step } from '../timeline/steps/when.ts';

type DeepReadonly<Value> = Value extends object ? { readonly [Key in keyof Value]: DeepReadonly<Value[Key]> } : Value;

/** This is the type of the values that a schema accepts. */
export type Infer<Schema extends v.GenericSchema> = DeepReadonly<v.InferInput<Schema>>;

const MAX_NAME_LENGTH = 4096;

/** `v.number()` alone accepts infinity, which JSON can spell as `1e999`. */
export const finite = v.pipe(v.number(), v.finite());
export const integer = v.pipe(v.number(), v.integer());

/** This accepts a name, a path or an address. Text of any length, such as base64, uses `v.string()`. */
export const shortText = v.pipe(v.string(), v.maxLength(MAX_NAME_LENGTH));

export const step: v.GenericSchema<Step> = v.object({ slide: integer, layer: integer });

/** This stands for the argument of a request that takes none. The sender may leave it out or send null. */
export const nothing = v.custom<undefined>((value) => value === undefined || value === null);

/** Checks every value of an object. `v.record` would skip those under `constructor`, `prototype` and `__proto__`. */
export function recordOf<Value>(schema: v.GenericSchema<Value>): v.GenericSchema<Record<string, Value>> {
  return v.custom(
    (record) =>
      typeof record === 'object' && record !== null && Object.values(record).every((value) => v.is(schema, value)),
  );
}
