/** Puts a model of Gaussian splats on the graphics card. `../load-model.ts` loads this module only for such a model. */

import type { Splats } from '../../../formats/geometry/splats.ts';
import type { ModelNode } from '../../../formats/model/description.ts';
import { ALL_PARTS, flattenGraph } from '../graph/flat-graph.ts';
import type { LoadedModel } from '../graph/loaded-model.ts';
import { SplatBuffers } from './buffers.ts';
import { SplatInstance } from './splat-instance.ts';

const COPIES_AS_POINTS = {
  code: 'model-unsupported',
  severity: 'warning',
  message: 'Splats that have "instances" are drawn as coloured points.',
  advice: 'Give each copy a <model> of its own.',
} as const;

/** `points` is the same model, drawn as the splats' centres. */
export function splatModelOf(root: ModelNode, splats: Splats, points: LoadedModel): LoadedModel {
  const buffers = new SplatBuffers(splats);
  return {
    ...points,
    bytes: points.bytes + buffers.bytes,
    problemWithCopies: COPIES_AS_POINTS,
    instantiate(object, copies, grouping) {
      const [placed] = flattenGraph(root, grouping ? ALL_PARTS : object).meshes;
      if (!placed || copies) return points.instantiate(object, copies, grouping);
      return new SplatInstance(buffers, placed, object.region, grouping);
    },
    dispose(): void {
      buffers.dispose();
      points.dispose();
    },
  };
}
