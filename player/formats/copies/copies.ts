import type { Diagnostic } from '../../../schema/diagnostics/diagnostic.ts';

/** Each copy of a model takes this many numbers: three rows of its matrix, then its RGBA colour. */
export const COPY_LENGTH = 16;

/** A show's `instances` table is read into this, and the scene draws one instance of the model for each row. */
export interface Copies {
  /** This holds `COPY_LENGTH` numbers for each visible copy. The opaque copies come first. */
  readonly values: Float32Array;
  readonly translucent: boolean;
  readonly diagnostics: Diagnostic[];
}
