/** Loads all that a `<model>` needs, and reports the names that it lacks. */
import type { Sphere } from 'three';
import { partNamesOf } from '../../../schema/show/part-names.ts';
import type { Model } from '../../../schema/show/show.ts';
import { unknownName } from '../../formats/model/names.ts';
import type { Lease } from '../../scene/cache.ts';
import type { Detail, LoadContext } from '../../scene/object-content.ts';
import { decodeCopies } from '../../workers/decoder.ts';
import { changesOf } from '../changes/changing-values.ts';
import { freeAreaOf } from '../changes/free-area.ts';
import { CopySet } from './graph/instancing.ts';
import type { LoadedModel } from './graph/loaded-model.ts';
import { loadModel } from './load-model.ts';
import { ShownModel } from './shown-model.ts';
import { loadEnvironment } from './studio/environments.ts';

const ONE_PART = {
  code: 'model-one-part',
  severity: 'warning',
  message: 'This model has only one part, so it cannot explode',
  advice: 'Export it with each part as an object of its own. STL and PLY files hold only one.',
} as const;

const SHADOW_OF_COPIES = {
  code: 'model-unsupported',
  severity: 'warning',
  message: 'A model that has "instances" casts no shadow',
  advice: 'Remove shadow, or give each copy a <model> of its own.',
} as const;

/** Finding a model's enclosing sphere visits every vertex, so it is done once for all the objects that show the model. */
const enclosingSpheres = new WeakMap<LoadedModel, Sphere>();

async function loadCopies({ instances }: Model, { files, cache, report }: LoadContext): Promise<Lease<CopySet> | null> {
  if (!instances) return null;
  const file = await files.find(instances.name);
  const lease = await cache.lease(`copies ${file.url}`, async () => new CopySet(await decodeCopies(file)));
  files.onLoaded?.(file);
  for (const diagnostic of lease.value.copies.diagnostics) report(diagnostic, diagnostic);
  return lease;
}

function reportUnknownNames(model: Model, { names }: LoadedModel, { report, show }: LoadContext): void {
  const clips = [...names.animations, ...names.animations.map((_, index) => `${index}`), 'none'];
  const uses = [
    ...partNamesOf(show, model.id).map(({ patterns, at }) => ['node', names.nodes, patterns, at] as const),
    ['animation', clips, model.animations ?? [], model.at] as const,
  ];
  for (const [kind, known, patterns, at] of uses)
    for (const problem of patterns.flatMap((pattern) => unknownName(kind, pattern, known) ?? [])) report(problem, at);
}

export async function loadModelContent(model: Model, detail: Detail, context: LoadContext): Promise<ShownModel> {
  const { show, slide, files, cache, report } = context;
  const { source: named, options, at } = model;
  const placing = Promise.all([
    context.placeOf(model),
    model.placement.laidOut ? freeAreaOf(model, context, false) : null,
  ]);
  const source = typeof named === 'string' ? named : await files.find(named.name);
  const lease = await cache.lease(`model ${typeof source === 'string' ? source : source.url} ${options}`, () =>
    loadModel(source, { ...context, options, report: (problem, place) => report(problem, place ?? at) }),
  );
  const copies = await loadCopies(model, context).catch((error: unknown) => {
    lease.release();
    throw error;
  });
  const environment = model.environment ? await loadEnvironment(model.environment, context) : null;
  const loaded = lease.value;
  if (typeof source !== 'string') files.onLoaded?.(source);
  reportUnknownNames(model, loaded, context);
  if (copies && loaded.problemWithCopies) report(loaded.problemWithCopies, at);
  if (model.lighting !== 'studio' && loaded.problemInClassicLight) report(loaded.problemInClassicLight, at);
  if (copies && model.shadow) report(SHADOW_OF_COPIES, at);
  const [place, freeArea] = await placing;
  const changes = changesOf(show, model.id);
  const sphereOf = (isEnclosing: boolean): Sphere => {
    if (isEnclosing && !enclosingSpheres.has(loaded)) enclosingSpheres.set(loaded, loaded.enclosingSphere());
    const one = (isEnclosing && enclosingSpheres.get(loaded)) || loaded.sphere;
    return copies?.value.sphereAround(one) ?? one;
  };
  const sources = {
    loaded,
    copies: copies?.value ?? null,
    environment: environment?.value ?? null,
    slide,
    place,
    freeArea,
    sphere: sphereOf(place !== null),
    boxSphere: sphereOf(place !== null || changes.some(({ to }) => to.box)),
    release(): void {
      for (const each of [environment, copies, lease]) each?.release();
    },
  };
  const content = new ShownModel(model, show, sources, detail);
  const exploding = model.explode ? model : changes.find(({ to }) => to.explode);
  if (exploding && content.probe.parts.partCount < 2) report(ONE_PART, exploding.at);
  // The panorama is prefiltered now, while the step is loading, so that its first frame does not wait for that.
  void environment?.value.texture;
  return content;
}
