/**
 * Reads the tree of assemblies and parts of a STEP file. The kernel's own tree stops two levels down, loses the colours
 * of a placed part's faces, and repeats a part's triangles for each use. So the kernel is given the parts one by one.
 */
import type { Matrix4 } from 'three';
import type { Entity, StepFile } from './step-file.ts';
import { placementOf } from './step-placement.ts';
import { idsIn, textOf } from './step-values.ts';

/** A usage is one use of a component in an assembly. */
export interface Usage {
  readonly name: string;
  readonly component: Product;
  readonly matrix: Matrix4;
  /** These are the entities by which a style can refer to this usage. */
  readonly ids: readonly number[];
}

/** A product is a part or an assembly. */
export interface Product {
  readonly definition: Entity;
  readonly name: string;
  /** The kernel gives this name to the product's shape. */
  readonly label: string;
  /** These are the ids of the representations that hold the product's geometry. */
  readonly representations: Set<number>;
  readonly usages: Usage[];
  /** These are the names of other files that belong to the product, one of which may hold its geometry. */
  readonly documents: string[];
}

export interface ProductTree {
  readonly products: readonly Product[];
  /** These changes to the file take its assemblies apart, and give each product its `label` as its name. */
  readonly replacements: Map<number, string>;
}

/** The kernel ignores an entity of a type that it does not know. */
export const REMOVED = 'REMOVED()';

function readProducts(file: StepFile, replacements: Map<number, string>): Map<number, Product> | null {
  const products = new Map<number, Product>();
  for (const definition of file.all('PRODUCT_DEFINITION', 'PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS')) {
    const product = file.get(file.get(definition.values[2])?.values[2]);
    if (!product) continue;
    if (replacements.has(product.id)) return null;
    const [code, name, , contexts] = product.values;
    const label = `product ${product.id}`;
    const contextList = idsIn(contexts).map((id) => `#${id}`);
    replacements.set(product.id, `PRODUCT('${label}','${label}','',(${contextList}))`);
    products.set(definition.id, {
      definition,
      name: textOf(name) || textOf(code),
      label,
      representations: new Set(),
      usages: [],
      documents: file.list(definition.values[4]).map(({ values }) => textOf(values[0])),
    });
  }
  return products;
}

function addDocuments(file: StepFile, products: ReadonlyMap<number, Product>): void {
  const names = new Map<number, string>();
  for (const { values } of file.all('APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT')) {
    for (const id of idsIn(values[3])) names.set(id, textOf(values[0]));
  }
  for (const { values } of file.all('APPLIED_DOCUMENT_REFERENCE')) {
    const document = file.get(values[0]);
    const name = document && (names.get(document.id) || textOf(document.values[0]));
    for (const id of idsIn(values[2])) if (name) products.get(id)?.documents.push(name);
  }
}

/** Returns null if the file places its components in a rarer way, which is then left to the kernel. */
export function readProductTree(file: StepFile): ProductTree | null {
  const replacements = new Map<number, string>();
  const products = readProducts(file, replacements);
  if (!products) return null;
  addDocuments(file, products);
  const usages = new Map(file.all('NEXT_ASSEMBLY_USAGE_OCCURRENCE').map((usage) => [usage.id, usage]));
  /** This maps each `PRODUCT_DEFINITION_SHAPE` to the product or the usage whose shape it is. */
  const owners = new Map(file.all('PRODUCT_DEFINITION_SHAPE').map(({ id, values }) => [id, idsIn(values[2])[0] ?? 0]));
  const ownerOf = (shape: Entity['values'][number] | undefined): number => owners.get(idsIn(shape)[0] ?? 0) ?? 0;

  const usageRepresentations = new Map<number, number[]>();
  for (const { id, values } of file.all('SHAPE_DEFINITION_REPRESENTATION')) {
    const owner = ownerOf(values[0]);
    for (const representation of idsIn(values[1])) products.get(owner)?.representations.add(representation);
    if (!usages.has(owner)) continue;
    usageRepresentations.set(owner, [...(usageRepresentations.get(owner) ?? []), ...idsIn(values[1])]);
    replacements.set(id, REMOVED);
  }
  const holders = new Map([...products.values()].flatMap((each) => [...each.representations].map((id) => [id, each])));
  for (const { values } of file.all('SHAPE_REPRESENTATION_RELATIONSHIP')) {
    const pair = idsIn(values);
    for (const id of pair) for (const other of pair) holders.get(id)?.representations.add(other);
  }

  for (const { id, values } of file.all('CONTEXT_DEPENDENT_SHAPE_REPRESENTATION')) {
    const [relation, usage] = [file.get(values[0]), usages.get(ownerOf(values[1]))];
    if (!relation || !usage) continue;
    const [assembly, component] = [3, 4].map((index) => products.get(idsIn(usage.values[index])[0] ?? 0));
    if (!assembly || !component) return null;
    const matrix = placementOf(
      file,
      relation,
      (each) => component.representations.has(each),
      (each) => assembly.representations.has(each),
    );
    if (!matrix) return null;
    const removed = [id, relation.id, usage.id, ...idsIn(values[1])];
    for (const each of removed) replacements.set(each, REMOVED);
    const ids = [...removed, ...(usageRepresentations.get(usage.id) ?? [])];
    assembly.usages.push({ name: textOf(usage.values[1]), component, matrix, ids });
  }
  const allPlaced = [...usages.keys()].every((id) => replacements.has(id));
  return allPlaced ? { products: [...products.values()], replacements } : null;
}
