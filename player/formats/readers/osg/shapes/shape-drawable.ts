/** Reads `ShapeDrawable`, which holds one of OpenSceneGraph's built-in shapes or a composite of them. */
import type { Geometry } from '../../../model/mesh.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import { DEFAULT_TESSELLATION, type Shape, shapeGeometry, type Tessellation } from '../../../model/shapes.ts';
import type { Block } from '../syntax/blocks.ts';
import { blockOf, blocksIn, listIn, numberOf, numbersOf, occurrencesOf, vec3Of, vec4Of } from '../syntax/fields.ts';

const NOT_SHAPES = ['StateSet', 'GeoState', 'TessellationHints', 'UserData'];

function readShape(block: Block, builder: ModelBuilder): Shape | null {
  const center = vec3Of(block, 'Center') ?? vec3Of(block, 'Origin') ?? ([0, 0, 0] as const);
  const place = { center, rotation: vec4Of(block, 'Rotation') ?? ([0, 0, 0, 1] as const) };
  const radius = numberOf(block, 'Radius') ?? 1;
  const height = numberOf(block, 'Height') ?? 1;
  switch (block.type) {
    case 'Sphere':
      return { ...place, kind: 'sphere', radius };
    case 'Box':
      return { ...place, kind: 'box', halfLengths: vec3Of(block, 'HalfLengths') ?? [0.5, 0.5, 0.5] };
    case 'Cone':
      return { ...place, kind: 'cone', radius, height };
    case 'Cylinder':
      return { ...place, kind: 'cylinder', radius, height };
    case 'Capsule':
      return { ...place, kind: 'capsule', radius, height };
    case 'HeightField': {
      const [columns = 0, rows = 0] = numbersOf(block, 'NumColumnsAndRows', 2)?.map(Math.floor) ?? [];
      const heights = listIn(blockOf(block, 'Heights'));
      if (heights.length < columns * rows)
        builder.warnDamaged(block, 'A HeightField has too few heights; the rest are 0.');
      const spacing = [numberOf(block, 'XInterval') ?? 1, numberOf(block, 'YInterval') ?? 1] as const;
      const skirt = numberOf(block, 'SkirtHeight') ?? 0;
      return { ...place, kind: 'height-field', columns, rows, spacing, skirt, heights };
    }
    default:
      builder.warnUnsupported(block, `The shape ${block.type} is left out.`);
      return null;
  }
}

function readShapes(drawable: Block, builder: ModelBuilder): Shape[] {
  const shapes: Shape[] = [];
  // This is a set so that a shape is drawn only once, however many composites refer to it.
  const blocks = new Set(blocksIn(drawable));
  for (const block of blocks) {
    builder.reserve(block.items.length);
    if (block.type === 'CompositeShape') {
      // The shape after the word `Shape` is only a bounding volume, and is not drawn.
      const bounding = occurrencesOf(block, 'Shape').map(([first, second]) =>
        typeof first === 'string' ? second : first,
      );
      for (const part of blocksIn(block)) if (part !== bounding[0]) blocks.add(part);
    } else if (!NOT_SHAPES.includes(block.type)) {
      const shape = readShape(block, builder);
      if (shape) shapes.push(shape);
    }
  }
  return shapes;
}

function readTessellation(hints: Block): Tessellation {
  const flags = (name: string): boolean[] => (occurrencesOf(hints, name).at(-1) ?? []).map((word) => word === 'TRUE');
  const [outside = true, inside = false] = flags('createFaces');
  const [top = true, body = true, bottom = true] = flags('createParts');
  return { detail: numberOf(hints, 'detailRatio') ?? 1, outside, inside, top, body, bottom };
}

export function readShapeDrawable(block: Block, builder: ModelBuilder): Geometry {
  const hints = blockOf(block, 'TessellationHints');
  return {
    ...shapeGeometry(readShapes(block, builder), hints ? readTessellation(hints) : DEFAULT_TESSELLATION, builder),
    colors: { size: 4, values: vec4Of(block, 'color') ?? [1, 1, 1, 1], binding: 'OVERALL' },
  };
}
