/** Defines the tree of a Collada file, and finds elements in it. */
import type { FilePosition } from '../../../../../schema/diagnostics/diagnostic.ts';
import type { ModelFile } from '../../../model/description.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';

/** A model has one document for its own file, and one for each Collada file that it refers to. */
export interface Document {
  readonly builder: ModelBuilder;
  readonly file: ModelFile;
  /** Exporters repeat ids, although they should not, so each id has a list. */
  readonly ids: Map<string, Element[]>;
  /** This maps a file's name, as URLs spell it, to its root, or to null if it could not be read. */
  readonly others: Map<string, Element | null>;
  /** Returns a picture from the archive that holds the document, or null. */
  readonly packedPicture: (name: string) => Uint8Array<ArrayBuffer> | null;
}

/** An element also serves as the position of a warning. */
export type Element = FilePosition & {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly parent: Element | null;
  readonly document: Document;
  readonly children: Element[];
  text: string;
};

export type Maybe = Element | null | undefined;

/** Follows a path of tags downwards, taking the first child with each. */
export function childOf(element: Maybe, ...path: string[]): Element | undefined {
  return path.reduce((at, tag) => at?.children.find((child) => child.tag === tag), element ?? undefined);
}

/** Follows a path of tags downwards, taking every child with each. */
export function childrenOf(element: Maybe, ...path: string[]): Element[] {
  return path.reduce(
    (all, tag) => all.flatMap(({ children }) => children.filter((child) => child.tag === tag)),
    element ? [element] : [],
  );
}

/** Lists an element and all that it holds, breadth first. */
export function elementsUnder(element: Maybe): Element[] {
  const all = element ? [element] : [];
  for (const { children } of all) for (const child of children) all.push(child);
  return all;
}

/** Lists an element, its parent, and so on up to the root. */
export function ancestorsOf(element: Element): Element[] {
  const all = [];
  for (let at: Element | null = element; at; at = at.parent) all.push(at);
  return all;
}

export const rootOf = (element: Element): Element => ancestorsOf(element).at(-1) as Element;
export const textOf = (element: Maybe): string => element?.text.trim() ?? '';
export const nameOf = ({ attributes }: Element): string => attributes.name || attributes.id || attributes.sid || '';

/** Returns a setting that an exporter has added under `<extra>`, whatever its profile. */
export function extraOf(element: Maybe, tag: string): Element | undefined {
  return childrenOf(element, 'extra', 'technique', tag)[0];
}

export function warnDamaged(at: Element, message: string): void {
  at.document.builder.warnDamaged(at, message);
}

export function warnUnsupported(at: Element, message: string): void {
  at.document.builder.warnUnsupported(at, message);
}

/** Wraps a function so that it runs once for each element. */
export function cached<Result>(compute: (element: Element) => Result): (element: Element) => Result {
  const results = new WeakMap<Element, Result>();
  return (element) => {
    if (!results.has(element)) results.set(element, compute(element));
    return results.get(element) as Result;
  };
}
