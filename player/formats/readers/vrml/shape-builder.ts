import type { ModelNode } from '../../model/description.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import { lineMaterial, StateCache, surfaceMaterial, textColor } from './appearance/appearance.ts';
import { PictureCache } from './appearance/textures.ts';
import { colorsOf } from './shapes/faces.ts';
import { hasMesh, MeshCache } from './shapes/meshes.ts';
import type { TextBuilder } from './shapes/text.ts';
import { warnOfSkipped } from './skipped.ts';
import { nodeOf, nodesOf, type VrmlNode } from './syntax/tree.ts';

/** These are the types of node that each field of a shape, of its appearance or of its geometry may hold. */
const PART_TYPES = new Map(
  Object.entries({
    appearance: /^Appearance$/,
    material: /^Material$/,
    textureTransform: /^TextureTransform$/,
    coord: /^Coordinate$/,
    color: /^Color(RGBA)?$/,
    normal: /^Normal$/,
    texCoord: /^TextureCoordinate$/,
    fontStyle: /^FontStyle$/,
  }),
);

/** Converts the `Shape` nodes of one file to model nodes. */
export class ShapeBuilder {
  readonly #builder: ModelBuilder;
  readonly #texts: TextBuilder;
  readonly #meshes: MeshCache;
  readonly #pictures: PictureCache;
  readonly #states = new StateCache();

  constructor(builder: ModelBuilder, texts: TextBuilder) {
    this.#builder = builder;
    this.#texts = texts;
    this.#meshes = new MeshCache(builder);
    this.#pictures = new PictureCache(builder);
  }

  /** Removes, with a warning, each part of the node that is of the wrong type. */
  #checkParts(node: VrmlNode | null): void {
    for (const field of node?.fields.keys() ?? []) {
      const part = nodeOf(node, field);
      if (!part || PART_TYPES.get(field)?.test(part.type) !== false) continue;
      warnOfSkipped(part, this.#builder);
      node?.fields.delete(field);
    }
  }

  async nodeOf(shape: VrmlNode): Promise<ModelNode | null> {
    const builder = this.#builder;
    const geometry = nodeOf(shape, 'geometry');
    if (!geometry) return null;
    this.#checkParts(shape);
    const appearance = nodeOf(shape, 'appearance');
    this.#checkParts(appearance);
    this.#checkParts(geometry);
    const options = { type: shape.type, name: shape.name || nodesOf(shape, 'geometry')[0]?.name };
    const texture = nodeOf(appearance, 'texture');
    if (geometry.type === 'Text') {
      if (texture) builder.warnUnsupported(texture, 'A Text node is drawn without its texture.');
      const children = await this.#texts.linesOf(geometry, textColor(appearance));
      return builder.createNode({ kind: 'group' }, { ...options, children });
    }
    if (!hasMesh(geometry)) {
      warnOfSkipped(geometry, builder);
      return null;
    }
    const isSurface = !/^(IndexedLineSet|PointSet)$/.test(geometry.type);
    const picture = isSurface && texture ? await this.#pictures.of(texture) : null;
    const colored = colorsOf(geometry) !== null && !picture?.color;
    const built = this.#meshes.of(geometry, { colors: colored, texCoords: picture !== null });
    if (!built) return null;
    const material = isSurface ? surfaceMaterial(appearance, picture, colored) : lineMaterial(appearance, colored);
    const drawable = builder.createNode(
      { kind: 'drawable', mesh: built.mesh, initialBox: null },
      { type: geometry.type, name: appearance?.name, state: this.#states.of(material, built.cull) },
    );
    return builder.createNode({ kind: 'leaf' }, { ...options, children: [drawable] });
  }
}
