import { Matrix4, Object3D, Sphere, Vector3 } from 'three';
import type { ObjectContent } from '../../scene/object-content.ts';

/** Returns content that draws nothing, and that no ray hits. */
export function emptyContent(): ObjectContent {
  return {
    root: new Object3D(),
    rest: new Matrix4(),
    sphere: new Sphere(new Vector3(), 0),
    anchor: new Vector3(),
    animated: false,
    quads: [],
    update: () => undefined,
    dispose: () => undefined,
  };
}
