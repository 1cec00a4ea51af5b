import type { ModelNode } from './description.ts';
import type { ModelBuilder } from './model-builder.ts';
import type { StreamedFile } from './streamed-file.ts';

export interface ReaderContext {
  readonly builder: ModelBuilder;
  /** OpenSceneGraph's reader options, as the show gives them. */
  readonly options: string;
  /** Reads another model, of any format, within `reading.include`. */
  readNested(bytes: Uint8Array): Promise<ModelNode[]>;
}

/** Gives the file's top nodes. */
export type Reader = (bytes: Uint8Array, context: ReaderContext) => ModelNode[] | Promise<ModelNode[]>;

/** It can begin before all of the file is there. */
export type StreamingReader = (bytes: Uint8Array | StreamedFile, context: ReaderContext) => Promise<ModelNode[]>;
