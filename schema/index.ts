export type { Diagnostic, Problem, Severity, SourcePosition } from './diagnostic.ts';
export { type FileUse, fileNamesOf, type UsedFile } from './files.ts';
export { isObject, objectsOf, stackOf } from './items.ts';
export { MAX_SHOW_BYTES } from './limits.ts';
export { type ReadOptions, type ReadResult, readShow } from './read.ts';
export type * from './show.ts';
