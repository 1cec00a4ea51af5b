/** Reads 3MF, the format of 3D printing. Z is up in it, as it is in a show. */
import { Matrix4 } from 'three';
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { Reader } from '../../model/reader.ts';
import { Assembly } from './assembly.ts';
import { sphereAroundAll } from './extent.ts';
import { type ModelPart, type Reference, readModelPart } from './model-part.ts';
import { Package } from './package.ts';

/** If the build is empty, it gets an item for each object that is not a component of another. */
function itemsOf({ items, objects }: ModelPart, builder: ModelBuilder): Reference[] {
  if (items.length > 0) return items;
  const all = [...objects.values()];
  const used = new Set(all.flatMap(({ components }) => components.map(({ objectId, path }) => !path && objectId)));
  if (all[0]) builder.warnDamaged(all[0].at, 'The file lists nothing to build, so all its objects are shown.');
  return all.filter(({ id }) => !used.has(id)).map(({ id, at }) => ({ at, objectId: id, matrix: new Matrix4() }));
}

export const read3mf: Reader = (bytes, { builder }) => {
  const source = new Package(bytes, builder);
  const path = source.findRootModel();
  const root = path && readModelPart(path, source, builder);
  if (!root) throw builder.unreadable('its ZIP archive holds no 3D model', 'Check that it is a 3MF file.');
  if (root.objects.size === 0 && source.read('/Metadata/slice_info.config')) {
    throw builder.unreadable('it holds only instructions for a printer', 'Save the project, not the sliced plate.');
  }
  const assembly = new Assembly(root, source, builder);
  const items = itemsOf(root, builder).flatMap((item) => assembly.place(item, root));
  const scale = root.millimetresPerUnit;
  const matrix = new Matrix4().makeScale(scale, scale, scale).toArray();
  // The nodes are measured only once the builder has checked that they are not too many.
  const build = builder.createNode({ kind: 'transform', matrix, absolute: false }, { type: 'Build', children: items });
  return [
    builder.createNode({ kind: 'group' }, { type: 'Group', children: [build], sphere: sphereAroundAll([build]) }),
  ];
};
