export type { Diagnostic, Problem, Severity, SourcePosition } from './diagnostics/diagnostic.ts';
export { MAX_SHOW_BYTES } from './diagnostics/limits.ts';
export { type ReadOptions, type ReadResult, readShow } from './read.ts';
export { type FileUse, fileNamesOf, type UsedFile } from './show/files.ts';
export { isObject, objectsOf, stackOf } from './show/items.ts';
export type * from './show/show.ts';
