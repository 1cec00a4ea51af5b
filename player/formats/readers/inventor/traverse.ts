/** Converts a parsed Inventor tree to model nodes. */
import { Matrix4 } from 'three';
import { Y_TO_Z } from '../../model/defaults.ts';
import type { ModelNode, NodeDetail } from '../../model/description.ts';
import { LIMITS, type ModelBuilder } from '../../model/model-builder.ts';
import { LIGHT_MODES } from '../../model/state.ts';
import { ON_SCREEN, textQuad } from '../../model/text.ts';
import { isShape, MeshCache } from './shapes/shapes.ts';
import { lightOf, StateSetCache } from './state/appearance.ts';
import { blinkerSequenceOf, isRunning, motionOf } from './state/motion.ts';
import { addedChange, INITIAL, type Properties, SETTERS, VRML_INITIAL } from './state/properties.ts';
import { copiesOf, matrixOf, UNIT_METRES } from './state/transforms.ts';
import { CLASSES, KIT_PARTS } from './syntax/classes.ts';
import type { ParsedFile } from './syntax/parse.ts';
import { type IvNode, newNode, nodesOf, numberOf, numbersOf, vec3At, vec3Of, wordOf, wordsOf } from './syntax/tree.ts';
import { type MakeNode, TreeBuilder } from './tree-builder.ts';

const MAX_VISITS = 4 * LIMITS.nodes;
const SEPARATORS = new Set(['Separator', 'Annotation', 'Selection', 'LocateHighlight', 'WWWAnchor']);
const [INHERIT, ALL] = [-2, -3];

/**
 * Visits the nodes of one model in order for `traverse`, and holds the state that flows from each node to its later
 * siblings.
 */
class Traversal {
  readonly #builder: ModelBuilder;
  readonly #tree: TreeBuilder;
  readonly #meshes: MeshCache;
  readonly #appearances: StateSetCache;
  readonly #initial: Properties;
  readonly #changes = new Map<IvNode, Partial<Properties>>();
  readonly #contained = new Map<IvNode, boolean>();
  #properties: Properties;
  #visits = 0;
  #depth = 0;

  constructor(builder: ModelBuilder, initial: Properties) {
    this.#builder = builder;
    this.#tree = new TreeBuilder(builder);
    this.#meshes = new MeshCache(builder);
    this.#appearances = new StateSetCache(builder);
    this.#initial = initial;
    this.#properties = initial;
  }

  root(roots: IvNode[]): ModelNode {
    const [first] = roots;
    const alone = roots.length === 1 && first && SEPARATORS.has(first.type);
    const top = alone ? first : { ...newNode('Separator', '', { line: 1, column: 1 }), children: roots };
    const detail = { kind: 'transform', matrix: Y_TO_Z, absolute: false } as const;
    return this.#tree.branch(this.#maker(top, detail), () => this.#visitAll(top.children));
  }

