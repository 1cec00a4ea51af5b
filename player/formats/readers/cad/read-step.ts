/** Reads STEP files. The kernel builds each part's faces, and the assembly is put together here. */
import { ZipArchive } from '../../common/zip.ts';
import type { ModelNode } from '../../model/description.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { Reader, ReaderContext } from '../../model/reader.ts';
import { resolveSettings, type State, type StateSet, settingsOf } from '../../model/state.ts';
import { type Shape, tessellate } from './kernel.ts';
import { ShapeNodes, stateOfColor, warnOfLostFaces } from './shape-nodes.ts';
import { StepFile } from './step-file.ts';
import { type Product, REMOVED, readProductTree, type Usage } from './step-products.ts';
import { type Paint, readStyles, type Styles } from './step-styles.ts';

/** Writers fill in the name of a usage like this when the user gave it none. */
const UNNAMED_USAGE = /^(\d*|NAUO\d*|=>.*|\*DIT\d+|Next assembly relationship|NONE)$/i;
const STEP_EXTENSION = /\.(stp|step|stpz|p21)$/i;

function warnOfSkipped(file: StepFile, builder: ModelBuilder): void {
  const wireframes = file.all(
    'GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION',
    'EDGE_BASED_WIREFRAME_SHAPE_REPRESENTATION',
    'SHELL_BASED_WIREFRAME_SHAPE_REPRESENTATION',
  );
  const sets = file
    .all('GEOMETRICALLY_BOUNDED_SURFACE_SHAPE_REPRESENTATION')
    .filter(({ values }) =>
      file
        .list(values[1])
        .some((set) => file.list(set.values[1]).some(({ type }) => /(CURVE|LINE|CIRCLE)$/.test(type))),
    );
  const skipped = [
    [wireframes[0] ?? sets[0], 'Curves and points that belong to no face are not drawn.'],
    [file.all('DRAUGHTING_CALLOUT', 'TESSELLATED_ANNOTATION_OCCURRENCE')[0], 'Dimensions and notes are not drawn.'],
    [file.all('CSG_SOLID')[0], 'Solids that are given as primitives or Boolean trees are not drawn.'],
  ] as const;
  for (const [entity, message] of skipped) if (entity) builder.warnUnsupported(file.positionOf(entity), message);
}

/** Returns the state that gives everything below a node one paint, whatever its own colours. */
function overriding({ color, opacity }: Paint): StateSet {
  const values = resolveSettings<Partial<State>>({}, stateOfColor(color, opacity).settings);
  return { settings: settingsOf<State>(values, { override: true }), units: [] };
}

/** Builds the node of each product once, and shares it among the product's usages. */
class Assembler {
  readonly #file: StepFile;
  readonly #context: ReaderContext;
  readonly #styles: Styles;
  readonly #shapeNodes: ShapeNodes;
  readonly #shapes = new Map<string, Shape[]>();
  /** A product has null here while its node is being built. */
  readonly #nodes = new Map<Product, ModelNode | null>();

  constructor(file: StepFile, shapes: readonly Shape[], styles: Styles, context: ReaderContext) {
    this.#file = file;
    this.#context = context;
    this.#styles = styles;
    this.#shapeNodes = new ShapeNodes(context.builder, styles.opacities);
    for (const shape of shapes) this.#shapes.set(shape.name, [...(this.#shapes.get(shape.name) ?? []), shape]);
  }

