import type { ModelNode } from './description.ts';
import type { Reading } from './model-builder.ts';
import type { Arriving } from './streamed-file.ts';

export interface Context {
  readonly reading: Reading;
  /** OpenSceneGraph's reader options, as the show gives them. */
  readonly options: string;
  /** Reads another model, of any format, within `reading.include`. */
  readNested(bytes: Uint8Array): Promise<ModelNode[]>;
}

/** Gives the file's top nodes. */
export type Reader = (bytes: Uint8Array, context: Context) => ModelNode[] | Promise<ModelNode[]>;

/** It can begin before all of the file is there. */
export type EagerReader = (bytes: Uint8Array | Arriving, context: Context) => Promise<ModelNode[]>;
