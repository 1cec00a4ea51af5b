export type { Diagnostic, Problem, Severity, SourcePosition } from './diagnostics/diagnostic.ts';
export { MAX_SHOW_BYTES } from './diagnostics/limits.ts';
export type { FileUse, UsedFile } from './objects/object-kind.ts';
export { type ReadOptions, type ReadResult, readShow } from './read.ts';
export { fileNamesOf } from './show/files.ts';
export { isObject, objectsOf, stackOf } from './show/items.ts';
export type * from './show/show.ts';
