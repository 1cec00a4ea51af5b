import type { ModelDescription } from './description.ts';
import { buildMesh } from './mesh.ts';
import { ModelBuilder } from './model-builder.ts';
import { DEFAULT_TESSELLATION, type Shape, shapeGeometry } from './shapes.ts';

/** Builds one of the two models that a show can name without a file. */
export function builtInModel(name: 'sphere' | 'box'): ModelDescription {
  const builder = new ModelBuilder({ url: name, path: name }, 0);
  const place = { center: [0, 0, 0], rotation: [0, 0, 0, 1] } as const;
  const shape: Shape =
    name === 'sphere' ? { ...place, kind: name, radius: 1 } : { ...place, kind: name, halfLengths: [0.5, 0.5, 0.5] };
  const colors = { size: 4, values: [1, 1, 1, 1], binding: 'OVERALL' } as const;
  const geometry = { ...shapeGeometry([shape], DEFAULT_TESSELLATION, builder), colors };
  const mesh = buildMesh(geometry, builder, { line: 1, column: 1 });
  return builder.finish([
    builder.createNode({ kind: 'drawable', mesh, initialBox: null }, { type: 'ShapeDrawable', name }),
  ]);
}
