/** Defines the tree of records that both the text and the binary form of FBX hold. */
import type { SourcePosition } from '../../../../../schema/diagnostics/diagnostic.ts';

export type Numbers = Float64Array | Float32Array | Int32Array | Uint8Array;

/**
 * An integer is a `bigint` only if a `number` cannot hold it exactly. A function stands for an array, which is unpacked
 * only if it is needed. A `Uint8Array` holds the bytes of an embedded file.
 */
export type Value = number | bigint | string | Uint8Array | (() => Numbers);

export interface FbxRecord {
  readonly name: string;
  readonly values: Value[];
  readonly children: FbxRecord[];
  /** In a binary file, the column is the byte offset. */
  readonly at: SourcePosition;
}

export interface ParsedFile {
  /** This has the records that were read in full, up to any fault. */
  readonly root: FbxRecord;
  /** For example, this is 7400 for FBX 7.4. It is 0 if the file does not say. */
  readonly version: number;
  /** `cause` is a clause that says what is wrong and where. */
  readonly fault: { readonly cause: string; readonly at: SourcePosition } | null;
}

const MAX_RECORDS = 10_000_000;
export const TOO_MANY_RECORDS = { count: MAX_RECORDS, fault: `has more than ${MAX_RECORDS / 1e6} million fields` };

export const newRecord = (name: string, at: SourcePosition): FbxRecord => ({ name, values: [], children: [], at });

export function childOf(record: FbxRecord | undefined, name: string): FbxRecord | undefined {
  return record?.children.find((child) => child.name === name);
}

export function childrenOf(record: FbxRecord | undefined, name: string): FbxRecord[] {
  return record?.children.filter((child) => child.name === name) ?? [];
}

export function asText(value: Value | undefined): string {
  return value === undefined || typeof value === 'object' || typeof value === 'function' ? '' : String(value);
}

export function asNumber(value: Value | undefined): number {
  return typeof value === 'number' || typeof value === 'bigint' ? Number(value) : Number.NaN;
}

/** Returns the first value of the child with this name, or an empty string. */
export function textIn(record: FbxRecord | undefined, name: string): string {
  return asText(childOf(record, name)?.values[0]);
}

/** Returns the numbers of the child with this name. Version 7 stores them as one array, and version 6 one by one. */
export function numbersIn(record: FbxRecord | undefined, name: string): Numbers {
  const values = childOf(record, name)?.values ?? [];
  if (typeof values[0] === 'function') return values[0]();
  const numbers = new Float64Array(values.length);
  for (let index = 0; index < values.length; index++) numbers[index] = asNumber(values[index]);
  return numbers;
}

export function exactInteger(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}
