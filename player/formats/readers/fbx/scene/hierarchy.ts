/** Arranges a file's models in a tree, and says which of them are shown. */
import type { ModelBuilder } from '../../../model/model-builder.ts';
import type { Inputs } from '../animation/animator.ts';
import type { Pose } from '../animation/pose.ts';
import { type FbxDocument, type FbxObject, objectsOf, sourcesOf } from '../document/document.ts';
import type { Placed } from './transform.ts';

export interface Branch extends Placed {
  readonly children: Branch[];
}

/** Returns the top-level models. A model that is connected to nothing counts as one of them. */
export function hierarchyOf(document: FbxDocument, builder: ModelBuilder): Branch[] {
  const models = objectsOf(document, 'Model');
  const parentOf = ({ targets }: FbxObject): FbxObject | undefined =>
    targets.findLast(({ object, property }) => !property && object.kind === 'Model')?.object;
  const parents = new Map(models.map((model) => [model, parentOf(model)]));
  const unplaced = new Set(models);

  function branchOf(model: FbxObject, parent: Placed | null, depth: number): Branch {
    builder.checkNesting(depth);
    unplaced.delete(model);
    const branch: Branch = { model, parent, children: [] };
    for (const child of sourcesOf(model, 'Model')) {
      if (unplaced.has(child) && parents.get(child) === model) branch.children.push(branchOf(child, branch, depth + 1));
    }
    return branch;
  }

  const tops = models.filter((model) => !parents.get(model)).map((model) => branchOf(model, null, 1));
  for (const model of unplaced) {
    builder.warnDamaged(model.record.at, `The model "${model.name}" is its own ancestor, so it is put at the top.`);
    tops.push(branchOf(model, null, 1));
  }
  return tops;
}

/** Returns the properties that can hide a model: its own, and those of the ancestors whose visibility it inherits. */
export function visibilityInputs({ model, parent }: Placed): Inputs {
  const inherited = parent && model.properties.number('Visibility Inheritance', 1) ? visibilityInputs(parent) : [];
  return [[model, 'Visibility'], [model, 'Show'], ...inherited];
}

export function isVisible(inputs: Inputs, pose: Pose): boolean {
  return inputs.every(([model, property]) => pose(model, property, [1, 1, 1])[0] > 0);
}

/**
 * Returns which children of a group of levels of detail are shown. A slide fits the model to the screen, so that is the
 * most detailed level that is not hidden, and any that is forced to show.
 */
export function levelsShown({ model, children }: Branch): boolean[] {
  const [BY_DISTANCE, SHOWN] = [0, 1];
  const { properties } = sourcesOf(model, 'NodeAttribute')[0] ?? model;
  const modes = children.map((_, level) => properties.number(`DisplayLevels|Level${level}`, BY_DISTANCE));
  return modes.map((mode, level) => mode === SHOWN || level === modes.indexOf(BY_DISTANCE));
}
