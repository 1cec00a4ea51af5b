/** Finds the object under the pointer, and the rectangle that an object covers, as they were last drawn. */
import { Box3, type Intersection, Mesh, type Ray, Raycaster, Vector3, Vector4 } from 'three';
import type { PickRay } from '../camera/eye-views.ts';
import { type EyeView, projectionOf } from '../camera/eye-views.ts';
import { eyeScaleOf } from '../camera/eyes.ts';
import type { Rectangle } from '../camera/framing.ts';
import type { FrameState } from './frame-state.ts';
import type { PosedObject } from './object-content.ts';
import type { SceneObject } from './scene-object.ts';

export interface Target {
  readonly sceneObject: SceneObject;
  /** Whether the object belongs to a timeout, and so lies over all the others. */
  readonly overlaid: boolean;
}

export interface Hit extends Target {
  /** The point that the ray hit, in eye space. */
  readonly point: Vector3;
  /** The distance from the eye along the ray. */
  readonly distance: number;
  /** Where the ray hit, from 0 to 1 across the part that it hit, with y up. */
  readonly x: number;
  readonly y: number;
}

/** How near a ray must pass to hit a model's lines and points, as a fraction of the model's radius. */
const LINE_TOLERANCE = 0.03;
/** Two distances that differ by less than this fraction count as equal. */
const SAME_DISTANCE = 1e-6;

/** Lists the frame's objects that are loaded and not faded out, in the order of the show. */
export function targetsOf({ loadedShow, moment }: FrameState): Target[] {
  return moment.objects.flatMap(({ object, overlaid = false }) => {
    const sceneObject = loadedShow.store.get(object);
    return sceneObject?.group.visible && sceneObject.content.root.visible ? [{ sceneObject, overlaid }] : [];
  });
}

export function nearestOn({ group, sphere, content }: PosedObject, ray: Ray): Intersection | undefined {
  if (content.pick) {
    const point = content.pick(ray);
    return point ? { object: content.root, point, distance: point.distanceTo(ray.origin) } : undefined;
  }
  const raycaster = new Raycaster(ray.origin, ray.direction);
  raycaster.params.Line.threshold = raycaster.params.Points.threshold = sphere.radius * LINE_TOLERANCE;
  const found: Intersection[] = [];
  group.traverseVisible((part) => part.raycast(raycaster, found));
  return found.sort((a, b) => a.distance - b.distance)[0];
}

function boxOf({ geometry }: Mesh): Box3 {
  if (!geometry.boundingBox) geometry.computeBoundingBox();
  return geometry.boundingBox ?? new Box3();
}

/**
 * Returns the nearest object that the ray hits, even on a transparent pixel. A timeout's objects win over all others,
 * and at equal distances the later object wins.
 */
export function pick(targets: readonly Target[], pickRay: PickRay): Hit | null {
  let best: { target: Target; found: Intersection } | null = null;
  for (const target of targets) {
    const found = nearestOn(target.sceneObject, pickRay.rayFor(target.sceneObject.object));
    if (!found) continue;
    const nearer = !best || found.distance <= best.found.distance * (1 + SAME_DISTANCE);
    if (nearer || (target.overlaid && !best?.target.overlaid)) best = { target, found };
  }
  if (!best) return null;
  const { object, point, distance } = best.found;
  const local = point.clone().applyMatrix4(object.matrixWorld.clone().invert());
  const box =
    'geometry' in object ? boxOf(object as Mesh) : best.target.sceneObject.content.sphere.getBoundingBox(new Box3());
  const { x, z } = box.getParameter(local, new Vector3());
  return { ...best.target, point, distance, x: Number.isFinite(x) ? x : 0.5, y: Number.isFinite(z) ? z : 0.5 };
}

/**
 * Returns the object's corners in eye space. A solid's come from its sphere, so that they stay still while it spins.
 */
export function outlineOf({ shape, group, sphere, content }: PosedObject): Vector3[] {
  if (content.outline) return content.outline();
  const signs = [-1, 1].flatMap((x) => [-1, 1].map((y) => new Vector3(x, y, 0)));
  if (shape === 'solid') return signs.map((sign) => sign.multiplyScalar(sphere.radius).add(sphere.center));
  const corners: Vector3[] = [];
  group.traverseVisible((part) => {
    if (!(part instanceof Mesh)) return;
    const { min, max } = boxOf(part);
    for (const x of [min.x, max.x]) {
      for (const z of [min.z, max.z]) corners.push(new Vector3(x, min.y, z).applyMatrix4(part.matrixWorld));
    }
  });
  return corners;
}

/** Returns the rectangle around an object, clipped to the view, or null if the object is outside the view. */
export function rectangleIn(
  view: EyeView,
  sceneObject: SceneObject,
  { loadedShow, view: { distance } }: FrameState,
): Rectangle | null {
  const viewScale = loadedShow.eyePath ? 1 : distance / loadedShow.settings.slide.distance;
  const eye = view.position.clone().multiplyScalar(eyeScaleOf(sceneObject.object, viewScale));
  const projection = projectionOf(view, 1, 2);
  const box = new Box3();
  for (const corner of outlineOf(sceneObject)) {
    const { x, y, w } = new Vector4(...corner.sub(eye).toArray(), 1).applyMatrix4(projection);
    if (w > 0) box.expandByPoint(new Vector3((x / w + 1) / 2, (y / w + 1) / 2, 0));
  }
  box.intersect(new Box3(new Vector3(), new Vector3(1, 1, 0)));
  if (box.isEmpty()) return null;
  const { x, y, width, height } = view.viewport;
  const size = box.getSize(new Vector3());
  return { x: x + box.min.x * width, y: y + box.min.y * height, width: size.x * width, height: size.y * height };
}
