import { Matrix4, type Sphere, Vector3 } from 'three';
import type { Model, Placement } from '../../schema/show.ts';
import type { SlideGeometry } from '../contract.ts';
import type { Body, Workshop } from './body.ts';
import { slidePoint, translation, turnOf } from './space.ts';

/** A model's radius at scale 1, as a fraction of the slide's height. */
const FITTED_RADIUS = 0.7;

export function modelRest(
  { frame, position, scale, rotate }: Placement,
  sphere: Sphere,
  slide: SlideGeometry,
): Matrix4 {
  if (frame === 'model') {
    const eye = new Matrix4().makeRotationFromQuaternion(turnOf(rotate)).setPosition(...position);
    return new Matrix4().makeScale(...scale).multiply(eye.invert());
  }
  const fit = sphere.radius > 0 ? (FITTED_RADIUS * slide.height * (1 - position[2])) / sphere.radius : 1;
  return new Matrix4()
    .compose(slidePoint(slide, position), turnOf(rotate), new Vector3(...scale).multiplyScalar(fit))
    .multiply(translation(sphere.center.clone().negate()));
}

export async function loadModelBody(model: Model, { slide, files, cache, report }: Workshop): Promise<Body> {
  const { source: named, options, at } = model;
  const [source, { loadModel }] = await Promise.all([
    typeof named === 'string' ? named : files.find(named.name),
    import('./model/load-model.ts'),
  ]);
  const lease = await cache.lease(`model ${typeof source === 'string' ? source : source.url} ${options}`, () =>
    loadModel(source, { files, options, report: (problem, place) => report(problem, place ?? at) }),
  );
  const { sphere } = lease.value;
  const instance = lease.value.instantiate(model);
  const rest = modelRest(model.placement, sphere, slide);
  return {
    root: instance.root,
    rest,
    sphere,
    anchor: sphere.center.clone().applyMatrix4(rest),
    animated: instance.animated,
    update: ({ motionSeconds, tint, look }) => instance.update({ seconds: motionSeconds, tint, look }),
    dispose() {
      instance.dispose();
      lease.release();
    },
  };
}
