/** Reads the primitives of a `<mesh>` as faces and lines, each corner of which has an index for every input. */
import { type FloatList, floatList, type IntList, intList } from '../../../geometry/growable-array.ts';
import { childOf, childrenOf, type Element, warnDamaged } from '../document/elements.ts';
import { follow } from '../document/links.ts';
import { appendNumbers, countOf, numbersOf } from '../document/numbers.ts';

export interface Input {
  readonly semantic: string;
  readonly source: Element;
  readonly set: number | undefined;
  readonly offset: number;
}

/** A batch holds all of a mesh's faces, or all of its lines, that have the same inputs. */
export interface Batch {
  readonly kind: 'faces' | 'lines';
  readonly at: Element;
  readonly inputs: readonly Input[];
  /** Each input has a list of indices, with one for each corner. */
  readonly indices: readonly IntList[];
  /** This holds each face's number of corners, as `Faces` describes. Every line has two corners. */
  readonly sizes: IntList;
  /** This holds the number of a material's symbol for each face or line. */
  readonly materials: IntList;
  readonly symbols: Map<string, number>;
}

const FACES = ['triangles', 'polylist', 'polygons', 'tristrips', 'trifans'];
const LINES = ['lines', 'linestrips'];
const SEMANTICS = ['POSITION', 'NORMAL', 'COLOR', 'TEXCOORD'];

/** Returns the inputs that affect the picture. The inputs of `<vertices>` take the place of the `VERTEX` input. */
export function inputsOf(parent: Element, outer?: Element): Input[] {
  return childrenOf(parent, 'input').flatMap((input) => {
    const given = input.attributes.semantic ?? '';
    if (given === 'VERTEX' && !outer) {
      const vertices = childOf(parent.parent, 'vertices') ?? follow(input, 'source', 'vertices');
      return vertices ? inputsOf(vertices, input) : [];
    }
    const semantic = given === 'UV' ? 'TEXCOORD' : given;
    const source = SEMANTICS.includes(semantic) && follow(input, 'source', 'source');
    const offset = countOf(outer ?? input, 'offset') ?? countOf(outer ?? input, 'idx') ?? 0;
    return source ? [{ semantic, source, offset, set: countOf(input, 'set') }] : [];
  });
}

function addPrimitive(primitive: Element, inputs: readonly Input[], batch: Batch): void {
  const { tag, attributes, document } = primitive;
  const { indices, sizes, materials, symbols } = batch;
  const stride = childrenOf(primitive, 'input').reduce(
    (most, input) => Math.max(most, (countOf(input, 'offset') ?? countOf(input, 'idx') ?? 0) + 1),
    1,
  );
  const material = symbols.get(attributes.material ?? '') ?? symbols.size;
  symbols.set(attributes.material ?? '', material);
  const numbers: FloatList = floatList();
  const warnUneven = (): void => warnDamaged(primitive, `A <${tag}> has more or fewer indices than it should.`);

  /** Reads lists of indices into `numbers`, and returns how many corners they have. */
  function load(lists: readonly Element[]): number {
    numbers.length = 0;
    for (const list of lists) appendNumbers(list, numbers);
    if (numbers.length % stride !== 0) warnUneven();
    const count = Math.floor(numbers.length / stride);
    document.builder.reserve(count * inputs.length);
    return count;
  }

  function addCorner(corner: number): void {
    for (let input = 0; input < inputs.length; input++) {
      const index = numbers.values[corner * stride + (inputs[input] as Input).offset] as number;
      (indices[input] as IntList).push(index === (index | 0) ? index : -1);
    }
  }

  /** Adds a face, a line or, if `size` is negative, a hole, whose corners follow each other from `first`. */
  function addRun(first: number, size: number): void {
    for (let corner = first; corner < first + Math.abs(size); corner++) addCorner(corner);
    sizes.push(size);
    if (size >= 0) materials.push(material);
  }

  function addTriangle(a: number, b: number, c: number): void {
    for (const corner of [a, b, c]) addCorner(corner);
    sizes.push(3);
    materials.push(material);
  }

  const lists = childrenOf(primitive, 'p');
  const stated = countOf(primitive, 'count') ?? 0;
  if (tag === 'triangles' || tag === 'lines') {
    const [count, size] = [load(lists), tag === 'lines' ? 2 : 3];
    // Some exporters state the number of corners instead.
    if (count % size !== 0 || (count < stated * size && count !== stated)) warnUneven();
    for (let first = 0; first + size <= count; first += size) addRun(first, size);
  } else if (tag === 'polylist') {
    const count = load(lists);
    let first = 0;
    for (const size of numbersOf(childOf(primitive, 'vcount'))) {
      if (Number.isInteger(size) && size >= 0 && first + size <= count) addRun(first, size);
      first += size >= 0 ? size : Number.NaN;
    }
    if (first !== count) warnUneven();
  } else {
    const withHoles = childrenOf(primitive, 'ph');
    if (tag === 'polygons' && lists.length + withHoles.length < stated) warnUneven();
    for (const list of lists) {
      const count = load([list]);
      if (tag === 'polygons') addRun(0, count);
      else if (tag === 'linestrips') for (let last = 1; last < count; last++) addRun(last - 1, 2);
      else if (tag === 'trifans') for (let last = 2; last < count; last++) addTriangle(0, last - 1, last);
      else for (let last = 2; last < count; last++) addTriangle(last - 2 + (last % 2), last - 1 - (last % 2), last);
    }
    for (const polygon of tag === 'polygons' ? withHoles : []) {
      addRun(0, load(childrenOf(polygon, 'p')));
      for (const hole of childrenOf(polygon, 'h')) {
        const count = load([hole]);
        if (count >= 3) addRun(0, -count);
      }
    }
  }
}

export const primitivesOf = (mesh: Element): Element[] =>
  mesh.children.filter(({ tag }) => FACES.includes(tag) || LINES.includes(tag));

export function batchesOf(mesh: Element): Batch[] {
  const batches = new Map<string, Batch>();
  for (const primitive of primitivesOf(mesh)) {
    const isEmpty = !primitive.children.some(({ tag, text }) => tag === 'ph' || (tag === 'p' && /\S/.test(text)));
    if (isEmpty && !countOf(primitive, 'count')) continue;
    const inputs = inputsOf(primitive);
    if (!inputs.some(({ semantic }) => semantic === 'POSITION')) {
      warnDamaged(primitive, `A <${primitive.tag}> has no positions, so it is left out.`);
      continue;
    }
    const kind = LINES.includes(primitive.tag) ? 'lines' : 'faces';
    const key = [kind, ...inputs.map(({ semantic, set, source }) => [semantic, set, source.attributes.id])].join();
    const batch = batches.get(key) ?? {
      kind,
      at: primitive,
      inputs,
      indices: inputs.map(intList),
      sizes: intList(),
      materials: intList(),
      symbols: new Map(),
    };
    batches.set(key, batch);
    addPrimitive(primitive, inputs, batch);
  }
  return [...batches.values()];
}
