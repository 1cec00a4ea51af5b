/** Finds where words and links were last drawn in a view, so that an exported PDF can be searched and clicked. */
import { Box2, Vector2, Vector3 } from 'three';
import { isTitle } from '../../schema/show/items.ts';
import type { Size } from '../../schema/show/size.ts';
import { type EyeView, projectionOf } from '../camera/eye-views.ts';
import type { SeenLine, SeenLink } from '../protocol/export/renderer.ts';
import type { Target } from '../scene/picking.ts';

/** Returns a function from a point in an object's own plane to its pixel, which is null if it lies behind the eye. */
function pixelFinder({ sceneObject }: Target, view: EyeView, canvas: Size): (x: number, y: number) => Vector2 | null {
  const projection = projectionOf(view, 1, 2);
  const { viewport } = view;
  return (x, y) => {
    const point = new Vector3(x, 0, y).applyMatrix4(sceneObject.group.matrix).sub(view.position);
    if (point.z >= 0) return null;
    point.applyMatrix4(projection);
    const up = viewport.y + ((point.y + 1) / 2) * viewport.height;
    return new Vector2(viewport.x + ((point.x + 1) / 2) * viewport.width, canvas.height - up);
  };
}

export function textPositions(targets: readonly Target[], view: EyeView, canvas: Size): SeenLine[] {
  return targets.flatMap((target) => {
    const { object, content } = target.sceneObject;
    const pixelOf = pixelFinder(target, view, canvas);
    return (content.lines ?? []).flatMap(({ text, x, y, width, em = 1 }) => {
      const [start, end, top] = [pixelOf(x, y), pixelOf(x + width, y), pixelOf(x, y + em)];
      if (!start || !end || !top || text.trim() === '') return [];
      return {
        text,
        title: isTitle(object),
        left: start.x,
        baseline: start.y,
        width: start.distanceTo(end),
        em: start.distanceTo(top),
      };
    });
  });
}

export function linkPositions(targets: readonly Target[], view: EyeView, canvas: Size): SeenLink[] {
  return targets.flatMap((target) => {
    const pixelOf = pixelFinder(target, view, canvas);
    return (target.sceneObject.content.links ?? []).flatMap(({ address, x, y, width, height }) => {
      const [start, end] = [pixelOf(x, y), pixelOf(x + width, y + height)];
      if (!start || !end) return [];
      const { min, max } = new Box2().setFromPoints([start, end]);
      return { address, left: min.x, top: min.y, width: max.x - min.x, height: max.y - min.y };
    });
  });
}
