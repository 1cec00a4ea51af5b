/** Defines the syntax tree of a VRML 97 file, and functions that look up a node's fields. */
import type { SourcePosition } from '../../../../../schema/diagnostics/diagnostic.ts';
import type { Vec3 } from '../../../../../schema/show/show.ts';
import type { ModelFile } from '../../../model/description.ts';

export type Numbers = readonly number[] | Float64Array;

/** A field holds one kind of value, or none if it is an empty list or `NULL`. `TRUE` and `FALSE` are 1 and 0. */
export interface Field {
  numbers?: Numbers;
  strings?: string[];
  nodes?: VrmlNode[];
  /** In a prototype's body, this names the part of its interface that the field stands for. */
  is?: string;
}

export interface VrmlNode extends SourcePosition {
  readonly type: string;
  readonly name: string;
  readonly fields: Map<string, Field>;
  /** This is the file in which the node is written. */
  readonly file: ModelFile;
  /** This is set if the node is an instance of a prototype. */
  readonly prototype: Prototype | null;
  /** Once an instance has been expanded, this is the node that it stands for, or null if its body is empty. */
  standsFor?: VrmlNode | null;
  /** This is true if a `ROUTE` names the node. */
  routed?: boolean;
}

/** A socket is an event of a node. Its name has no `set_` or `_changed`. */
export type Socket = readonly [node: VrmlNode, event: string];

export interface Route {
  readonly from: Socket;
  readonly to: Socket;
  /** This is where a `ROUTE` is written. It is null for an event that passes through `IS`. */
  readonly at: SourcePosition | null;
}

/** A body is the contents of a file or of a prototype. */
export interface Body {
  readonly nodes: VrmlNode[];
  readonly routes: Route[];
}

export interface Declaration {
  /** This is `field`, `exposedField`, `eventIn` or `eventOut`. */
  readonly access: string;
  readonly value: Field;
}

export interface Definition {
  readonly declarations: ReadonlyMap<string, Declaration>;
  readonly body: Body;
}

export interface Prototype extends SourcePosition {
  readonly name: string;
  /** An `EXTERNPROTO` has addresses, and has no definition until one of them has been read. */
  readonly urls: readonly string[];
  definition: Definition | null;
}

export const socketOf = (node: VrmlNode, event: string): Socket => [node, event.replace(/^set_|_changed$/g, '')];

const NONE: readonly never[] = [];

export function numbersOf(node: VrmlNode | null, field: string, fallback: Numbers = NONE): Numbers {
  return node?.fields.get(field)?.numbers ?? fallback;
}

export function numberOf(node: VrmlNode | null, field: string, fallback: number): number {
  return numbersOf(node, field)[0] ?? fallback;
}

export function flagOf(node: VrmlNode | null, field: string, fallback = true): boolean {
  return numberOf(node, field, Number(fallback)) !== 0;
}

export function vec3Of(node: VrmlNode | null, field: string, fallback: Vec3 = [0, 0, 0]): Vec3 {
  const [x = 0, y = 0, z = 0] = numbersOf(node, field, fallback);
  return [x, y, z];
}

export function stringsOf(node: VrmlNode | null, field: string): readonly string[] {
  return node?.fields.get(field)?.strings ?? NONE;
}

export function nodesOf(node: VrmlNode | null, field: string): readonly VrmlNode[] {
  return node?.fields.get(field)?.nodes ?? NONE;
}

/** Returns a field's one node. For an instance of a prototype, that is the node that it stands for. */
export function nodeOf(node: VrmlNode | null, field: string): VrmlNode | null {
  const [first = null] = nodesOf(node, field);
  return first?.standsFor === undefined ? first : first.standsFor;
}
