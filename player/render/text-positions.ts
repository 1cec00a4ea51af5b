import { Vector3 } from 'three';
import type { Size } from '../../schema/show/size.ts';
import { type EyeView, projectionOf } from '../camera/eye-views.ts';
import type { SeenLine } from '../protocol/export/renderer.ts';
import type { Target } from '../scene/picking.ts';

/** Returns where each line of text was last drawn in a view, so that an exported PDF can be searched. */
export function textPositions(targets: readonly Target[], view: EyeView, canvas: Size): SeenLine[] {
  const projection = projectionOf(view, 1, 2);
  const { viewport } = view;
  return targets.flatMap(({ sceneObject: { object, content, group } }) => {
    const pixelOf = (x: number, y: number): Vector3 | null => {
      const point = new Vector3(x, 0, y).applyMatrix4(group.matrix).sub(view.position);
      if (point.z >= 0) return null;
      point.applyMatrix4(projection);
      const up = viewport.y + ((point.y + 1) / 2) * viewport.height;
      return new Vector3(viewport.x + ((point.x + 1) / 2) * viewport.width, canvas.height - up, 0);
    };
    return (content.lines ?? []).flatMap(({ text, x, y, width }) => {
      const [start, end, top] = [pixelOf(x, y), pixelOf(x + width, y), pixelOf(x, y + 1)];
      if (!start || !end || !top || text.trim() === '') return [];
      const title = object.kind === 'text' && object.role === 'title';
      return { text, title, left: start.x, baseline: start.y, width: start.distanceTo(end), em: start.distanceTo(top) };
    });
  });
}
