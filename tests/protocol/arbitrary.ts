import fc from 'fast-check';
import * as v from 'valibot';

function unfiltered(schema) {
  const rule = (type) => schema.pipe?.find((item) => item.type === type);
  switch (schema.type) {
    case 'object':
      return fc.record(
        Object.fromEntries(Object.entries(schema.entries).map(([name, entry]) => [name, arbitraryOf(entry)])),
      );
    case 'array': {
      const length = rule('length')?.requirement;
      return fc.array(arbitraryOf(schema.item), { minLength: length ?? 0, maxLength: length ?? 3 });
    }
    case 'strict_tuple':
      return fc.tuple(...schema.items.map(arbitraryOf));
    case 'variant':
      return fc.oneof(...schema.options.map(arbitraryOf));
    case 'optional':
      return fc.option(arbitraryOf(schema.wrapped), { nil: undefined });
    case 'nullable':
      return fc.option(arbitraryOf(schema.wrapped));
    case 'picklist':
      return fc.constantFrom(...schema.options);
    case 'literal':
      return fc.constant(schema.literal);
    case 'boolean':
      return fc.boolean();
    case 'string':
      return rule('regex') ? fc.stringMatching(rule('regex').requirement) : fc.string({ unit: 'binary' });
    case 'number':
      // JSON cannot carry a negative zero.
      return rule('integer') ? fc.integer() : fc.double().filter((value) => !Object.is(value, -0));
    case 'custom':
      // These values suit `nothing` and `recordOf`.
      return fc.constantFrom(undefined, null, {});
    default:
      throw new Error(`Add the schema type "${schema.type}" to arbitraryOf`);
  }
}

/** Generates values that pass a message's schema, so that a new row is tested without an example of its own. */
export function arbitraryOf(schema) {
  return unfiltered(schema).filter((value) => v.is(schema, value));
}
