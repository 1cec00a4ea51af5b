/** Loads the model outside which a volume is faint or hidden. */
import { Group, Matrix4, Vector3 } from 'three';
import { problemOf } from '../../../schema/diagnostics/diagnostic.ts';
import type { Model, Volume } from '../../../schema/show/show.ts';
import { motionOf } from '../../scene/motion.ts';
import type { ContentFrame, Detail, LoadContext } from '../../scene/object-content.ts';
import { loadPath } from '../../scene/tracks.ts';
import { loadModelContent } from '../model/model-content.ts';
import type { VolumeBox } from './geometry/box.ts';

export interface Hull {
  readonly group: Group;
  readonly animated: boolean;
  /** Moves the hull to the frame's time, within a volume that is drawn with the matrix `boxToEye`. */
  pose(frame: ContentFrame, box: VolumeBox, boxToEye: Matrix4): void;
  dispose(): void;
}

/** A hull that cannot be loaded is reported, and the volume shows without it. */
export async function loadHull(
  { file, placement }: NonNullable<Volume['hull']>,
  detail: Detail,
  context: LoadContext,
): Promise<Hull | null> {
  const model: Model = {
    ...{ kind: 'model', id: -1, below: null, at: file.at, source: file, placement, actions: [], alt: null },
    ...{ region: null, glossy: false, parts: null, hide: [], instances: null, animations: null, options: '' },
  };
  const path = placement.path && !placement.path.camera ? await loadPath(placement.path.file, context) : null;
  const content = await loadModelContent(model, detail, context).catch((error: unknown) => {
    const fallback = {
      code: 'model-unreadable',
      message: `Cannot read the hull ${file.name}`,
      advice: 'Check that the file opens.',
    };
    context.report(problemOf(error, fallback), file.at);
    return null;
  });
  if (!content) return null;
  const motion = motionOf(placement, 'solid', content, path, context.slide);
  const group = Object.assign(new Group().add(content.root), { matrixAutoUpdate: false });
  return {
    group,
    animated: content.animated || path !== null || placement.spin[0] !== 0,
    pose(frame, { corner, length }, boxToEye) {
      const fromFile = new Matrix4()
        .makeScale(1 / length, 1 / length, 1 / length)
        .multiply(new Matrix4().makeTranslation(new Vector3(...corner).negate()));
      group.matrix.copy(motion.at(frame.motionSeconds, boxToEye.clone().multiply(fromFile)));
      group.updateMatrixWorld(true);
      content.update({ ...frame, tint: [1, 1, 1, 1], draft: false });
    },
    dispose: () => content.dispose(),
  };
}
