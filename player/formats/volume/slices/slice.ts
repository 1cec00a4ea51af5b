import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Voxels } from '../description.ts';

/** This is one decoded file of a stack. Its bottom row comes first, and its values run from 0 to 1. */
export interface Slice {
  readonly voxels: Voxels;
  readonly notes: readonly Problem[];
}