  /** Returns the nodes of the products that no assembly uses, and of any shapes that belong to no product. */
  async rootsOf(products: readonly Product[]): Promise<ModelNode[]> {
    const used = new Set(products.flatMap(({ usages }) => usages.map(({ component }) => component)));
    const roots: ModelNode[] = [];
    for (const product of products) if (!used.has(product)) roots.push(await this.#nodeOf(product, 0));
    // A product that is not built by now lies in or below a circle of assemblies.
    for (const product of products) if (!this.#nodes.has(product)) roots.push(await this.#nodeOf(product, 0));
    return [...roots.filter(({ sphere }) => sphere), ...this.#shapeNodes.nodesOf([...this.#shapes.values()].flat())];
  }

  #paintOf(ids: Iterable<number>): Paint | undefined {
    return [...ids].map((id) => this.#styles.paints.get(id)).find(Boolean);
  }

  async #nodeOf(product: Product, depth: number): Promise<ModelNode> {
    const { builder } = this.#context;
    const known = this.#nodes.get(product);
    if (known) return known;
    if (known === null) {
      const { line } = this.#file.positionOf(product.definition);
      throw builder.unreadable(`the assembly "${product.name}" at line ${line} contains itself`);
    }
    builder.checkNesting(depth);
    this.#nodes.set(product, null);
    const color = this.#paintOf(product.representations)?.color;
    const children = (this.#shapes.get(product.label) ?? []).flatMap((shape) =>
      this.#shapeNodes.contentsOf(shape, color),
    );
    this.#shapes.delete(product.label);
    for (const usage of product.usages) children.push(await this.#usageNode(usage, depth));
    const type = product.usages.length > 0 ? 'Assembly' : 'Part';
    const contents = children.length > 0 ? children : await this.#external(product);
    const node = builder.createNode({ kind: 'group' }, { type, name: product.name, children: contents });
    this.#nodes.set(product, node);
    return node;
  }

  async #usageNode({ name, component, matrix, ids }: Usage, depth: number): Promise<ModelNode> {
    const paint = this.#paintOf(ids);
    return this.#context.builder.createNode(
      { kind: 'transform', matrix: matrix.toArray(), absolute: false },
      {
        type: 'Instance',
        name: UNNAMED_USAGE.test(name) || name === component.name ? '' : name,
        state: paint && overriding(paint),
        children: [await this.#nodeOf(component, depth + 2)],
      },
    );
  }

  /** Returns the nodes of a product whose geometry is kept in another file. */
  async #external({ documents, definition }: Product): Promise<ModelNode[]> {
    const { builder, readNested } = this.#context;
    const at = this.#file.positionOf(definition);
    const name = documents.find((each) => STEP_EXTENSION.test(each));
    if (name) return (await builder.include(name, at, 'model', readNested)) ?? [];
    if (documents[0]) builder.warnUnsupported(at, `The part in ${documents[0]} is not drawn, as that is no STEP file.`);
    return [];
  }
}

/** A `.stpz` file is gzipped, which is undone before any reader runs, or is a ZIP archive with one STEP file in it. */
function unzipped(bytes: Uint8Array, builder: ModelBuilder): Uint8Array {
  if (bytes[0] !== 0x50 || bytes[1] !== 0x4b) return bytes;
  const archive = new ZipArchive(bytes, builder);
  const paths = archive.paths.filter((path) => STEP_EXTENSION.test(path) && !path.startsWith('__MACOSX/'));
  const content = archive.read(paths[0] ?? archive.paths[0] ?? '');
  if (content && paths.length <= 1) return content;
  throw builder.unreadable('its ZIP archive does not hold exactly one STEP file', 'Unpack it, and name the main file.');
}

export const readStep: Reader = async (bytes, context) => {
  const { builder } = context;
  const file = new StepFile(unzipped(bytes, builder), builder);
  const [tree, styles] = [readProductTree(file), readStyles(file, builder)];
  warnOfSkipped(file, builder);
  if (tree) for (const id of styles.contextual) tree.replacements.set(id, REMOVED);
  const [external] = file.all('DOCUMENT_FILE');
  if (!tree && external) {
    builder.warnUnsupported(file.positionOf(external), 'Parts that are kept in other files are not drawn.');
  }
  const shapes = await tessellate('step', file.rewritten(tree?.replacements ?? new Map()), builder);
  warnOfLostFaces(shapes, file.count('ADVANCED_FACE') + file.count('FACE_SURFACE'), builder);
  return new Assembler(file, shapes, styles, context).rootsOf(tree?.products ?? []);
};
