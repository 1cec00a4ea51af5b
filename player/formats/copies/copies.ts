import type { Diagnostic } from '../../../schema/diagnostics/diagnostic.ts';

/** For each copy: three rows of its matrix, then its colour. */
export const COPY_LENGTH = 16;

export interface Copies {
  /** The visible ones, the opaque first. */
  readonly values: Float32Array;
  readonly translucent: boolean;
  readonly diagnostics: Diagnostic[];
}
