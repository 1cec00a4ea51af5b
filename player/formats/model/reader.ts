/** Defines what each model format implements. `../read-model.ts` lists the implementations. */
import type { ModelNode } from './description.ts';
import type { ModelBuilder } from './model-builder.ts';
import type { StreamedFile } from './streamed-file.ts';

export interface ReaderContext {
  readonly builder: ModelBuilder;
  /** These are OpenSceneGraph's reader options, such as `noRotation`, as the show gives them. */
  readonly options: string;
  /** Reads another model of any format. Call it only from the callback of `builder.include`. */
  readNested(bytes: Uint8Array): Promise<ModelNode[]>;
}

/** A reader parses a whole file and returns its top-level nodes. */
export type Reader = (bytes: Uint8Array, context: ReaderContext) => ModelNode[] | Promise<ModelNode[]>;

/** A streaming reader can start before the whole file has been downloaded. */
export type StreamingReader = (bytes: Uint8Array | StreamedFile, context: ReaderContext) => Promise<ModelNode[]>;
