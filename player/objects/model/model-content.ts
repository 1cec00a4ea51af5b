import { Matrix4, type Sphere, Vector3 } from 'three';
import type { Model, Placement } from '../../../schema/show/show.ts';
import { placementFromView } from '../../camera/placement-from-view.ts';
import { aboutPivot, centerOfArea, HOME_VIEW, quaternionOf, slidePoint, translation } from '../../camera/space.ts';
import { matchesAnyGlob } from '../../formats/model/names.ts';
import type { Place } from '../../layout/parts.ts';
import { FITTED_RADIUS } from '../../layout/type-scale.ts';
import type { SlideGeometry } from '../../protocol/session.ts';
import type { Lease } from '../../scene/cache.ts';
import type { Detail, LoadContext, ObjectContent } from '../../scene/object-content.ts';
import { decodeCopies } from '../../workers/decoder.ts';
import type { CopySet } from './graph/instancing.ts';
import type { LoadedModel } from './graph/loaded-model.ts';

/** Finding a model's enclosing sphere visits every vertex, so it is done once for all the objects that show the model. */
const enclosingSpheres = new WeakMap<LoadedModel, Sphere>();

/**
 * Returns the `position` and `scale` that give the model's sphere the diameter of its place's shorter side. Perspective
 * makes a sphere look wider than that, most of all at the slide's side, so a layout's sphere is made just small enough
 * not to be seen outside its place.
 */
function placedIn(placement: Placement, { area }: Place, slide: SlideGeometry): Placement {
  const position = centerOfArea(slide, area);
  const center = slidePoint(slide, position);
  const seenWithin = (side: number, offset: number): number =>
    placement.box
      ? side / 2
      : (side / 2) * Math.cos(Math.atan((Math.abs(offset) + (side / 2) * slide.height) / slide.distance));
  const scale = Math.min(seenWithin(area.width, center.x), seenWithin(area.height, center.z)) / FITTED_RADIUS;
  return { ...placement, position, scale: [scale, scale, scale] };
}

function modelRest({ frame, position, scale, rotate }: Placement, sphere: Sphere, slide: SlideGeometry): Matrix4 {
  if (frame === 'model') {
    const eye = new Matrix4().makeRotationFromQuaternion(quaternionOf(rotate)).setPosition(...position);
    return new Matrix4().makeScale(...scale).multiply(eye.invert());
  }
  const fit = sphere.radius > 0 ? (FITTED_RADIUS * slide.height * (1 - position[2])) / sphere.radius : 1;
  return new Matrix4()
    .compose(slidePoint(slide, position), quaternionOf(rotate), new Vector3(...scale).multiplyScalar(fit))
    .multiply(translation(sphere.center.clone().negate()));
}

/** Converts the placement of the sphere `fitted`, with its `seenFrom`, to that of the sphere by which `scale` goes. */
function byNumber(placement: Placement, fitted: Sphere, usual: Sphere, slide: SlideGeometry): Placement {
  const rest = modelRest(placement, fitted, slide);
  const center = fitted.center.clone().applyMatrix4(rest);
  const turn = new Matrix4().makeRotationFromQuaternion(quaternionOf(placement.seenFrom ?? [0, 0, 0, 1]));
  const move = aboutPivot(center, turn).multiply(translation(usual.center.clone().applyMatrix4(rest).sub(center)));
  const scale = new Vector3(...placement.scale).multiplyScalar(usual.radius / fitted.radius || 1).toArray();
  return { ...placement, ...placementFromView({ ...placement, scale }, HOME_VIEW.clone().multiply(move), slide) };
}

async function loadCopies({ instances }: Model, { files, cache, report }: LoadContext): Promise<Lease<CopySet> | null> {
  if (!instances) return null;
  const [file, { CopySet }] = await Promise.all([files.find(instances.name), import('./graph/instancing.ts')]);
  const lease = await cache.lease(`copies ${file.url}`, async () => new CopySet(await decodeCopies(file)));
  files.onLoaded?.(file);
  for (const diagnostic of lease.value.copies.diagnostics) report(diagnostic, diagnostic);
  return lease;
}

function reportUnknownNames(model: Model, { names }: LoadedModel, { report }: LoadContext): void {
  const clips = [...names.animations, ...names.animations.map((_, index) => `${index}`), 'none'];
  const uses = [
    ['node', names.nodes, [...(model.parts ?? []), ...model.hide]],
    ['animation', clips, model.animations ?? []],
  ] as const;
  for (const [kind, known, patterns] of uses) {
    for (const pattern of patterns.filter((each) => !known.some((name) => matchesAnyGlob(name, [each])))) {
      const message = `No ${kind} of this model is named "${pattern}"`;
      report(
        { code: 'model-no-such-name', severity: 'warning', message, advice: '`p3d info MODEL` lists its names.' },
        model.at,
      );
    }
  }
}

export async function loadModelContent(model: Model, detail: Detail, context: LoadContext): Promise<ObjectContent> {
  const { slide, files, cache, report } = context;
  const { source: named, options, at } = model;
  const placing = context.placeOf(model);
  const [source, { loadModel }] = await Promise.all([
    typeof named === 'string' ? named : files.find(named.name),
    import('./load-model.ts'),
  ]);
  const lease = await cache.lease(`model ${typeof source === 'string' ? source : source.url} ${options}`, () =>
    loadModel(source, { ...context, options, report: (problem, place) => report(problem, place ?? at) }),
  );
  const copies = await loadCopies(model, context).catch((error: unknown) => {
    lease.release();
    throw error;
  });
  if (typeof source !== 'string') files.onLoaded?.(source);
  reportUnknownNames(model, lease.value, context);
  if (copies && lease.value.problemWithCopies) report(lease.value.problemWithCopies, at);
  const place = await placing;
  const own = place ? (enclosingSpheres.get(lease.value) ?? lease.value.enclosingSphere()) : lease.value.sphere;
  if (place) enclosingSpheres.set(lease.value, own);
  const sphere = copies?.value.sphereAround(own) ?? own;
  const placement = place ? placedIn(model.placement, place, slide) : model.placement;
  const instance = lease.value.instantiate(model, copies?.value ?? null);
  const rest = modelRest(placement, sphere, slide);
  let { pixels } = detail;
  return {
    root: instance.root,
    rest,
    sphere,
    anchor: sphere.center.clone().applyMatrix4(rest),
    position: placement.position,
    ...((place || placement.seenFrom) && {
      byNumber: () =>
        byNumber(placement, sphere, copies?.value.sphereAround(lease.value.sphere) ?? lease.value.sphere, slide),
    }),
    onTop: place?.onTop,
    animated: instance.animated,
    update: ({ motionSeconds, tint, look, draft }) =>
      instance.update({
        seconds: motionSeconds,
        tint,
        look,
        draft,
        focalPixels: (pixels.height * slide.distance) / slide.height,
      }),
    async refine(wanted) {
      pixels = wanted.pixels;
    },
    dispose() {
      instance.dispose();
      copies?.release();
      lease.release();
    },
  };
}
