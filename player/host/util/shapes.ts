/** Checks that a message from outside has the shape that its type says. */
export type Check = (value: unknown) => boolean;

const MAX_NAME_LENGTH = 4096;

export const isNothing: Check = (value) => value === undefined || value === null;
export const isText: Check = (value) => typeof value === 'string';
export const isName: Check = (value) => typeof value === 'string' && value.length <= MAX_NAME_LENGTH;

export function optional(check: Check): Check {
  return (value) => value === undefined || check(value);
}

export function oneOf(...allowed: readonly unknown[]): Check {
  return (value) => allowed.includes(value);
}

export function shaped(fields: Readonly<Record<string, Check>>): Check {
  return (value) =>
    typeof value === 'object' &&
    value !== null &&
    Object.entries(fields).every(([name, check]) => check((value as Record<string, unknown>)[name]));
}

export function listOf(check: Check): Check {
  return (value) => Array.isArray(value) && value.every(check);
}

export const isBoolean = oneOf(true, false);
export const isStep = shaped({ slide: Number.isInteger, layer: Number.isInteger });

export const isNumber: Check = Number.isFinite;

export function orNull(check: Check): Check {
  return (value) => value === null || check(value);
}

export function anyOf(...checks: readonly Check[]): Check {
  return (value) => checks.some((check) => check(value));
}

export function numbers(count: number): Check {
  return (value) => Array.isArray(value) && value.length === count && value.every(isNumber);
}

export function recordOf(check: Check): Check {
  return (value) => typeof value === 'object' && value !== null && Object.values(value).every(check);
}
