import type { FilePosition, Problem } from '../../../schema/diagnostics/diagnostic.ts';
import { sphereFrom } from '../../formats/model/bounds.ts';
import { builtInModel } from '../../formats/model/built-in.ts';
import type { ModelDescription } from '../../formats/model/description.ts';
import { nodesUnder } from '../../formats/model/names.ts';
import type { FoundFile } from '../../protocol/files.ts';
import { decodeModel } from '../../workers/decoder.ts';
import { Geometries, meshBytes } from './graph/geometries.ts';
import { boxOf, enclosingSphereOf, GraphInstance } from './graph/instance.ts';
import type { LoadedModel, ModelContext } from './graph/loaded-model.ts';
import { NO_PROGRAMS, type Programs } from './graph/materials.ts';
import { loadPictures, Textures } from './graph/textures.ts';
import { rasterizeText } from './model-text.ts';

function modelOf(
  { root, sphere: bounds, clips }: ModelDescription,
  textures: Textures,
  programs: Programs,
): LoadedModel {
  const [geometries, sphere] = [new Geometries(), sphereFrom(bounds)];
  return {
    bytes: meshBytes(root) + textures.bytes,
    sphere,
    enclosingSphere: () => enclosingSphereOf(root, sphere),
    box: () => boxOf(root),
    names: { nodes: nodesUnder(root).map(({ name }) => name), animations: clips.map(({ name }) => name) },
    instantiate: (object, copies, grouping) =>
      new GraphInstance({ root, sphere, clips, geometries, textures, programs }, object, copies, grouping),
    dispose(): void {
      geometries.dispose();
      textures.dispose();
    },
  };
}

/**
 * Loads a model file or a built-in shape. It rejects with a `ProblemError` if nothing can be shown, and reports lesser
 * problems.
 */
export async function loadModel(source: FoundFile | 'sphere' | 'box', context: ModelContext): Promise<LoadedModel> {
  if (typeof source === 'string') return modelOf(builtInModel(source), new Textures([]), NO_PROGRAMS);
  if (/\.(gltf|glb)([?#].*)?$/i.test(source.path))
    return (await import('./gltf/load-gltf.ts')).loadGltf(source, context);
  const { files, options, renderer } = context;
  const description = await decodeModel(source, options, {
    find: ({ name, beside }) => files.find(name, beside),
    rasterizeText,
  });
  for (const file of description.includes) files.onLoaded?.(file);
  const report = (problem: Problem, at: FilePosition): void => context.report(problem, { file: source.path, ...at });
  for (const { problem, at } of description.notes) report(problem, at);
  const [splats] = nodesUnder(description.root).flatMap(
    (node) => (node.kind === 'drawable' && node.mesh?.splats) || [],
  );
  if (splats) {
    const points = modelOf(description, new Textures([]), NO_PROGRAMS);
    return (await import('./splats/splat-model.ts')).splatModelOf(description.root, splats, points);
  }
  const own = new Set(nodesUnder(description.root).flatMap(({ state }) => state?.settings.program?.value ?? []));
  const programs =
    own.size > 0 ? (await import('./glsl/programs.ts')).preparePrograms(own, renderer, report) : NO_PROGRAMS;
  return modelOf(description, new Textures(await loadPictures(description.pictures, files, report)), programs);
}