  #maker({ type, name }: IvNode, detail: NodeDetail = { kind: 'group' }): MakeNode {
    return (children) => this.#builder.createNode(detail, { type, name, children });
  }

  #set(change: Partial<Properties>): void {
    this.#properties = { ...this.#properties, ...change };
  }

  #keepingProperties(fill: () => void): void {
    const before = this.#properties;
    fill();
    this.#properties = before;
  }

  #separate(node: IvNode, fill: () => void): ModelNode {
    return this.#tree.branch(this.#maker(node), () => this.#keepingProperties(fill));
  }

  #count(): void {
    if (++this.#visits <= MAX_VISITS) return;
    throw this.#builder.tooLarge(`has more than ${MAX_VISITS} Inventor nodes, counting each copy and each use`);
  }

  #visitAll(nodes: readonly IvNode[]): void {
    this.#builder.checkNesting(++this.#depth);
    for (const node of nodes) this.#visit(node);
    this.#depth--;
  }

  #changeBy(node: IvNode): Partial<Properties> | undefined {
    const change = this.#changes.get(node) ?? SETTERS.get(node.type)?.(node, this.#initial);
    if (change) this.#changes.set(node, change);
    return change;
  }

  #visit(node: IvNode): void {
    this.#count();
    const change = this.#changeBy(node) ?? addedChange(node, this.#properties);
    const matrix = matrixOf(node);
    const parts = KIT_PARTS.get(node.type)?.flatMap((part) => nodesOf(node, part));
    if (change) this.#set(change);
    else if (matrix) this.#transform(node, matrix);
    else if (isShape(node)) this.#keepingProperties(() => this.#shape(node));
    else if (SEPARATORS.has(node.type)) this.#tree.add(this.#separate(node, () => this.#visitAll(node.children)));
    else if (parts && /^(Separator|Shape|Wrapper)/.test(node.type)) {
      this.#tree.add(this.#separate(node, () => this.#visitAll(parts)));
    } else if (parts) this.#visitAll(parts);
    else this.#visitOther(node);
  }

  #visitOther(node: IvNode): void {
    const tree = this.#tree;
    switch (node.type) {
      case 'Group':
      case 'File':
      case 'WWWInline':
        this.#visitAll(node.children);
        break;
      case 'NodeKitListPart':
        this.#visitAll(nodesOf(node, 'containerNode'));
        break;
      case 'TransformSeparator':
        tree.add(tree.branch(this.#maker(node), () => this.#visitAll(node.children)));
        break;
      case 'LevelOfDetail':
        this.#visitAll(node.children.slice(0, 1));
        break;
      case 'Switch':
      case 'Blinker':
        if (node.type === 'Switch' || !isRunning(node)) this.#switch(node);
        else
          tree.add(
            this.#maker(node, { kind: 'sequence', ...blinkerSequenceOf(node) })(this.#alternatives(node.children)),
          );
        break;
      case 'LOD':
        this.#levels(node);
        break;
      case 'Array':
      case 'MultipleCopy':
        tree.add(this.#separate(node, () => this.#copies(node)));
        break;
      case 'DirectionalLight':
      case 'PointLight':
      case 'SpotLight':
        this.#light(node);
        break;
      case 'ResetTransform':
        if (wordsOf(node, 'whatToReset', ['TRANSFORM']).includes('TRANSFORM')) tree.resetTransform();
        break;
      case 'Units': {
        const unitMetres = UNIT_METRES.get(wordOf(node, 'units')) ?? 1;
        const scale = unitMetres / this.#properties.unitMetres;
        tree.transform(new Matrix4().makeScale(scale, scale, scale));
        this.#set({ unitMetres });
        break;
      }
      case 'Text2':
      case 'Text3':
      case 'AsciiText':
        this.#text(node);
        break;
      case 'ClipPlane':
        this.#builder.warnUnsupported(node, `${node.type} is left out.`);
        break;
      default:
        if (!CLASSES.has(node.type)) this.#unknown(node);
    }
  }

  #unknown(node: IvNode): void {
    const alternate = nodesOf(node, 'alternateRep');
    this.#visitAll(alternate);
    if (alternate.length > 0) return;
    const advice = 'The rest of the model is shown. docs/model-formats.md lists the nodes that are read.';
    const message = `The node ${node.type.slice(0, 80)} is not known, and is skipped.`;
    this.#builder.warn(node, 'model-unknown-node', message, advice);
  }

  #transform(node: IvNode, matrix: Matrix4): void {
    const motion = motionOf(node);
    if (motion)
      this.#tree.open(this.#maker(node, { kind: 'transform', matrix: matrix.toArray(), absolute: false, motion }));
    else this.#tree.transform(matrix);
  }

  #text(node: IvNode): void {
    if (!node.textBitmap) return;
    const { fontSize, diffuse } = this.#properties;
    const children = [textQuad(node.textBitmap, [...vec3At(diffuse, 0), 1], this.#builder, node)];
    const sized = this.#maker(node, {
      kind: 'transform',
      matrix: new Matrix4().makeScale(fontSize, fontSize, fontSize).toArray(),
      absolute: false,
    })(children);
    this.#tree.add(node.type === 'Text2' ? this.#maker(node, ON_SCREEN)([sized]) : sized);
  }

  #shape(node: IvNode): void {
    for (const own of nodesOf(node, 'vertexProperty')) this.#set(this.#changeBy(own) ?? {});
    const properties = this.#properties;
    const { type, name } = node;
    if (properties.trimmed && type.endsWith('Surface'))
      this.#builder.warnUnsupported(node, `${type} is shown untrimmed.`);
    const mesh = this.#meshes.of(node, properties);
    if (!mesh) return;
    const state = this.#appearances.of(properties);
    const mask = properties.drawStyle === 'INVISIBLE' ? 0 : undefined;
    const children = [
      this.#builder.createNode({ kind: 'drawable', mesh, initialBox: null }, { type: 'Geometry', state }),
    ];
    this.#tree.add(this.#builder.createNode({ kind: 'leaf' }, { type, name, mask, children }));
  }

  #light(node: IvNode): void {
    const number = this.#properties.lightCount;
    if (!numberOf(node, 'on', 1)) return;
    if (number < LIGHT_MODES.length) {
      this.#set({ lightCount: number + 1 });
      this.#tree.open(this.#maker(node, { kind: 'light', light: lightOf(node, number), absolute: false }));
    } else this.#builder.warnUnsupported(node, `Only the first ${LIGHT_MODES.length} lights shine on a shape.`);
  }

  /** Returns true if the classes of the node's children show that it cannot change the state of its later siblings. */
  #isContained(node: IvNode): boolean {
    const contained =
      this.#contained.get(node) ??
      node.children.every(
        (child) => isShape(child) || SEPARATORS.has(child.type) || /^(Array|Multiple)/.test(child.type),
      );
    this.#contained.set(node, contained);
    return contained;
  }

  #switch(node: IvNode): void {
    const { children } = node;
    let which = node.ignored.has('whichChild') ? -1 : numberOf(node, 'whichChild', -1);
    if (which !== INHERIT) this.#set({ switchValue: which });
    else which = this.#properties.switchValue;
    if (numberOf(node, 'whichChild', -1) === INHERIT && which >= children.length) which %= children.length;
    const fill = (): void =>
      this.#visitAll(which === ALL ? children : which >= 0 ? children.slice(which, which + 1) : []);
    if (this.#isContained(node)) this.#tree.add(this.#separate(node, fill));
    else fill();
  }

  #alternatives(nodes: readonly IvNode[]): ModelNode[] {
    return nodes.map((child) => this.#separate({ ...child, name: '' }, () => this.#visitAll([child])));
  }

  #levels(node: IvNode): void {
    const limits = numbersOf(node, 'range');
    const levels = this.#alternatives(node.children.slice(0, limits.length + 1));
    const ranges = levels.map(
      (_, level) => [limits[level - 1] ?? 0, level + 1 < levels.length ? (limits[level] ?? 0) : Infinity] as const,
    );
    const detail = { kind: 'lod', measure: 'distance', ranges, center: vec3Of(node, 'center'), radius: null } as const;
    this.#tree.add(this.#maker(node, detail)(levels));
  }

  #copies(node: IvNode): void {
    const before = this.#properties;
    let switchValue = 0;
    for (const matrix of copiesOf(node)) {
      this.#count();
      this.#properties = { ...before, switchValue: switchValue++ };
      this.#tree.scope(() => {
        this.#tree.transform(matrix);
        this.#visitAll(node.children);
      });
    }
  }
}

export function traverse({ roots, vrml }: ParsedFile, builder: ModelBuilder): ModelNode {
  return new Traversal(builder, vrml ? VRML_INITIAL : INITIAL).root(roots);
}
