import type { Problem } from '../../../schema/diagnostic.ts';
import type { FoundFile } from '../../contract.ts';
import { sphereFrom } from '../../formats/model/bounds.ts';
import type { ModelDescription } from '../../formats/model/description.ts';
import { builtInModel } from '../../formats/model/read-model.ts';
import { decodeModel } from '../decoder.ts';
import type { Files } from '../files.ts';
import { Geometries, meshBytes } from './geometries.ts';
import { Instance } from './instance.ts';
import type { LoadedModel } from './loaded-model.ts';
import { loadPictures, Textures } from './textures.ts';

export interface ModelContext {
  readonly files: Files;
  /** OpenSceneGraph's reader options. */
  readonly options: string;
  /** `at` is a place in the model's own file. */
  report(problem: Problem, at?: { file: string; line: number; column: number }): void;
}

function modelOf(description: ModelDescription, textures: Textures): LoadedModel {
  const geometries = new Geometries();
  return {
    bytes: meshBytes(description.root) + textures.bytes,
    sphere: sphereFrom(description.sphere),
    instantiate: () => new Instance({ root: description.root, geometries, textures }),
    dispose(): void {
      geometries.dispose();
      textures.dispose();
    },
  };
}

/** Rejects with a `ProblemError` if nothing of the model can be shown; lesser faults are reported. */
export async function loadModel(source: FoundFile | 'sphere' | 'box', context: ModelContext): Promise<LoadedModel> {
  if (typeof source === 'string') return modelOf(builtInModel(source), new Textures([]));
  const { files, options } = context;
  const description = await decodeModel(await files.read(source), source.path, options);
  const report = (problem: Problem, at: { line: number; column: number }): void =>
    context.report(problem, { file: source.path, ...at });
  for (const { problem, at } of description.notes) report(problem, at);
  return modelOf(description, new Textures(await loadPictures(description.pictures, source, files, report)));
}
