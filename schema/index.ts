import { parseMarkdown } from './markdown/parse.ts';
import { type ReadOptions, type ReadResult, readShowWith } from './read.ts';

export type { Diagnostic, Problem, Severity, SourcePosition } from './diagnostics/diagnostic.ts';
export { MAX_SHOW_BYTES } from './diagnostics/limits.ts';
export type { FileUse, UsedFile } from './objects/object-kind.ts';
export { fileNamesOf } from './show/files.ts';
export { isObject, objectsOf, stackOf } from './show/items.ts';
export type * from './show/show.ts';
export type { ReadOptions, ReadResult };

/** Reads a show from the bytes of its file. It never throws. */
export function readShow(bytes: Uint8Array, options: ReadOptions = {}): ReadResult {
  return readShowWith(parseMarkdown, bytes, options);
}
