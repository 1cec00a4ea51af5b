import type { Volume } from '../../../schema/show/show.ts';
import type { ShownVolume } from '../../objects/volume/shown-volume.ts';
import type { FrameState } from '../../scene/frame-state.ts';
import { targetsOf } from '../../scene/picking.ts';
import type { SceneObject } from '../../scene/scene-object.ts';

export type VolumeObject = SceneObject & { readonly object: Volume; readonly content: ShownVolume };

/** Lists the step's own volumes that show in a frame. */
export function volumesIn(frameState: FrameState | null): VolumeObject[] {
  return (frameState ? targetsOf(frameState) : []).flatMap(({ sceneObject, overlaid }) =>
    !overlaid && sceneObject.object.kind === 'volume' ? (sceneObject as VolumeObject) : [],
  );
}
