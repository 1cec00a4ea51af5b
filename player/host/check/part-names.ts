/** Finds the names of parts that a model lacks. */
import { partNamesOf } from '../../../schema/show/part-names.ts';
import type { Model, Show } from '../../../schema/show/show.ts';
import { unknownName } from '../../formats/model/names.ts';
import { contentsOf } from './contents/contents.ts';
import type { FileFinder } from './files.ts';
import type { PositionedProblem } from './finding.ts';
import type { SourceIndex } from './source-index.ts';

/** Returns the names of a model file's nodes, or null if the file cannot be read now. */
export async function nodeNamesOf(fileName: string, finder: FileFinder): Promise<readonly string[] | null> {
  const file = await finder.find(fileName).catch(() => null);
  return (file && (await contentsOf(file, 'model', finder.fileAccess)).names) ?? null;
}

async function checkModel(
  model: Model,
  show: Show,
  finder: FileFinder,
  sourceIndex: SourceIndex,
): Promise<PositionedProblem[]> {
  const uses = partNamesOf(show, model.id);
  if (uses.length === 0) return [];
  const names = typeof model.source === 'string' ? [] : await nodeNamesOf(model.source.name, finder);
  if (!names) return [];
  return uses.flatMap(({ patterns, attribute, at }) =>
    patterns.flatMap((pattern) => {
      const problem = unknownName('node', pattern, names);
      return problem ? { ...problem, ...sourceIndex.wordAt(at, attribute, pattern) } : [];
    }),
  );
}

export async function checkPartNames(
  show: Show,
  finder: FileFinder,
  sourceIndex: SourceIndex,
): Promise<PositionedProblem[]> {
  const problems: PositionedProblem[] = [];
  for (const item of show.items)
    if (item.kind === 'model') problems.push(...(await checkModel(item, show, finder, sourceIndex)));
  return problems;
}
